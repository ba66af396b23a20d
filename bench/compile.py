"""Lines of C compiled in a second of CPU time, against tcc and gcc -O0, at three sizes."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

from measure import BUILD, child_cpu_seconds, output_of, print_table

HEADERS = "".join(f"#include <{name}.h>\n" for name in ("stdio", "stdlib", "string", "math"))
PART = """
struct node@ { int key; double weight; struct node@ *next; };
#define LIMIT@ (@ % 7 + 3)
static int counts@[16];

int work@(struct node@ *list, const char *text, int n) {
    int total = 0;
    for (int i = 0; i < n && text[i]; i++) {
        if (text[i] >= 'a' && text[i] <= 'z')
            counts@[(text[i] - 'a') % 16]++;
        else
            total += i * LIMIT@;
    }
    while (list != NULL) {
        list->weight = sqrt(list->weight) + list->key / 2.0;
        list = list->next;
    }
    printf("%d %zu\\n", total, strlen(text));
    return total > 100 ? total - n : counts@[n & 15];
}
"""


def program(lines: int) -> str:
    parts = (PART.replace("@", str(i)) for i in range(lines // PART.count("\n")))
    return HEADERS + "".join(parts) + "int main(void) { return 0; }\n"


def least_seconds(command: Sequence[object], rounds: int) -> float:
    return min(child_cpu_seconds(lambda: output_of(command)) for _ in range(rounds))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        source, output = Path(folder, "main.c"), Path(folder, "out")
        compilers = [
            ([BUILD / "tests/tools/direct", "--emit", output, source], 20),
            (["tcc", "-c", source, "-o", output], 20),
            (["gcc", "-O0", "-c", source, "-o", output], 1),
        ]

        def times(lines: int) -> list[float]:
            source.write_text(program(lines))
            return [least_seconds(command, rounds) for command, rounds in compilers]

        start_up = times(0)
        rows = []
        for lines in (2_000, 20_000, 100_000):
            rates = [lines / (total - fixed) for total, fixed in zip(times(lines), start_up)]
            ratios = [f"{rates[0] / rate:.2f}" for rate in rates[1:]]
            rows.append([f"{lines:,}", *(f"{rate:,.0f}" for rate in rates), *ratios])
    print_table(
        "Lines compiled a second, less the time for an empty program",
        ["Lines", "cloche", "tcc", "gcc -O0", "cloche / tcc", "cloche / gcc"],
        rows,
    )


if __name__ == "__main__":
    main()
