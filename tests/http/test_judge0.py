"""Judge0's routes."""

import base64
import io
import random
import re
import urllib.parse
import zipfile

import pytest
from jobs import DIGEST, DOUBLE, ENDLESS, digest_of, submit
from service import Daemon, wait_until

ADMIN = {"X-Auth-User": "chief"}


def body(source=DOUBLE, **fields):
    return {"source_code": source, "language_id": 50, **fields}


def run(daemon, source=DOUBLE, **fields):
    reply = daemon.post("/submissions?wait=true&fields=*", body(source, **fields))
    assert reply.status == 201, reply.text
    return reply.json


def finished(daemon, token, query=""):
    wait_until(lambda: daemon.get(f"/submissions/{token}?fields=status_id").json["status_id"] > 2)
    return daemon.get(f"/submissions/{token}?{query}")


def encoded(data):
    return base64.b64encode(data).decode()


def zipped(files):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as writer:
        for name, content in files.items():
            writer.writestr(name, content)
    return archive.getvalue()


def test_a_submission_is_queued_and_read_back(daemon):
    reply = daemon.post("/submissions", body(stdin="4", language_id="50", unknown="ignored"))
    assert (reply.status, list(reply.json)) == (201, ["token"])
    result = finished(daemon, reply.json["token"]).json
    assert re.fullmatch(r"\d+\.\d{3}", result.pop("time")) and result.pop("memory") > 0
    assert result == {
        "stdout": "8\n",
        "stderr": None,
        "compile_output": None,
        "message": None,
        "token": reply.json["token"],
        "status": {"id": 3, "description": "Accepted"},
    }


def test_all_fields(daemon):
    result = run(daemon, stdin=4, memory_limit=64000.0, cpu_time_limit="2.5", stack_limit=None)
    assert daemon.get(f"/submissions/{result['token']}?fields=*").json == result
    assert len(result) == 35
    assert {
        name: result[name]
        for name in (
            "source_code",
            "stdin",
            "expected_output",
            "language",
            "memory_limit",
            "stack_limit",
            "cpu_time_limit",
            "wall_time_limit",
            "exit_code",
            "exit_signal",
            "enable_network",
        )
    } == {
        "source_code": DOUBLE,
        "stdin": "4",
        "expected_output": None,
        "language": {"id": 50, "name": "C (GCC 9.2.0)"},
        "memory_limit": 64000,
        "stack_limit": 64000,
        "cpu_time_limit": "2.5",
        "wall_time_limit": "10.0",
        "exit_code": 0,
        "exit_signal": None,
        "enable_network": False,
    }
    assert re.fullmatch(r"20\d\d-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z", result["created_at"])
    assert result["created_at"] <= result["finished_at"]


@pytest.mark.parametrize(
    "statement, fields, status, signal, message",
    [
        ('puts("a ");', {"expected_output": "a\r\n\n"}, 3, None, None),
        ("", {"expected_output": ""}, 3, None, None),
        ('puts(" a");', {"expected_output": "a"}, 4, None, None),
        ("for (;;);", {"cpu_time_limit": 0.05}, 5, 9, "Time limit exceeded"),
        ("return *(int *)0;", {}, 7, 11, "line 3"),
        ('for (;;) puts("x");', {"max_file_size": 1}, 8, 25, "Output limit"),
        ("volatile int zero = 0; return 1 / zero;", {}, 9, 8, "division"),
        ("abort();", {}, 10, 6, "abort"),
        (
            "int a[2]; a[2] = 1;",
            {"compiler_options": "-fsanitize=address"},
            None,
            None,
            "out_of_bounds",
        ),
        ("return 7;", {}, 11, None, "Exited with error status 7"),
        ("*(char *)malloc(1 << 24) = 1;", {"memory_limit": 4096}, 12, 9, "Memory limit"),
    ],
)
def test_statuses(daemon, statement, fields, status, signal, message):
    result = run(
        daemon,
        f"#include <stdio.h>\n#include <stdlib.h>\nint main(void) {{ {statement} }}",
        **fields,
    )
    if status:
        assert (result["status"]["id"], result["exit_signal"]) == (status, signal)
    assert message in result["message"] if message else result["message"] is None


def test_a_compile_error_has_no_usage(daemon):
    result = run(daemon, "int main(void) { return x; }")
    assert (result["status"]["id"], result["time"], result["memory"]) == (6, None, None)
    assert "main.c:1:" in result["compile_output"]


def test_base64_carries_every_byte(daemon):
    data = random.Random(3).randbytes(30_000_000)
    token = daemon.post(
        "/submissions?base64_encoded=true",
        body("*" + base64.encodebytes(DIGEST.encode()).decode(), stdin=encoded(data)),
    ).json["token"]
    output = finished(daemon, token, "base64_encoded=true").json["stdout"]
    assert base64.b64decode(output) == digest_of(data)
    assert output[60] == output[121] == output[-1] == "\n"


