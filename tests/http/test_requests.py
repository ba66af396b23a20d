"""The forms that a request can take, and the ways in which it can be wrong."""

import json
import socket
import subprocess
from urllib.parse import urlencode

import pytest
from contract import document, validate
from samples import CAT, ECHO, SUM, THREE
from service import Daemon

FORM = {"Content-Type": "application/x-www-form-urlencoded"}


def curl(daemon, *words, path="/run", folder=None):
    command = ["curl", "-sS", "--noproxy", "*", *words, daemon.url + path]
    return json.loads(subprocess.check_output(command, cwd=folder))


def raw_reply(daemon, request):
    with socket.create_connection(("127.0.0.1", daemon.port), 60) as connection:
        connection.sendall(request)
        return connection.makefile("rb").read()


def test_a_raw_body_is_not_decoded_as_a_form(daemon):
    source = "int main(void) { int a=7, b=6; return a%41+b&15; }"
    assert daemon.post("/run", source, FORM).json["exit_code"] == 13


def test_a_raw_body_need_not_be_utf8(daemon):
    assert daemon.post("/run", b"/* caf\xe9 */" + THREE.encode()).json["exit_code"] == 3


def test_options_go_in_the_query(daemon):
    query = "check&args=1&args=b+c&defines.N=007&limits.heap=1e7&cycles=100000&trace.steps=1"
    result = daemon.post(f"/run?{query}", ECHO + "int n[N == 7 ? 1 : -1];").json
    assert (result["stdout"], result["leaks"], len(result["trace"]["steps"])) == ("[1][b c]", [], 1)


def test_an_urlencoded_form(daemon):
    body = urlencode({"source": SUM, "stdin": "20 22", "check": "true", "args": ""})
    assert daemon.post("/run", body, FORM).json["stdout"] == "42\n"


def test_a_multipart_form(daemon, tmp_path):
    data = bytes(range(256)) * 400 + b"\r\n--\r\n"
    (tmp_path / "cat.c").write_text('#include "empty.h"\n' + CAT)
    (tmp_path / "empty.h").write_text("")
    (tmp_path / "input").write_bytes(data)
    fields = ["source=@cat.c", "files=@empty.h", "stdin=@input", 'limits={"output": 200000}']
    result = curl(daemon, *(f"-F{field}" for field in fields), folder=tmp_path)
    assert result["stdout"] == data.decode(errors="replace")


def multipart(parts):
    heading = '--edge\r\nContent-Disposition: form-data; name="{}"\r\n\r\n{}\r\n'
    body = "".join(heading.format(*part) for part in parts) + "--edge--\r\n"
    return body, {"Content-Type": 'multipart/form-data; boundary="edge"'}


def test_empty_and_repeated_parts_of_a_form_stay_apart(daemon):
    parts = [("source", ECHO.ljust(40_000)), ("args", ""), ("args", "a"), ("stdin", "")]
    assert daemon.post("/run", *multipart(parts)).json["stdout"] == "[][a]"


def test_a_chunked_body(daemon):
    assert curl(daemon, "-H", "Transfer-Encoding: chunked", "-d", THREE)["exit_code"] == 3


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le"])
def test_json_is_known_by_its_brace_in_any_encoding(daemon, encoding):
    text = "\r\n " + json.dumps({"source": CAT, "stdin": "é😀"}, ensure_ascii=False)
    assert daemon.post("/run", text.encode(encoding), FORM).json["stdout"] == "é😀"


def test_null_means_absent(daemon):
    fields = dict.fromkeys(document()["components"]["schemas"]["RunFields"]["properties"])
    assert daemon.post("/run", fields | {"source": THREE}).json["exit_code"] == 3


def test_the_documented_example_runs(daemon):
    described = document()["paths"]["/run"]["post"]["requestBody"]["content"]["application/json"]
    validate(described["example"], described["schema"])
    assert daemon.post("/run", described["example"]).json["stdout"] == "3\n"


def one_file(**file):
    return {"files": [{"name": "a.h", "content": ""} | file]}


@pytest.mark.parametrize(
    "fields, words",
    [
        ({"source": None}, "`source` is required"),
        ({"source": 5}, "`source` must be a string, not a number"),
        ({"source_base64": "AA=="}, "cannot both"),
        ({"stdin_base64": "a!"}, "`stdin_base64` is not valid base64"),
        ({"stdin_base64": "AAAAA"}, "`stdin_base64` is not valid base64"),
        ({"stdin_base64": "AA==AA=="}, "`stdin_base64` is not valid base64"),
        ({"stdni": ""}, "`stdni` is not a known field; the nearest is `stdin`"),
        ({"code": ""}, "the nearest is `source`"),
        ({"language": "rust"}, '`language` must be "c", "minic"'),
        ({"engine": 1}, "`engine` must be"),
        ({"emit": "elf"}, '`emit` must be "bytecode"'),
        ({"check": "yes"}, "`check` must be true or false"),
        ({"clock": -1}, "`clock` must be from 0"),
        ({"args": "a"}, "`args` must be an array"),
        ({"args": ["a", 1]}, "`args[1]` must be a string"),
        ({"args": ["a\0"]}, "`args[0]` must not hold a NUL"),
        ({"args": [""] * 4097}, "the most is 4096"),
        ({"limits": []}, "`limits` must be an object"),
        ({"limits": {"cycle": 1}}, "the nearest is `limits.cycles`"),
        ({"limits": {"cycles": 0}}, "`limits.cycles` must be from 1 to 200000000000"),
        ({"limits": {"cycles": 2e11 + 1}}, "not 200000000001"),
        ({"limits": {"heap": 1.5}}, "`limits.heap` must be a whole number"),
        ({"limits": {"time_ms": 1e300}}, "`limits.time_ms` must be from"),
        ({"trace": "yes"}, "`trace` must be true, false or an object"),
        ({"trace": {"level": "word"}}, "`trace.level` must be"),
        ({"trace": {"from": -1}}, "`trace.from` must be from 0"),
        ({"trace": {"level": "instruction", "format": "pythontutor"}}, "`trace.level`"),
        ({"defines": {"A B": "1"}}, "`defines.A B` is not a name"),
        ({"defines": {"A": "1\n#error"}}, "`defines.A` must be one line"),
        ({"files": [None]}, "`files[0]` must be an object, not null"),
        ({"files": [{"name": "a.h"}]}, "`files[0].content` is required"),
        (one_file(name="../a.h"), "`files[0].name` must be a relative path"),
        (one_file(name="/etc/passwd"), "`files[0].name` must be a relative path"),
        (one_file(name="a\n"), "control character"),
        (one_file(name="main.c"), "the name of `source`"),
        ({"files": one_file()["files"] * 2}, '"a.h" is given twice'),
        ({"files": one_file()["files"] * 257}, "the most is 256"),
    ],
)
def test_a_bad_field_is_named(daemon, fields, words):
    reply = daemon.post("/run", {"source": THREE} | fields)
    assert reply.status == 400 and words in reply.json["detail"]


