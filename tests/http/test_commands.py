"""cloche run, compile and dump."""

import json
import os
import pty
import re
import subprocess

import pytest
from samples import CAT, ECHO, SPIN, SUM, THREE
from service import CLOCHE, clean_environment

ASK = """#include <stdio.h>
int main(void) {
    for (int n; printf("number? "), scanf("%d", &n) == 1;)
        printf("%d\\n", n * n);
}
"""


@pytest.fixture
def cloche(tmp_path):
    def run(*words, files=(), stdin=b"", **variables):
        for name, text in dict(files).items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text)
        source = {"input": stdin} if isinstance(stdin, bytes) else {"stdin": stdin}
        environment = clean_environment(**variables)
        return subprocess.run(
            [CLOCHE, *words],
            cwd=tmp_path,
            env=environment,
            capture_output=True,
            timeout=60,
            **source,
        )

    return run


def test_bytes_and_the_exit_code_pass_through(cloche):
    data = bytes(range(256)) * 1000
    done = cloche("run", "cat.c", files={"cat.c": CAT}, stdin=data)
    assert (done.returncode, done.stdout, done.stderr) == (0, data, b"")
    assert cloche("run", "-", stdin=THREE.encode()).returncode == 3


def test_stdin_can_be_a_file(cloche, tmp_path):
    (tmp_path / "numbers").write_text("4 5")
    with open(tmp_path / "numbers") as numbers:
        assert cloche("run", "sum.c", files={"sum.c": SUM}, stdin=numbers).stdout == b"9\n"


def test_arguments_follow_two_dashes(cloche):
    done = cloche("run", "a.c", "--", "--help", "x y", files={"a.c": ECHO})
    assert done.stdout == b"[--help][x y]"


@pytest.mark.parametrize("open_input", [pty.openpty, lambda: os.pipe()[::-1]])
def test_input_that_never_ends_is_read_only_when_wanted(cloche, tmp_path, open_input):
    keyboard, stdin = open_input()
    assert cloche("run", "a.c", files={"a.c": THREE, "ask.c": ASK}, stdin=stdin).returncode == 3
    command = [CLOCHE, "run", tmp_path / "ask.c"]
    with subprocess.Popen(command, stdin=stdin, stdout=subprocess.PIPE) as process:
        for typed, shown in [(b"", b"number? "), (b"3\n", b"9\nnumber? "), (b"stop\n", b"")]:
            os.write(keyboard, typed)
            assert process.stdout.read(len(shown) or -1) == shown
    os.close(keyboard)
    os.close(stdin)


def test_several_files_with_their_headers_and_macros(cloche):
    files = {
        "src/main.c": '#include "twice.h"\nint main(void) { return twice(A) + B + C; }',
        "src/twice.h": "int twice(int);",
        "src/twice.c": "int twice(int n) { return 2 * n; }",
    }
    words = ["run", "src/main.c", "src/twice.c", "-D", "A=10", "-DB"]
    assert cloche(*words, files=files, CLOCHE_DEFINE="C=100").returncode == 121


@pytest.mark.parametrize("name", ["../secret.h", "{folder}/secret.h", "answer.txt", "link.h"])
def test_a_program_cannot_include_what_was_not_meant_for_it(cloche, tmp_path, name):
    files = {"secret.h": THREE, "in/answer.txt": THREE}
    files["in/a.c"] = f'#include "{name.format(folder=tmp_path)}"\n'
    (tmp_path / "in").mkdir()
    (tmp_path / "in/link.h").symlink_to("../secret.h")
    done = cloche("run", "in/a.c", files=files)
    assert done.returncode == 1 and b"cannot find the header" in done.stderr


def test_each_ending_has_its_message_and_code(cloche):
    files = {
        "bad.c": "int main(void) { return x; }",
        "null.c": "int *p;\nint main(void) { return *p; }",
        "spin.c": SPIN,
    }
    for name, code, pattern in [
        ("bad.c", 1, r"bad.c:1:25: error: "),
        ("null.c", 139, r"null.c:2:\d+: runtime error: .*\[null_dereference\]\n  in main"),
        ("spin.c", 124, r"spin.c:2:\d+: stopped: .*\[cycle_limit\]"),
        ("absent.c", 2, r"cloche: cannot read absent.c: No such file"),
    ]:
        done = cloche("run", name, "--cycles", "1e4", files=files)
        assert done.returncode == code and re.search(pattern, done.stderr.decode()), done.stderr


def test_a_message_cannot_steer_the_terminal(cloche):
    done = cloche("run", "a.c", files={"a.c": "#error \x1b]0;title\x07\n"})
    assert b"title" in done.stderr and b"\x1b" not in done.stderr


def test_json_is_the_reply_of_the_service(cloche, daemon):
    done = cloche("run", "--json", "--clock=5", "main.c", files={"main.c": SUM}, stdin=b"1 2")
    printed, served = json.loads(done.stdout), daemon.run(SUM, stdin="1 2", clock=5)
    assert printed.pop("usage")["cycles"] == served.pop("usage")["cycles"]
    assert printed == served


LIST = """#include <stdlib.h>
int square(int n) { return n * n; }
int main(void) {
    int a[2] = {3, 4}, *p = &a[1];
    *p = square(a[0]);
    return !malloc(8);
}
"""


@pytest.mark.parametrize(
    "flag, pattern",
    [
        ("--trace", r"a.c:5 +\*p = square\(a\[0\]\);\n.*call square\n +n = 3\n"),
        ("--trace", r"square returns 9\n +a = \{3, 9\}\n"),
        ("--trace", r"p = &a\[1\]\n"),
        ("--trace-level=instruction", r"mul\S* +stack \{3, 3\}"),
        ("--check", r"a.c:6: leak: 8 bytes in 1 block"),
        ("--listing", r"return n \* n;"),
        ("--profile", r"% +1  square\n"),
    ],
)
def test_the_views_are_readable_and_end_with_the_cycles(cloche, flag, pattern):
    done = cloche("run", flag, "a.c", files={"a.c": LIST})
    report = done.stderr.decode()
    assert re.search(pattern, report) and re.search(r"\n\d+ cycles\n$", report), report
    assert (done.returncode, done.stdout) == (0, b"")


def test_compiled_and_dumped_programs_run(cloche, tmp_path):
    assert cloche("compile", "sum.c", "-o", "sum", files={"sum.c": SUM}).returncode == 0
    assert cloche("run", "sum", stdin=b"1 2").stdout == b"3\n"
    (tmp_path / "sum.casm").write_bytes(cloche("dump", "sum").stdout)
    assert cloche("run", "sum.casm", stdin=b"3 4").stdout == b"7\n"


def test_compile_loses_nothing(cloche, tmp_path):
    files = {"a.c": THREE, "bad.c": "oops", "kept": "as it was"}
    assert cloche("compile", "a.c", "-o", "./a.c", files=files).returncode == 2
    assert cloche("compile", "bad.c", "-o", "kept").returncode == 1
    assert {name: (tmp_path / name).read_text() for name in files} == files


def test_help_version_and_mistakes(cloche):
    assert re.fullmatch(rb"cloche \d+\.\d+\.\d+\n", cloche("--version").stdout)
    assert b"compile" in cloche("--help").stdout
    assert b"--cycles N" in cloche("run", "--help").stdout
    assert b"the nearest is serve" in cloche("srve").stderr
    assert b"--engine must be one of auto" in cloche("run", "--engine=fast", "a.c").stderr
