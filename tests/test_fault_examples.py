"""Each example in docs/faults.md ends as the page says, and the page has every kind."""

import re

import pytest

from direct import ROOT, run

PAGE = (ROOT / "docs/faults.md").read_text()
EXAMPLES = re.findall(
    r"^### `(\w+)`$.*?^```(\w+)\n(.*?)^```\n> line (\d+): (.*?)$", PAGE, re.S | re.M
)


@pytest.mark.parametrize(
    "kind, suffix, source, line, message", EXAMPLES, ids=[e[0] for e in EXAMPLES]
)
def test_example(kind, suffix, source, line, message, tmp_path):
    path = tmp_path / f"main.{suffix}"
    path.write_text(source)
    fault = run("--check", path)["fault"]
    assert (fault["kind"], fault["backtrace"][0]["line"]) == (kind, int(line))
    assert fault["message"] == message


def test_every_kind_has_an_example():
    kinds = re.findall(r'X\(\w+, "(\w+)", RUNTIME_ERROR\)', (ROOT / "vm/status.h").read_text())
    assert sorted(example[0] for example in EXAMPLES) == sorted(kinds)
