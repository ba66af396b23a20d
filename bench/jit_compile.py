"""How long the JIT takes to compile, for real programs and for ever longer functions.

The time is that of a run on the JIT less that of one on the interpreter, of code that is
reachable but never called.
"""

import tempfile
from pathlib import Path

from measure import BUILD, ROOT, child_cpu_seconds, output_of, print_table

DIRECT = BUILD / "tests/tools/direct"
# Together about 500 lines, nearly all of them in loops or recursions.
PROGRAMS = ["dijkstra_heap", "edit_distance", "lazy_segment_tree", "ntt_convolution", "treap_set"]
PROGRAMS += ["queens_count"]
FUNCTION_LINES = [500, 2500, 5000, 10000, 20000]
STATEMENTS = [
    "x += a[{n} % 64] * y;",
    "if (x > a[y & 63]) y = x % {n};",
    "a[x & 63] = y + {n};",
    "for (int i = 0; i < (y & 7); i++) x ^= a[i] + {n};",
    "y = y / 3 + (x >> 2);",
]


def write_programs(folder: Path) -> list[Path]:
    driver = folder / "driver.c"
    calls = "".join(f"int run_{name}(void); if (count > 9) run_{name}();" for name in PROGRAMS)
    driver.write_text(f"int main(int count, char **words) {{ {calls} }}\n")
    for name in PROGRAMS:
        text = (ROOT / "bench/programs" / f"{name}.c").read_text()
        (folder / f"{name}.c").write_text(text.replace("int main(", f"int run_{name}("))
    return [driver, *(folder / f"{name}.c" for name in PROGRAMS)]


def write_function(folder: Path, lines: int) -> list[Path]:
    body = "\n".join(STATEMENTS[n % len(STATEMENTS)].format(n=n + 2) for n in range(lines))
    path = folder / "function.c"
    path.write_text(
        f"int a[64];\nint main(int x) {{ int y = 1; if (x < 9) return 0;\n{body}\nreturn x; }}"
    )
    return [path]


def least_seconds(command: list[object], runs: int) -> float:
    return min(child_cpu_seconds(lambda: output_of(command)) for _ in range(runs))


def measure(title: str, files: list[Path], folder: Path) -> list[object]:
    lines = sum(file.read_text().count("\n") for file in files)
    if b'"engine":"jit"' not in output_of([DIRECT, "--json", "--engine=jit", *files]):
        raise SystemExit(f"{title}: left to the interpreter")
    runs = 25 if lines < 1000 else 3
    compiled, interpreted = (
        least_seconds([DIRECT, f"--engine={engine}", *files], runs)
        for engine in ("jit", "interpreter")
    )
    milliseconds = (compiled - interpreted) * 1000
    # gcc takes minutes over the longest.
    gcc = lines < 1000 and least_seconds(["gcc", "-O2", "-w", *files, "-o", folder / "out"], 1)
    return [
        title,
        lines,
        f"{milliseconds:.1f}",
        f"{milliseconds * 1000 / lines:.1f}",
        f"{gcc * 1000:.0f}" if gcc else "–",
    ]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        rows = [
            measure(f"{len(PROGRAMS)} of the benchmark programs", write_programs(folder), folder)
        ]
        rows += [measure("one function", write_function(folder, n), folder) for n in FUNCTION_LINES]
    print_table("JIT compile time", ["Code", "lines", "ms", "µs a line", "gcc -O2, ms"], rows)


if __name__ == "__main__":
    main()
