"""The programs in programs/: a whole request against the bare run of gcc -O2's binary.

tcc's binary and our interpreter are timed beside them. Names on the command line pick programs.
"""

import json
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from measure import BUILD, ROOT, output_of, print_table, wall_seconds
from service import Daemon

DIRECT = BUILD / "tests/tools/direct"
ROUNDS = 3
# A program with this in its head comment makes its own input.
MAKES_INPUT = "With an argument, prints its input."


@dataclass
class Timing:
    name: str
    cycles: int
    gcc: float
    request: float
    tcc: float | None
    interpreter: float


def checked_seconds(action: Callable[[], bytes], expected: bytes) -> float:
    outputs: list[bytes] = []
    seconds = wall_seconds(lambda: outputs.append(action()))
    if outputs[0] != expected:
        raise SystemExit("the output differs from that of gcc's binary")
    return seconds


def request_seconds(daemon: Daemon, body: bytes, expected: bytes) -> tuple[float, int]:
    """From sending the request to having all of the reply; and the cycles."""
    replies = []
    headers = {"Content-Type": "application/json"}
    seconds = wall_seconds(lambda: replies.append(daemon.post("/run", body, headers)))
    result = replies[0].json
    if result.get("status") != "exited" or result["stdout"].encode() != expected:
        raise SystemExit(f"the request did not give gcc's output: {replies[0].text[:300]}")
    return seconds, result["usage"]["cycles"]


def time_program(daemon: Daemon, source: Path, folder: Path) -> Timing:
    text, by_gcc, by_tcc = source.read_text(), folder / "gcc", folder / "tcc"
    output_of(["gcc", "-O2", "-w", source, "-o", by_gcc, "-lm"])
    # tcc has no __int128 and few of gcc's builtins.
    has_tcc = not subprocess.run(
        ["tcc", source, "-o", by_tcc, "-lm"], capture_output=True
    ).returncode
    stdin = output_of([by_gcc, "input"]) if MAKES_INPUT in text else b""
    expected = output_of([by_gcc], stdin)
    body = json.dumps({"source": text, "stdin": stdin.decode()}).encode()

    def seconds(*command: object) -> float:
        return checked_seconds(lambda: output_of(command, stdin), expected)

    # In turns, so that a slow moment of the machine falls on all of them alike.
    rounds = [
        (
            seconds(by_gcc),
            request_seconds(daemon, body, expected),
            seconds(by_tcc) if has_tcc else 0,
        )
        for _ in range(ROUNDS)
    ]
    gcc, (request, cycles), tcc = (min(column) for column in zip(*rounds))
    interpreter = seconds(DIRECT, "--engine=interpreter", source)
    return Timing(source.stem, cycles, gcc, request, tcc or None, interpreter)


def ratios(timing: Timing) -> list[float | None]:
    times = (timing.request, timing.tcc, timing.interpreter)
    return [seconds and seconds / timing.gcc for seconds in times]


def shown(ratio: float | None) -> str:
    return f"{ratio:.2f}×" if ratio else "–"


def main(names: list[str]) -> None:
    sources = sorted((ROOT / "bench/programs").glob("*.c"))
    with Daemon() as daemon, tempfile.TemporaryDirectory() as folder:
        timings = [
            time_program(daemon, source, Path(folder))
            for source in sources
            if not names or source.stem in names
        ]
    rows = [
        [t.name, f"{t.gcc * 1000:.0f}", *map(shown, ratios(t)), f"{t.cycles / t.request / 1e9:.1f}"]
        for t in timings
    ]
    columns = [[ratio for ratio in column if ratio] for column in zip(*map(ratios, timings))]
    rates = [t.cycles / t.request / 1e9 for t in timings]
    for title, of_ratios, of_rates in [
        ("geometric mean", statistics.geometric_mean, statistics.geometric_mean),
        ("worst", max, min),
    ]:
        summary = [shown(of_ratios(column) if column else None) for column in columns]
        rows.append([f"**{title}**", "", *summary, f"{of_rates(rates):.1f}"])
    print_table(
        "Programs: time against gcc -O2's binary",
        ["Program", "gcc -O2, ms", "whole request", "tcc", "interpreter", "10⁹ cycles a second"],
        rows,
    )


if __name__ == "__main__":
    main(sys.argv[1:])
