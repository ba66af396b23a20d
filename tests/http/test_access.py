"""Tokens, rate limits, other sites' pages and TLS."""

import subprocess
from pathlib import Path

import pytest
from contract import document, resolved
from samples import THREE
from service import Daemon, wait_until

TOKENS = ["from-flag", "from-variable", "from-variable-too", "from-file", "from-file-too"]
SITE = "https://school.example"


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    file = tmp_path_factory.mktemp("tokens") / "tokens"
    file.write_bytes(b"\xef\xbb\xbffrom-file\r\n# comment\r\n\r\n  from-file-too ")
    flags = ["--token", "from-flag", "--token-file", file, "--cors-origin", SITE + "/"]
    with Daemon(*flags, env={"CLOCHE_TOKEN": "from-variable,from-variable-too"}) as running:
        yield running


@pytest.mark.parametrize("token", TOKENS)
def test_every_token_works(guarded, token):
    assert guarded.post("/run", THREE, bearer(token)).json["exit_code"] == 3


@pytest.mark.parametrize("token", ["", "from", "from-flag2", "FROM-FLAG", "# comment"])
def test_no_other_does(guarded, token):
    reply = guarded.post("/run", THREE, bearer(token))
    assert reply.status == 401 and reply.headers["WWW-Authenticate"].startswith("Bearer")


def test_every_documented_route_exists_and_is_guarded_as_documented(guarded):
    for path, item in document()["paths"].items():
        for method in {"get", "post", "delete"} & resolved(item).keys():
            is_public = resolved(item)[method].get("security") == []
            status = guarded.request(method.upper(), path.replace("{", "").replace("}", "")).status
            assert status == (200 if is_public else 401), (method, path)


def test_a_token_is_not_shown_anywhere(guarded):
    guarded.get("/info?X-Auth-Token=from-file", bearer("from-flag") | {"X-Request-Id": "last"})
    wait_until(lambda: '"last"' in guarded.log)
    command_line = Path(f"/proc/{guarded.process.pid}/cmdline").read_text()
    assert "from-" not in guarded.log + command_line


def test_an_allowed_site_can_call_and_read_refusals(guarded):
    preflight = guarded.request("OPTIONS", "/run", None, {"Origin": SITE})
    assert (preflight.status, preflight.headers["Access-Control-Allow-Origin"]) == (204, SITE)
    assert "Authorization" in preflight.headers["Access-Control-Allow-Headers"]
    for headers, status in [({}, 401), (bearer("from-flag"), 200)]:
        reply = guarded.post(
            "/run", THREE, {"Origin": SITE, "Sec-Fetch-Site": "cross-site"} | headers
        )
        assert (reply.status, reply.headers["Access-Control-Allow-Origin"]) == (status, SITE)


@pytest.mark.parametrize("origin", [SITE + ".evil.example", "http://school.example", "null"])
def test_other_sites_cannot(guarded, origin):
    reply = guarded.request("OPTIONS", "/run", None, {"Origin": origin})
    assert "Access-Control-Allow-Origin" not in reply.headers


def test_by_default_no_site_can_start_a_run(daemon):
    reply = daemon.post("/run", THREE, {"Origin": SITE, "Sec-Fetch-Site": "cross-site"})
    assert reply.status == 403 and "Access-Control-Allow-Origin" not in reply.headers
    assert daemon.post("/run", THREE, {"Sec-Fetch-Site": "same-origin"}).status == 200


def statuses(daemon, count, headers=None):
    return [daemon.get("/info", headers).status for _ in range(count)]


def test_each_token_has_its_own_rate_and_guesses_are_limited():
    with Daemon("--rate-limit", 1, "--rate-burst", 2, "--token", "a", "--token", "b") as daemon:
        assert statuses(daemon, 3, bearer("a")) == [200, 200, 429]
        assert 1 <= int(daemon.get("/info", bearer("a")).headers["Retry-After"]) <= 60
        assert statuses(daemon, 3, bearer("guess")) == [401, 401, 429]
        assert statuses(daemon, 1, bearer("b")) == [200]
        assert daemon.get("/health").status == 200


def test_the_rate_refills():
    with Daemon("--rate-limit", 300, "--rate-burst", 1) as daemon:
        wait_until(lambda: statuses(daemon, 2)[1] == 429)
        wait_until(lambda: statuses(daemon, 1) == [200])


@pytest.mark.parametrize("flags, second", [([], 429), (["--trust-proxy"], 200)])
def test_a_forwarded_address_counts_only_from_a_trusted_proxy(flags, second):
    with Daemon("--rate-limit", 1, *flags) as daemon:
        assert statuses(daemon, 1, {"X-Forwarded-For": "2001:db8::1"}) == [200]
        assert statuses(daemon, 1, {"X-Forwarded-For": "192.0.2.1"}) == [second]
        assert statuses(daemon, 1, {"X-Forwarded-For": "192.0.2.9, 2001:db8::2"}) == [429]


def test_listening_beyond_loopback_without_a_token_warns(daemon):
    assert "set --token" not in daemon.log
    with Daemon("--host", "0.0.0.0") as exposed:
        assert "set --token" in exposed.log
    with Daemon("--host", "0.0.0.0", "--token", "t") as exposed:
        assert "set --token" not in exposed.log


def test_tls(tmp_path):
    command = """openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1
        -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem"""
    subprocess.run(command.split(), cwd=tmp_path, check=True, capture_output=True)
    with Daemon("--tls-cert", tmp_path / "cert.pem", "--tls-key", tmp_path / "key.pem") as daemon:
        daemon.tls.load_verify_locations(tmp_path / "cert.pem")
        assert daemon.run(THREE, stdin="x" * 1_000_000)["exit_code"] == 3
