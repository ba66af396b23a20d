"""The library against glibc itself, and what one guest program cannot show."""

import platform
import re
import subprocess

import pytest

from direct import ROOT, direct, run

HEADERS = ROOT / "compiler/guest/include"
# The compiler turns calls of these into instructions.
NOT_FUNCTIONS = {"alloca", "setjmp", "_setjmp", "sigsetjmp", "longjmp", "_longjmp", "siglongjmp"}
IS_REFERENCE = platform.machine() == "x86_64" and platform.libc_ver() == ("glibc", "2.36")


def run_source(tmp_path, source, *options, stdin=b""):
    (tmp_path / "main.c").write_text(source)
    return run(*options, tmp_path / "main.c", stdin=stdin)


@pytest.mark.skipif(not IS_REFERENCE, reason="the library follows glibc 2.36 on x86-64")
def test_random_conversions_match_glibc_case_by_case(tmp_path):
    source, native = ROOT / "tests/programs/library/random_conversions.c", tmp_path / "native"
    subprocess.run(["gcc", "-w", "-fno-builtin", source, "-o", native], check=True)
    arguments = ["2", "20000"]
    expected = subprocess.run([native, *arguments], capture_output=True, check=True).stdout
    given = direct(f"--output={2 * len(expected)}", source, "--", *arguments)
    pairs = list(zip(given.splitlines(), expected.splitlines(), strict=True))
    assert len(pairs) > 60000
    assert [pair for pair in pairs if pair[0] != pair[1]][:10] == []


def test_every_declared_function_links_with_its_signature(tmp_path):
    names = [path.relative_to(HEADERS) for path in sorted(HEADERS.rglob("*.h"))]
    includes = "".join(f"#include <{name}>\n" for name in names if name.name != "tgmath.h")
    (tmp_path / "all.c").write_text(includes)
    subprocess.run(
        [
            "gcc",
            "-w",
            "-fsyntax-only",
            "-nostdinc",
            f"-I{HEADERS}",
            "-aux-info",
            "all.txt",
            "all.c",
        ],
        cwd=tmp_path,
        check=True,
    )
    functions = set(re.findall(r"extern .*?(\w+) \(", (tmp_path / "all.txt").read_text()))
    assert len(functions) > 700
    table = ", ".join(sorted(functions - NOT_FUNCTIONS))
    source = f"{includes}void *volatile all[] = {{{table}}};\nint main(void) {{ return !all[9]; }}"
    result = run_source(tmp_path, source)
    assert (result["status"], result["exit_code"], result["diagnostics"]) == ("exited", 0, [])


def test_messages_on_stderr_are_glibcs(tmp_path):
    source = """#include <assert.h>
        #include <stdio.h>
        #include <unistd.h>
        int main(void) {
            fopen("missing", "r");
            perror("open");
            getopt(2, (char *[]){"tool", "-x", NULL}, "a");
            assert(1 + 1 == 3);
        }"""
    lines = run_source(tmp_path, source)["stderr"].decode().splitlines()
    assert lines[:2] == ["open: No such file or directory", "tool: invalid option -- 'x'"]
    assert re.fullmatch(r"a\.out: .*main\.c:8: main: Assertion `1 \+ 1 == 3' failed\.", lines[2])


@pytest.mark.parametrize(
    "read",
    [
        'scanf("%s", line)',
        'scanf("%d", (int *)line)',
        "getchar()",
        "fgets(line, 8, stdin)",
        "fread(line, 1, 1, stdin)",
        "read(0, line, 8)",
        "getwchar()",
    ],
)
def test_every_way_to_read_asks_for_more_input(tmp_path, read):
    source = f"""#include <stdio.h>
        #include <unistd.h>
        #include <wchar.h>
        int main(void) {{ char line[8]; printf("? "); {read}; puts("done"); }}"""
    waiting = run_source(tmp_path, source, "--interactive")
    assert (waiting["status"], waiting["stdout"]) == ("needs_input", b"? ")
    answered = run_source(tmp_path, source, "--interactive", stdin=b"5\n")
    assert (answered["status"], answered["stdout"]) == ("exited", b"? done\n")
