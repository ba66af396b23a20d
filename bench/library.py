"""The library against glibc under gcc -O2, and the time that a cycle buys in each kind of call."""

import random
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from measure import BUILD, child_cpu_seconds, output_of, print_table

DIRECT = [BUILD / "tests/tools/direct", "--engine=jit", "--output=200000000"]
NAMES = ("complex", "math", "stdio", "stdlib", "string", "time", "unistd", "wchar")
PRELUDE = (
    "#define _GNU_SOURCE\n"
    + "".join(f"#include <{name}.h>\n" for name in NAMES)
    + """
#define TIMES(count) for (int i = 0; i < (count); i++)
static unsigned state = 1;
static unsigned next(void) { return (state = state * 1664525 + 1013904223) >> 8; }
static int by_value(const void *a, const void *b) {
    return (*(const int *)a > *(const int *)b) - (*(const int *)a < *(const int *)b);
}
static int by_text(const void *a, const void *b) { return strcmp(a, b); }
static int by_pointed(const void *a, const void *b) { return strcmp(*(char **)a, *(char **)b); }
static int numbers[1000000];
static char text[1 << 24], other[1 << 24], words[300000][24];
static void *blocks[100000];
"""
)

# Each is the body of main, and the input that it reads.
RACES = {
    "`scanf`, 10⁶ integers": ('int n; while (scanf("%d", &n) == 1) sum += n;', "integers"),
    "`scanf`, 10⁶ decimals": ('double x; while (scanf("%lf", &x) == 1) sum += x;', "decimals"),
    "`scanf`, 10⁶ words": ('while (scanf("%s", text) == 1) sum += text[1];', "integers"),
    "`printf`, 10⁶ integers": ('TIMES(1000000) printf("%d\\n", next());', ""),
    "`printf`, 10⁶ decimals": ('TIMES(1000000) printf("%.6f\\n", next() / 7.0);', ""),
    "`getchar`, 10 MB": ("for (int c; (c = getchar()) != EOF;) sum += c;", "integers"),
    "`putchar`, 10 MB": ("TIMES(10000000) putchar('a' + i % 16);", ""),
    "`qsort`, 10⁶ integers": (
        "TIMES(1000000) numbers[i] = next();"
        "qsort(numbers, 1000000, sizeof(int), by_value); sum = numbers[777];",
        "",
    ),
    "`qsort`, 300,000 strings": (
        "TIMES(300000) for (int j = 0; j < 9; j++) words[i][j] = 'a' + next() % 26;"
        "qsort(words, 300000, sizeof *words, by_text); sum = words[777][3];",
        "",
    ),
    "`qsort`, 300,000 pointers to strings": (
        "static char *list[300000]; TIMES(300000) list[i] = words[i];"
        "TIMES(300000) for (int j = 0; j < 9; j++) words[i][j] = 'a' + next() % 26;"
        "qsort(list, 300000, sizeof *list, by_pointed); sum = list[777][3];",
        "",
    ),
    "`malloc` and `free`, 10⁷ at random": (
        "TIMES(10000000) { void **slot = &blocks[next() % 100000]; free(*slot);"
        "*slot = malloc(1 + next() % 200); *(char *)*slot = i; }",
        "",
    ),
    "`malloc` and `free`, 10⁷ in lists": (
        "for (int round = 0; round < 100; round++) {"
        "TIMES(100000) *(int *)(blocks[i] = malloc(24)) = i;"
        "TIMES(100000) { sum += *(int *)blocks[i]; free(blocks[i]); } }",
        "",
    ),
}