def test_text_that_is_not_utf8_needs_base64(daemon):
    reply = daemon.post(
        "/submissions?wait=true", body("int putchar(int); int main() { putchar(255); }")
    )
    assert reply.status == 201 and "this submission cannot be converted" in reply.json["error"]
    assert daemon.get(f"/submissions/{reply.json['token']}").status == 400
    batch = daemon.get(f"/submissions/batch?tokens={reply.json['token']}")
    assert batch.status == 400 and "one or more submissions" in batch.json["error"]


def test_a_form_is_a_submission_too(daemon):
    reply = daemon.post(
        "/submissions?wait=true",
        urllib.parse.urlencode(body(stdin=" +5")),
        {"Content-Type": "application/x-www-form-urlencoded"},
    )
    assert reply.json["stdout"] == "10\n"


def test_options_and_arguments_reach_no_shell(daemon):
    source = """#include <stdio.h>
int main(int argc, char **argv) {
#ifndef GONE
    printf("%s %d %ld", TEXT, ONE, __STDC_VERSION__);
#endif
    while (*++argv) printf("[%s]", *argv);
    fputs("!", stderr);
}"""
    result = run(
        daemon,
        source,
        redirect_stderr_to_stdout=True,
        compiler_options="""-O2 -Wall -lm -std=c99 '-DTEXT="a b"' -D ONE -DGONE -UGONE""",
        command_line_arguments=r"""a\ b "c \"d\"" '' $(id); *""",
    )
    assert result["stdout"] == 'a b 1 199901[a b][c "d"][][$(id);][*]!'


@pytest.mark.parametrize(
    "options, message",
    [
        ("-fplugin=x.so", "'-fplugin=x.so'"),
        ("-Wl,--wrap=main", "'-Wl,--wrap=main'"),
        ("-D", "missing argument"),
        ("/etc/passwd", "no such file"),
        ("-Werror", "error"),
    ],
)
def test_options_that_fail_the_compilation(daemon, options, message):
    result = run(daemon, "int main(void) { return abs(0); }", compiler_options=options)
    assert result["status"]["id"] == 6 and message in result["compile_output"]


def test_additional_files(daemon):
    source = """#include <stdio.h>
#include "twice.h"
int main(void) { printf("%d", twice(fgetc(fopen("data/bytes", "r")))); }"""
    archive = zipped(
        {
            "main.c": "not used",
            "inc/twice.h": "int twice(int);",
            "data/": "",
            "./twice.c": "int twice(int n) { return 2 * n; }",
            "data\\bytes": b"\xff",
            "__MACOSX/._twice.c": b"\0",
        }
    )
    result = run(daemon, source, additional_files=encoded(archive), compiler_options="-Iinc *.c")
    assert result["stdout"] == "510"
    assert base64.b64decode(result["additional_files"]) == archive
    assert (
        run(daemon, source, additional_files=encoded(archive), compiler_options="-Iinc")["status"][
            "id"
        ]
        == 6
    )


def understated(archive):
    return archive.replace((100_000).to_bytes(4, "little"), (10).to_bytes(4, "little"))


@pytest.mark.parametrize(
    "make, message",
    [
        (lambda: b"plain text", "not a zip"),
        (lambda: zipped({"a": bytes(40 << 20), "b": bytes(40 << 20)}), "more than 64 MiB"),
        (lambda: understated(zipped({"a": bytes(100_000)})), "cannot be unpacked"),
        (lambda: zipped({str(n): "" for n in range(256)}), "more than 255 files"),
        (lambda: zipped({"../outside": ""}), "outside"),
    ],
)
def test_bad_archives_are_refused(daemon, make, message):
    reply = daemon.post("/submissions", body(additional_files=encoded(make())))
    assert reply.status == 422 and message in reply.json["additional_files"][0], reply.text


@pytest.mark.parametrize(
    "name, value, messages",
    [
        ("source_code", " \n", ["can't be blank"]),
        ("language_id", None, ["can't be blank", "language with id  doesn't exist"]),
        ("language_id", 71, ["language with id 71 doesn't exist"]),
        ("cpu_time_limit", 15.5, ["must be less than or equal to 15.0"]),
        ("memory_limit", 2047, ["must be greater than or equal to 2048"]),
        ("number_of_runs", 0, ["must be greater than 0"]),
        ("wall_time_limit", "soon", ["is not a number"]),
        ("stdin", ["1"], ["must not be an array or an object"]),
        ("enable_network", True, ["enabling network is not allowed"]),
        ("callback_url", "http://127.0.0.1:1/", ["setting callback is not allowed"]),
        ("compiler_options", "x" * 513, ["is too long (maximum is 512 characters)"]),
        ("command_line_arguments", "'open", ["has a quote that is never closed"]),
    ],
)
def test_invalid_submissions(daemon, name, value, messages):
    reply = daemon.post("/submissions", body() | {name: value})
    assert (reply.status, reply.json) == (422, {name: messages})


