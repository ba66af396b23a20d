"""What checked mode costs against the plain interpreter, and how long a trace takes."""

import json
import statistics
import subprocess
import tempfile
from pathlib import Path

from measure import BUILD, ROOT, output_of, print_table, wall_seconds
from programs import MAKES_INPUT
from service import Daemon

DIRECT = BUILD / "tests/tools/direct"
# Both engines stop at the same point of a long program.
CYCLES = 1_000_000_000

# What checked mode keeps grows with objects and calls, which the usual programs have few of.
HUNGRY = {
    "4,000,000 list nodes": """
        #include <stdlib.h>
        struct node { struct node *next; int key; };
        int main(void) {
            struct node *head = 0;
            for (int i = 0; i < 4000000; i++) {
                struct node *node = malloc(sizeof *node);
                node->next = head, node->key = i, head = node;
            }
            long sum = 0;
            for (; head; head = head->next) sum += head->key;
        }""",
    "1,000,000 calls deep": """
        long sum(int n) { return n ? n + sum(n - 1) : 0; }
        int main(void) { for (int i = 0; i < 10; i++) sum(1000000); }""",
}

EXERCISE = """
#include <stdio.h>
#include <stdlib.h>
struct node { int key; struct node *left, *right; };
struct node *insert(struct node *tree, int key) {
    if (!tree) {
        tree = calloc(1, sizeof *tree);
        tree->key = key;
    } else if (key < tree->key) {
        tree->left = insert(tree->left, key);
    } else {
        tree->right = insert(tree->right, key);
    }
    return tree;
}
int main(void) {
    int keys[12];
    struct node *tree = NULL;
    for (int i = 0; i < 12; i++)
        tree = insert(tree, keys[i] = i * 5 % 12);
    for (int round = 0; round < ROUNDS; round++)
        for (int i = 0; i + 1 < 12; i++)
            if (keys[i] > keys[i + 1]) {
                int kept = keys[i];
                keys[i] = keys[i + 1];
                keys[i + 1] = kept;
            }
    printf("%d\\n", keys[0]);
}
"""


def cost(path: Path, option: str, stdin: bytes) -> tuple[float, float]:
    """CPU seconds and peak resident MiB."""
    # A child of this interpreter would inherit its peak memory, which a child of `time` does not.
    command = ["time", "--format=%U %S %M", str(DIRECT), "--json", option, f"--cycles={CYCLES}"]
    done = subprocess.run([*command, str(path)], input=stdin, capture_output=True, check=True)
    result = json.loads(done.stdout)
    assert result["status"] in ("exited", "cycle_limit"), (path, result["fault"])
    user, system, kib = map(float, done.stderr.split())
    return max(user + system, 0.01), kib / 1024


def compare_engines(folder: Path) -> None:
    programs = {path.stem: path for path in sorted((ROOT / "bench/programs").glob("*.c"))}
    for number, (name, source) in enumerate(HUNGRY.items()):
        programs[name] = folder / f"{number}.c"
        programs[name].write_text(source)
    rows, ratios = [], []
    for name, path in programs.items():
        stdin = (
            output_of([DIRECT, "--output=67108864", path, "--", "input"])
            if MAKES_INPUT in path.read_text()
            else b""
        )
        plain_seconds, plain_mib = cost(path, "--engine=interpreter", stdin)
        seconds, mib = cost(path, "--check", stdin)
        ratios.append((seconds / plain_seconds, mib / plain_mib))
        rows.append(
            (name, f"{plain_seconds:.2f}", f"{ratios[-1][0]:.1f}×")
            + (f"{plain_mib:.0f}", f"{ratios[-1][1]:.1f}×")
        )
    time_ratio, memory_ratio = map(statistics.geometric_mean, zip(*ratios))
    rows.append(("geometric mean", "", f"{time_ratio:.1f}×", "", f"{memory_ratio:.1f}×"))
    print_table(
        "Checked mode against the interpreter",
        ["Program", "Interpreter (s)", "Checked time", "Interpreter (MiB)", "Checked memory"],
        rows,
    )


def time_traces() -> None:
    cases = [
        ("1,000 line steps", 30, {}),
        ("1,000 instruction steps", 30, {"level": "instruction"}),
        ("1,000 steps for Python Tutor", 30, {"format": "pythontutor"}),
        ("1,000 steps from step 5,000,000", 200_000, {"from": 5_000_000}),
    ]
    rows = []
    with Daemon() as daemon:

        def median_ms(request: dict[str, object]) -> float:
            return 1000 * statistics.median(
                wall_seconds(lambda: daemon.post("/run", request)) for _ in range(9)
            )

        for name, rounds, trace in cases:
            request: dict[str, object] = {"source": EXERCISE, "defines": {"ROUNDS": str(rounds)}}
            reply = daemon.post("/run", {**request, "trace": trace})
            steps = reply.json["trace"].get("steps") or reply.json["trace"]["trace"]
            assert len(steps) == 1000
            checked, traced = (
                median_ms({**request, **more}) for more in ({"check": True}, {"trace": trace})
            )
            rows.append((name, f"{len(reply.body) / 1e6:.1f}", f"{checked:.1f}", f"{traced:.1f}"))
    print_table("Traces over HTTP", ["Window", "Reply (MB)", "Checked (ms)", "Traced (ms)"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        compare_engines(Path(scratch))
    time_traces()