# Each is what to prepare, and what to repeat until the cycle limit. Most are a call's worst case.
FILL = "memset(text, 'a', sizeof text - 1); memset(other, 'a', 200); other[100] = 'b';"
LOOPS = {
    "`snprintf` of an integer": ("", 'snprintf(text, 99, "%d", i);'),
    "`snprintf` of `%g`": ("", 'snprintf(text, 99, "%g", i / 7.0);'),
    "`snprintf` of a tiny double": ("", 'snprintf(text, 99, "%.1000e", 1e-300);'),
    "`snprintf` of a huge long double": ("", 'snprintf(text, 99, "%Lf", 1e4900L);'),
    "`snprintf` of a tiny long double": ("", 'snprintf(text, 99, "%Lg", 1e-4900L);'),
    "`snprintf` of a wide field": ("", 'snprintf(text, 99, "%9999999d", i);'),
    "`sscanf` of a set": ("", 'sscanf("word", "%[a-z]", text);'),
    "`strtold` of a tiny number": ("", 'sum += strtold("1.234567e-4900", 0);'),
    "`strtod` of many digits": ("memset(text, '7', 9999); text[1] = '.';", "sum += atof(text);"),
    "`memcpy` of 16 MiB": (FILL, "memcpy(other, text, sizeof text);"),
    "`strlen` of 16 MiB": (FILL, "text[0] = i | 1; sum += strlen(text);"),
    "`strstr` with near misses": (FILL, "text[0] = i | 1; sum += !strstr(text, other);"),
    "`calloc` and `free`": ("", "free(blocks[0]); blocks[0] = calloc(1, 1 << i % 24);"),
    "`fopen` and `fclose`": ("", 'FILE *f = fopen("a", "w"); putc(1, f); fclose(f);'),
    "growing a file": ("int f = fileno(tmpfile());", "ftruncate(f, i % 2 << 26);"),
    "`sin` of a huge angle": ("", "sum += sin(1e300 * (i | 1));"),
    "`powl`": ("", "sum += powl(1.0001L, i % 999 + 0.5L);"),
    "`fmod` of far exponents": ("", "sum += fmod(1e300, 1e-300 * (i | 1));"),
    "`cpow`": ("", "sum += creal(cpow(i + I, 0.3 + I));"),
}
LOOP_CYCLES = 10**9


def write_program(folder: Path, body: str) -> Path:
    source = folder / "main.c"
    source.write_text(f'{PRELUDE}int main(void) {{ long sum = 0; {body} printf("%ld", sum); }}\n')
    return source


def least_seconds(command: Sequence[object], stdin: Path, stdout: Path) -> float:
    def run() -> None:
        with stdin.open("rb") as given, stdout.open("wb") as taken:
            subprocess.run([str(word) for word in command], stdin=given, stdout=taken, check=True)

    return min(child_cpu_seconds(run) for _ in range(5))


def race(folder: Path) -> list[list[str]]:
    numbers = random.Random(1).choices(range(10**9), k=10**6)
    (folder / "integers.in").write_text("".join(f"{number}\n" for number in numbers))
    (folder / "decimals.in").write_text("".join(f"{number / 1000}\n" for number in numbers))
    (folder / ".in").write_text("")
    output, native = folder / "output", folder / "native"

    def times(body: str, stdin: str) -> tuple[float, float]:
        source = write_program(folder, body)
        output_of(["gcc", "-O2", "-w", source, "-o", native, "-lm"])
        theirs = least_seconds([native], folder / f"{stdin}.in", output)
        expected = output.read_bytes()
        ours = least_seconds([*DIRECT, source], folder / f"{stdin}.in", output)
        assert output.read_bytes() == expected, body
        return ours, theirs

    rows = []
    for name, (body, stdin) in RACES.items():
        ours, theirs = times(body, stdin)
        our_start, their_start = times("", stdin)
        ours, theirs = ours - our_start, theirs - their_start
        rows.append([name, f"{ours * 1000:.0f}", f"{theirs * 1000:.0f}", f"{ours / theirs:.2f}"])
    return rows


def price(folder: Path, prepare: str, repeat: str) -> str:
    source = write_program(folder, f"{prepare} for (unsigned i = 0;; i++) {{ {repeat} }}")

    def run() -> None:
        command = [*DIRECT, "--json", f"--cycles={LOOP_CYCLES}", source]
        assert b'"cycle_limit"' in output_of(command), repeat

    return f"{child_cpu_seconds(run) / LOOP_CYCLES * 1e9:.2f}"


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        columns = ["Work", "cloche (ms)", "glibc (ms)", "Ratio"]
        title = "The library: CPU time beyond an empty program's, given the same input"
        print_table(title, columns, race(folder))
        prices = ([name, price(folder, *loop)] for name, loop in LOOPS.items())
        print_table("The library: what a cycle buys", ["A loop of", "ns a cycle"], prices)


if __name__ == "__main__":
    main()