@pytest.mark.parametrize(
    "path, body, kind, words",
    [
        ("/run", b"", "text/plain", "`source` is required"),
        ("/run", b'{\n"source": ', "text/plain", "line 2"),
        ("/run", b'{"source": "a\nb"}', "text/plain", "write a line break as \\n"),
        ("/run", b'{"source": "\xe9"}', "text/plain", "_base64"),
        ("/run", b'{"stdin": "", "stdin": ""}', "text/plain", "duplicate"),
        ("/run", b'{"a":' * 5000, "text/plain", "depth"),
        ("/run", b"[]", "application/json", "must be a JSON object"),
        ("/run", b"text", "multipart/form-data", "boundary"),
        (
            "/run",
            b'--xx\r\nContent-Disposition: form-data; name="source"\r\n\r\nint',
            "multipart/form-data; boundary=xx",
            "cut short",
        ),
        ("/run?chek=true", b"int x;", "text/plain", "the nearest is `check`"),
        ("/run?check=maybe", b"int x;", "text/plain", "`check` must be true or false"),
        ("/run?source=x", b"int x;", "text/plain", "`source` is given twice"),
    ],
)
def test_a_malformed_request_is_explained(daemon, path, body, kind, words):
    reply = daemon.post(path, body, {"Content-Type": kind})
    assert reply.status == 400 and words in reply.json["detail"]


def test_json_that_would_be_a_huge_tree_is_refused(daemon):
    reply = daemon.post("/run", '{"args": [' + "0," * 300_000 + "0]}")
    assert reply.status == 413 and "JSON values" in reply.json["detail"]


def test_both_sides_of_the_size_limits():
    with Daemon("--max-body", "200K", "--max-source", "1K") as daemon:
        assert daemon.run(THREE.ljust(1024))["exit_code"] == 3
        assert "1025 bytes" in daemon.post("/run", THREE.ljust(1025)).json["detail"]
        body = json.dumps({"source": THREE}).encode()
        assert daemon.post("/run", body.ljust(200 << 10)).status == 200
        assert daemon.post("/run", body.ljust((200 << 10) + 1)).status == 413
        # The client sends everything before it reads, and still gets the reason.
        assert daemon.post("/run", body.ljust(20 << 20)).status == 413
        assert daemon.post("/run", iter([body, b" " * (200 << 10)])).status == 413


def test_a_body_that_is_too_large_is_refused_unsent(daemon):
    request = b"POST /run HTTP/1.1\r\nHost: x\r\nContent-Length: 999999999999\r\n\r\n"
    assert raw_reply(daemon, request).startswith(b"HTTP/1.1 413")


def test_a_body_with_two_lengths_is_refused(daemon):
    request = b"POST /run HTTP/1.1\r\nHost: x\r\nContent-Length: 0\r\nContent-Length: 32\r\n\r\n"
    reply = raw_reply(daemon, request + b"GET /info HTTP/1.1\r\nHost: x\r\n\r\n")
    assert reply.startswith(b"HTTP/1.1 400") and reply.count(b"HTTP/1.1") == 1


def test_a_compressed_body_is_refused(daemon):
    assert daemon.post("/run", b"\x1f\x8b", {"Content-Encoding": "gzip"}).status == 415


def test_unknown_routes_and_methods(daemon):
    missing, wrong = daemon.post("/runs", THREE), daemon.get("/run")
    assert (missing.status, missing.headers["Content-Type"]) == (404, "application/problem+json")
    assert (wrong.status, wrong.headers["Allow"]) == (405, "POST")
    assert daemon.request("HEAD", "/health").status == 200


def test_a_connection_outlasts_runs_and_refusals(daemon):
    connection = daemon.connect()
    for path, status in [("/run", 200), ("/nowhere", 404), ("/run?x", 400), ("/run", 200)]:
        connection.request("POST", path, THREE)
        response = connection.getresponse()
        response.read()
        assert response.status == status and not response.will_close
    connection.close()


def test_pipelined_requests_are_answered_in_order(daemon):
    def request(code, ending):
        source = f"int main(void) {{ return {code}; }}"
        headers = f"Host: x\r\n{ending}Content-Length: {len(source)}\r\n"
        return f"POST /run HTTP/1.1\r\n{headers}\r\n{source}"

    reply = raw_reply(daemon, (request(1, "") + request(2, "Connection: close\r\n")).encode())
    assert 0 < reply.index(b'"exit_code":1') < reply.index(b'"exit_code":2')
