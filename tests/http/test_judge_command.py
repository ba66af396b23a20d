"""`cloche judge FILE DIR`."""

import json
import os
import pty
import subprocess

import pytest
from jobs import DOUBLE
from service import CLOCHE, clean_environment


@pytest.fixture
def judge(tmp_path):
    def run(files, *flags, source=DOUBLE, stderr=subprocess.PIPE):
        for name, content in {"main.c": source, **files}.items():
            path = tmp_path / name
            path.parent.mkdir(exist_ok=True, parents=True)
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return subprocess.run(
            [CLOCHE, "judge", "main.c", "t/", *flags],
            cwd=tmp_path,
            text=True,
            env=clean_environment(),
            stdout=subprocess.PIPE,
            stderr=stderr,
            timeout=120,
        )

    return run


def test_the_table_is_in_natural_order_and_says_why(judge):
    done = judge(
        {
            "t/10.in": "10",
            "t/10.out": "21",
            "t/2.in": "2",
            "t/2.ans": "4",
            "t/secret/1.in": "1",
            "t/secret/1.ans": "2",
            "t/._2.in": b"\0",
            "t/notes.md": "",
        }
    )
    lines = done.stdout.splitlines()
    assert [line.split()[:2] for line in lines[1:-1]] == [
        ["2", "accepted"],
        ["10", "wrong_answer"],
        ["secret/1", "accepted"],
    ]
    assert lines[2].endswith('line 1: expected "21", got "20"')
    assert (lines[-1], done.returncode, done.stderr) == ("wrong_answer: 2 of 3 passed", 1, "")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_files_saved_on_windows_give_the_plain_files_result(judge, encoding):
    source = '#include <stdio.h>\nint main(void) { while (getchar() != EOF) puts("é"); }'
    done = judge(
        {"t/1.in": "a\r\n".encode(encoding), "t/1.out": "é\r\né\r\n".encode(encoding)},
        source=source,
    )
    assert done.returncode == 0, done.stdout


def test_flags(judge):
    files = {
        "t/1.in": "500",
        "t/1.out": "1001",
        "t/2.in": "1",
        "t/2.out": "2",
        "yes.c": "int main(void) { return 0; }",
    }
    assert judge(files, "--tolerance", "1e-2").returncode == 0
    assert judge(files, "--checker", "yes.c").returncode == 0
    assert "cycle_limit: 0 of 2" in judge(files, "--cycles", "1").stdout
    assert "0 of 2" in judge(files, "--compare", "exact").stdout
    tests = json.loads(judge(files, "--stop-on-failure", "--json").stdout)["tests"]
    assert [(test["name"], test["verdict"]) for test in tests] == [
        ("1", "wrong_answer"),
        ("2", "skipped"),
    ]


def test_a_programs_output_cannot_steer_the_terminal(judge):
    done = judge(
        {"t/1.in": "", "t/1.out": "x"},
        source='#include <stdio.h>\nint main(void) { puts("\\033[2J"); }',
    )
    assert r'got "\x1b[2J"' in done.stdout


def test_progress_is_shown_on_a_terminal(judge):
    ours, theirs = pty.openpty()
    judge({"t/1.in": "1", "t/1.out": "2"}, stderr=theirs)
    os.close(theirs)
    with open(ours, "rb", buffering=0) as terminal:
        assert b"1 of 1 tests" in terminal.read(1000)


def test_a_compile_error_is_printed(judge):
    done = judge({"t/1.in": "", "t/1.out": ""}, source="int main(void) { return x; }")
    assert "main.c:1:" in done.stdout and done.stdout.endswith("compile_error: 0 of 1 passed\n")


@pytest.mark.parametrize(
    "files, flags, message",
    [
        ({}, [], "No such file"),
        ({"t/1.txt": ""}, [], "holds no tests"),
        ({"t/1.in": ""}, [], "t/1.in has no answer"),
        ({}, ["--compare", "fuzzy"], "--compare"),
        ({}, ["--tolerance", "close"], "--tolerance"),
    ],
)
def test_mistakes_are_named(judge, files, flags, message):
    done = judge(files, *flags)
    assert done.returncode == 2 and message in done.stderr
