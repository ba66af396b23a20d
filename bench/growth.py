"""Time and memory when one thing about a job is ten times as large."""

import subprocess
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from measure import BUILD, child_cpu_seconds, print_table

HEADERS = "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n"
REPEATS = 3


class Case(NamedTuple):
    what: str
    size: int
    source: Callable[[int], str]
    options: tuple[str, ...] = ()
    stdin: Callable[[int], str] = lambda size: ""
    name: str = "main.c"


def each(count: int, template: str) -> str:
    return "".join(template.replace("@", str(i)) for i in range(count))


def main_of(body: str, before: str = "") -> str:
    return f"{HEADERS}{before}\nint main(int n, char **v) {{ {body} return 0; }}\n"


def looping(count: int, body: str, before: str = "") -> str:
    return main_of(f"for (int i = 0; i < {count}; i++) {{ {body} }}", before)


def chain(count: int) -> str:
    return looping(count, "void **p = malloc(24); *p = last; last = p;", "void *last;")


JIT = ("--engine=jit",)
DEEP = "int deep(int n) { return n ? 1 + deep(n - 1) : 0; }"
CASES = [
    Case(
        "Functions", 3000, lambda n: main_of(each(n, "n+=f@();"), each(n, "int f@(){return @;}\n"))
    ),
    Case(
        "Statements in one function, JIT",
        5000,
        lambda n: main_of(each(n, "if (n & @) n += puts(*v);\n")),
        JIT,
    ),
    Case(
        "Locals in one function, JIT",
        3000,
        lambda n: main_of(each(n, "int a@ = rand();\n") + each(n, "srand(a@);\n")),
        JIT,
    ),
    Case("`else if` chain", 10000, lambda n: main_of(each(n, "if (n == -@) n++; else\n") + ";")),
    Case("Operator chain", 40000, lambda n: main_of("n = n" + " + n\n" * n + ";")),
    Case(
        "`case` labels", 10000, lambda n: main_of("switch (n) {" + each(n, "case @: n++;\n") + "}")
    ),
    Case(
        "Initialisers",
        50000,
        lambda n: main_of("n = a[n];", "int a[] = {" + each(n, "@,\n") + "};"),
    ),
    Case(
        "Struct members",
        10000,
        lambda n: main_of(each(n, "s.m@=1;\n"), "struct {" + each(n, "int m@;\n") + "} s;"),
    ),
    Case("Macros", 10000, lambda n: main_of(each(n, "M@(n);\n"), each(n, "#define M@(x) x++\n"))),
    Case(
        "Lines of assembly",
        20000,
        lambda n: ".function main()\n" + each(n, "jump l@\nl@:\n") + "return",
        name="main.casm",
    ),
    Case(
        "Numbers read",
        500000,
        lambda n: looping(n, 'scanf("%d", &n);'),
        stdin=lambda n: "12345\n" * n,
    ),
    Case(
        "Lines written", 500000, lambda n: looping(n, 'printf("%d\\n", i);'), ("--output=67108864",)
    ),
    Case(
        "Lines written to a file",
        500000,
        lambda n: looping(n, 'f = f ?: fopen("a", "w"); fputs("line\\n", f);', "FILE *f;"),
    ),
    Case(
        "Bytes added by `realloc`",
        500000,
        lambda n: looping(n, "p = realloc(p, i + 1); p[i] = 1;", "char *p;"),
    ),
    Case("Heap blocks", 500000, chain),
    Case("Heap blocks, checked", 100000, chain, ("--check",)),
    Case("Depth of recursion", 100000, lambda n: main_of(f"deep({n});", DEEP)),
    Case("Steps traced", 1000, lambda n: looping(n // 2, "n++;"), ("--trace", "--steps=100000")),
]


def cost(case: Case, size: int, folder: Path) -> tuple[float, float]:
    """CPU milliseconds and peak MiB of compiling and running in one process."""
    source, peak = folder / case.name, folder / "peak"
    source.write_text(case.source(size))
    stdin = case.stdin(size).encode()
    command = [
        "time",
        "-f%M",
        f"-o{peak}",
        str(BUILD / "tests/tools/direct"),
        *case.options,
        str(source),
    ]

    def run() -> None:
        subprocess.run(command, input=stdin, capture_output=True, check=True)

    seconds = min(child_cpu_seconds(run) for _ in range(REPEATS))
    return seconds * 1000, int(peak.read_text()) / 1024


def rows(folder: Path) -> Iterator[list[str]]:
    for case in [Case("Nothing: the tool's own start", 1, lambda n: main_of("")), *CASES]:
        (time, memory), (time_10, memory_10) = (cost(case, case.size * k, folder) for k in (1, 10))
        yield [
            case.what,
            f"{case.size:,}",
            f"{time:.0f}",
            f"{time_10:.0f}",
            f"{memory:.0f}",
            f"{memory_10:.0f}",
        ]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        columns = ["What grows", "From", "CPU ms", "At 10×", "Peak MiB", "At 10×"]
        print_table("Growth", columns, rows(Path(scratch)))
