"""How the daemon serves the pages' files."""

import gzip
import re

import pytest
from service import Daemon

PAGES = ["/", "/tutorial", "/docs"]


@pytest.mark.parametrize("path", PAGES)
def test_page_has_a_strict_policy_and_only_files_of_its_own(daemon, path):
    reply = daemon.get(path)
    assert reply.headers["Content-Type"] == "text/html; charset=utf-8"
    policy = reply.headers["Content-Security-Policy"]
    assert policy.startswith("default-src 'none'; script-src 'self'; style-src 'self';")
    assert "unsafe" not in policy and "*" not in policy
    addresses = re.findall(r'(?:src|href)="([^"]*)"', reply.text)
    assert len(addresses) > 4
    for address in addresses:
        assert daemon.get("/" + address.removeprefix("./")).status == 200, address


@pytest.mark.parametrize(
    "accepted, is_compressed",
    [("gzip, br", True), ("br;q=1, GZIP;q=0.5", True), ("gzip;q=0", False), ("br", False)],
)
def test_compression_follows_the_request(daemon, accepted, is_compressed):
    reply = daemon.get("/embed.js", {"Accept-Encoding": accepted})
    assert reply.headers["Content-Encoding"] == ("gzip" if is_compressed else None)
    body = gzip.decompress(reply.body) if is_compressed else reply.body
    assert body == daemon.get("/embed.js").body


def test_unchanged_file_is_not_sent_again(daemon):
    tag = daemon.get("/assets/playground.js").headers["ETag"]
    again = daemon.get("/assets/playground.js", {"If-None-Match": f'"other", {tag}'})
    assert (again.status, again.body) == (304, b"")
    assert daemon.get("/assets/playground.js", {"If-None-Match": '"other"'}).status == 200


@pytest.mark.parametrize("name", ["none.js", "..%2Fetag", "embed.js.gz", "x" * 500 + ".js"])
def test_unknown_file(daemon, name):
    assert daemon.get(f"/assets/{name}").status == 404


def test_trailing_slash_leads_to_the_page(daemon):
    reply = daemon.get("/tutorial/")
    assert (reply.status, reply.headers["Location"]) == (308, "../tutorial")


def test_pages_need_no_token():
    with Daemon("--token", "open-sesame-0123456789") as guarded:
        for path in PAGES + ["/embed.js", "/lessons", "/assets/icon.svg", "/openapi.yaml"]:
            assert guarded.get(path).status == 200, path
