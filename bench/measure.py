"""What the benchmarks share: where the build is, timing, and Markdown tables."""

import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / os.environ.get("CLOCHE_TEST_BUILD", "build")

# Lets a benchmark start the daemon as the HTTP tests do: `from service import Daemon`.
sys.path.append(str(ROOT / "tests" / "http"))


def wall_seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def child_cpu_seconds(action: Callable[[], object]) -> float:
    """The CPU time of the processes that `action` starts and waits for."""

    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    action()
    return used() - before


def output_of(command: Sequence[object], stdin: bytes = b"") -> bytes:
    """Runs a command, which has to succeed, and returns its standard output."""
    words = [str(word) for word in command]
    return subprocess.run(words, input=stdin, stdout=subprocess.PIPE, check=True).stdout


def print_table(title: str, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """The first column is set to the left and the others to the right."""
    print(f"\n## {title}\n")
    print("| " + " | ".join(columns) + " |")
    print("|---|" + "--:|" * (len(columns) - 1))
    for row in rows:
        print("| " + " | ".join(str(cell) for cell in row) + " |", flush=True)