def test_batches(daemon):
    reply = daemon.post(
        "/submissions/batch?wait=true",
        {"submissions": [body(stdin="1"), body(language_id=1), body(stdin="2")]},
    )
    first, invalid, last = reply.json
    assert (reply.status, list(invalid)) == (201, ["language_id"])
    finished(daemon, first["token"]), finished(daemon, last["token"])
    assert daemon.get(
        f"/submissions/batch?fields=stdout&tokens={last['token']},x,{first['token']}"
    ).json == {"submissions": [{"stdout": "4\n"}, None, {"stdout": "2\n"}]}
    assert daemon.post("/submissions/batch", {"submissions": [{}]}).status == 422
    for count, message in ((0, "at least one"), (21, "less than or equal to 20")):
        for reply in (
            daemon.post("/submissions/batch", {"submissions": [body()] * count}),
            daemon.get("/submissions/batch?tokens=" + "x," * count),
        ):
            assert reply.status == 400 and message in reply.json["error"]


def test_errors_are_in_judge0s_form(daemon):
    assert daemon.get("/submissions/x?fields=a,stdout,b").json == {
        "error": "invalid fields: [a, b]"
    }
    job = submit(daemon, {"source": DOUBLE})
    for path in ("/submissions/x", f"/submissions/{job}", "/languages/71"):
        assert daemon.get(path).json == {"status": 404, "error": "Not Found"}
    assert daemon.request("DELETE", f"/jobs/{run(daemon)['token']}").status == 404
    assert list(daemon.post("/submissions", "{broken").json) == ["error"]
    assert daemon.get("/submissions", {"X-Auth-User": ""}).status == 403


def test_listing_deleting_and_statistics():
    with Daemon("--admin-token", "chief") as daemon:
        tokens = [run(daemon, stdin="1", expected_output=text)["token"] for text in "223"]
        assert daemon.get("/submissions?per_page=2&fields=token", ADMIN).json == {
            "submissions": [{"token": tokens[2]}, {"token": tokens[1]}],
            "meta": {
                "current_page": 1,
                "next_page": 2,
                "prev_page": None,
                "total_pages": 2,
                "total_count": 3,
            },
        }
        assert daemon.get("/submissions?page=0", ADMIN).json == {"error": "invalid page: 0"}
        statistics = daemon.get("/statistics").json
        assert statistics["submissions"]["total"] == statistics["languages"][0]["count"] == 3
        assert [(row["status"]["id"], row["count"]) for row in statistics["statuses"]] == [
            (3, 2),
            (4, 1),
        ]

        path = f"/submissions/{tokens[0]}"
        assert daemon.request("DELETE", path, headers={"X-Auth-User": "chie"}).status == 403
        assert daemon.request("DELETE", path, headers=ADMIN).json["stdout"] == "Mgo=\n"
        assert daemon.get(path).status == 404
        busy = daemon.post("/submissions", body(ENDLESS["source"], cpu_time_limit=15)).json["token"]
        refused = daemon.request("DELETE", f"/submissions/{busy}", headers=ADMIN)
        assert refused.status == 400 and "cannot be deleted" in refused.json["error"]


def test_tokens_and_wide_limits():
    with Daemon("--token", "secret", "--wide-limits") as daemon:
        for reply in (
            daemon.get("/languages"),
            daemon.post("/submissions", body()),
            daemon.post("/authenticate", "", {"X-Auth-Token": "wrong"}),
        ):
            assert (reply.status, reply.body) == (401, b"")
        assert daemon.post("/api/v2/execute", {}).status == 401
        assert daemon.post("/authenticate", "", {"X-Auth-Token": "secret"}).status == 200
        assert (
            daemon.post("/submissions?X-Auth-Token=secret", body(cpu_time_limit=60)).status == 201
        )
        assert "secret" not in daemon.log


def test_information(daemon):
    assert {"id": 50, "name": "C (GCC 9.2.0)"} in daemon.get("/languages").json
    assert {row["is_archived"] for row in daemon.get("/languages/all").json} == {False}
    assert daemon.get("/languages/75").json["source_file"] == "main.c"
    assert daemon.get("/statuses").json[13] == {"id": 14, "description": "Exec Format Error"}
    assert daemon.get("/about").json["version"] == daemon.get("/version").text == "1.13.1"
    config = daemon.get("/config_info").json
    assert (len(config), config["max_cpu_time_limit"], config["enable_callbacks"]) == (
        39,
        15,
        False,
    )
    assert (
        str(daemon.get("/workers").json[0]["available"])
        == daemon.get("/system_info").json["CPU(s)"]
    )
    assert "MIT" in daemon.get("/license").text and "seccomp" in daemon.get("/isolate").text


def test_small_archives_of_large_files_are_not_all_unpacked_at_once():
    request = body(stdin="1", additional_files=encoded(zipped({"zeros": bytes(8 << 20)})))
    with Daemon("--request-memory", "8M") as daemon:
        busy = request | {"source_code": ENDLESS["source"], "cpu_time_limit": 0.3}
        replies = daemon.post("/submissions/batch", {"submissions": [busy, request]}).json
        first, second = (
            finished(daemon, r["token"], "fields=finished_at,stdout").json for r in replies
        )
        assert first["finished_at"] <= second["finished_at"] and second["stdout"] == "2\n"
