"""Share links, against the format that docs/pages.md states."""

import base64
import json
import zlib

import pytest
from service import wait_until

# Made by cloche 0.1.0. Links outlive versions, so this one must always open.
KEPT_LINK = (
    "#v1=eJwtTksOgjAQvcpkjAZJYwJLNF7EupiUFhpxIC11QziQ5_BiTtFZve_kLRjHFIzFBneezZBaC5c4t3489VfNnm"
    "d4kuciAwqdUWB6ClCWQl5HWDSDXHb5_MPRELtC477VqODAx78-BUltRgTxNGc7f7lVdwU1lLBFV82ocCDuEnV5lhGa"
    "B7HguhIinZh1cp-3UNNb88BmDskqnMLo_CA1R0O06xdef0WF"
)


def fragment_of(data, version=1):
    packed = base64.urlsafe_b64encode(zlib.compress(json.dumps(data).encode()))
    return f"#v{version}={packed.decode().rstrip('=')}"


def test_link_of_the_first_version_still_opens(browser, daemon):
    browser.open(f"{daemon.url}/{KEPT_LINK}")
    workbench = browser.page.workbench("#workbench")
    wait_until(lambda: workbench.source)
    assert workbench.run().output == "café 42\n"


def test_shared_link_holds_the_whole_program(daemon, playground):
    source = "// ünïcode 😀\nint main() { return 1; }"
    workbench = playground(source, example="word-count")
    address, packed = workbench.copy("Share").split("#v1=")
    assert address == daemon.url + "/"
    assert json.loads(zlib.decompress(base64.urlsafe_b64decode(packed + "=="))) == {
        "source": source,
        "language": "c",
        "stdin": "the cat sat on the mat\n",
        "args": "the cat",
        "check": True,
        "profile": False,
    }


def test_link_is_shown_where_there_is_no_clipboard(browser, daemon, playground):
    workbench = playground()
    browser.script("Object.defineProperty(navigator, 'clipboard', {})")
    workbench.click('[title="Share"]')
    assert browser.page.dialog().text("textarea").startswith(f"{daemon.url}/#v1=")


@pytest.mark.parametrize(
    "fragment, reason",
    [
        (KEPT_LINK[:-9], "cut short"),
        (fragment_of({"source": ""}, version=2), "format version 2"),
        (fragment_of({"source": 5}), "source is not a string"),
        (fragment_of({"source": "", "language": "cobol"}), '"cobol", is unknown'),
        (fragment_of({"source": " " * 5_000_000}), "more than 4 MiB"),
    ],
    ids=["cut", "version", "type", "language", "size"],
)
def test_bad_link_is_explained_and_the_draft_kept(browser, playground, fragment, reason):
    workbench = playground("// my draft")
    browser.script("location.hash = arguments[0]", fragment)
    assert reason in workbench.text(".failure")
    assert workbench.source == "// my draft"
