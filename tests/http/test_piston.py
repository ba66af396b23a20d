"""Piston's routes."""

import json

import pytest

HEADERS = "#include <stdio.h>\n#include <stdlib.h>\n"


def body(source="int main(void) {}", **fields):
    return {"language": "c", "version": "*", "files": [{"content": source}], **fields}


def execute(daemon, statements, **fields):
    source = f"{HEADERS}int main(int argc, char **argv) {{ {statements} }}"
    reply = daemon.post("/api/v2/execute", body(source, **fields))
    assert reply.status == 200, reply.text
    return reply.json


@pytest.mark.parametrize("prefix", ["/api/v2", "/api/v2/piston"])
def test_what_the_node_client_sends(daemon, prefix):
    assert daemon.get(f"{prefix}/runtimes").json == [
        {"language": "c", "version": "10.2.0", "aliases": ["gcc"], "runtime": "gcc"}
    ]
    request = body(
        version="10.2.0",
        stdin="",
        args=["1", "2", "3"],
        compile_timeout=10000,
        run_timeout=3000,
        compile_memory_limit=-1,
        run_memory_limit=-1,
    )
    result = daemon.post(
        f"{prefix}/execute", json.dumps(request), {"Content-Type": "text/plain"}
    ).json
    assert (result["language"], result["version"], result["run"]["code"]) == ("c", "10.2.0", 0)
    assert (
        set(result["run"])
        == set(result["compile"])
        == {
            "stdout",
            "stderr",
            "output",
            "code",
            "signal",
            "status",
            "message",
            "cpu_time",
            "wall_time",
            "memory",
        }
    )


def test_streams(daemon):
    run = execute(
        daemon,
        """printf("%s ", argv[1]); fputs("warn ", stderr);
        for (int c; (c = getchar()) != EOF;) putchar(c); putchar(255);""",
        stdin="a\0b",
        args=[12],
    )["run"]
    assert (run["stdout"], run["stderr"], run["output"]) == (
        "12 a\0b\n\ufffd",
        "warn ",
        "12 warn a\0b\n\ufffd",
    )


@pytest.mark.parametrize(
    "statements, fields, status, code, signal",
    [
        ("return 0;", {}, None, 0, None),
        ("return 4;", {}, "RE", 4, None),
        ("return *(int *)0;", {}, "SG", None, "SIGSEGV"),
        ("abort();", {}, "SG", None, "SIGABRT"),
        ("for (;;);", {"run_timeout": 50}, "TO", None, "SIGKILL"),
        ("for (;;);", {"run_cpu_time": 50}, "TO", None, "SIGKILL"),
        ('for (;;) printf("%9999d", 0);', {}, "OL", None, "SIGKILL"),
        ('for (;;) fprintf(stderr, "%9999d", 0);', {}, "EL", None, "SIGKILL"),
        ("*(char *)malloc(1 << 24) = 1;", {"run_memory_limit": 1 << 22}, "SG", None, "SIGKILL"),
    ],
)
def test_how_a_run_ends(daemon, statements, fields, status, code, signal):
    run = execute(daemon, statements, **fields)["run"]
    assert (run["status"], run["code"], run["signal"]) == (status, code, signal)
    assert (run["message"] is None) == (status is None)


def test_a_failed_compilation_is_also_the_run(daemon):
    result = execute(daemon, "return x;")
    assert result["run"] == result["compile"]
    assert result["compile"]["code"] == 1 and "error" in result["compile"]["stderr"]


def test_several_files(daemon):
    main = (
        HEADERS
        + """#include "add.h"
int main(void) { printf("%d", add(fgetc(fopen("a", "r")), fgetc(fopen("b.bin", "r")))); }"""
    )
    reply = daemon.post(
        "/api/v2/execute",
        body(
            language="gcc",
            files=[
                {"name": "main", "content": main},
                {"name": "add.h", "content": "int add(int, int);"},
                {"content": "int add(int a, int b) { return a + b; }"},
                {"name": "x.txt", "content": "?"},
                {"name": "a", "content": "fF", "encoding": "hex"},
                {"name": "b.bin", "content": "Ag==", "encoding": "base64"},
            ],
        ),
    )
    assert reply.json["run"]["stdout"] == "257"


@pytest.mark.parametrize(
    "fields, message",
    [
        ({"language": None}, "language is required as a string"),
        ({"version": 10}, "version is required as a string"),
        ({"files": {}}, "files is required as an array"),
        ({"files": [{"content": ""}, 1]}, "files[1].content is required as a string"),
        ({"version": "9"}, "c-9 runtime is unknown"),
        ({"language": "python"}, "python-* runtime is unknown"),
        ({"files": []}, "files must include at least one utf8 encoded file"),
        ({"files": [{"content": "z", "encoding": "hex"}]}, "files[0].content is not hex"),
        ({"run_timeout": "1"}, "If specified, run_timeout must be a number"),
        ({"run_timeout": 3001}, "run_timeout cannot exceed the configured limit of 3000"),
        ({"compile_timeout": -1}, "compile_timeout must be non-negative"),
    ],
)
def test_errors(daemon, fields, message):
    reply = daemon.post("/api/v2/execute", body(**fields))
    assert (reply.status, reply.json) == (400, {"message": message})
