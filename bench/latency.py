"""One small program after another, and many at once, against gcc in a jail and `tcc -run`.

Every request has new text and its answer is checked."""

import itertools
import json
import os
import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from measure import ROOT, output_of, print_table, wall_seconds
from service import Daemon

SOURCE = """#include <stdio.h>
int main(void) {
    int a, b;
    scanf("%d %d", &a, &b);
    printf("%d\\n", a + b + NUMBER);
    return 0;
}
"""
JAIL = """bwrap --unshare-all --die-with-parent --ro-bind /usr /usr --ro-bind /etc /etc
    --symlink usr/bin /bin --symlink usr/lib /lib --symlink usr/lib64 /lib64 --tmpfs /tmp
    --chdir /work --bind""".split()
ROUNDS = 20
SUSTAINED_SECONDS = 10

# Takes the source and returns the program's output for the input "1 2".
Runner = Callable[[str], str]
numbers = itertools.count(1)


def run_jailed_gcc(source: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "main.c").write_text(source)
        output_of([*JAIL, folder, "/work", "gcc", "-O2", "-w", "main.c", "-o", "main"])
        return output_of([*JAIL, folder, "/work", "./main"], b"1 2").decode()


def run_tcc(source: str) -> str:
    with tempfile.NamedTemporaryFile("w", suffix=".c") as file:
        file.write(source)
        file.flush()
        return output_of(["tcc", "-run", file.name], b"1 2").decode()


def over_http(daemon: Daemon, keeps_connection: bool) -> Runner:
    connection = daemon.connect()

    def run(source: str) -> str:
        connection.request("POST", "/run", json.dumps({"source": source, "stdin": "1 2"}).encode())
        output = json.loads(connection.getresponse().read())["stdout"]
        if not keeps_connection:
            connection.close()
        return output

    return run


def timed(run: Runner) -> float:
    number = next(numbers)
    source = SOURCE.replace("NUMBER", str(number))
    start = time.perf_counter()
    output = run(source)
    seconds = time.perf_counter() - start
    assert output == f"{number + 3}\n", output
    return seconds


def report_latency(daemon: Daemon) -> None:
    # The name, the runner, its runs in a round, and the pause before each.
    contenders = [
        ("gcc -O2 and its binary, in bubblewrap", run_jailed_gcc, 2, 0.0),
        ("tcc -run, with no sandbox", run_tcc, 5, 0.0),
        ("cloche, 10 ms between requests", over_http(daemon, True), 20, 0.01),
        ("cloche, back to back", over_http(daemon, True), 50, 0.0),
        ("cloche, back to back on new connections", over_http(daemon, False), 50, 0.0),
    ]
    samples: dict[str, list[float]] = {name: [] for name, *_ in contenders}
    for _ in range(ROUNDS):
        for name, run, count, pause in contenders:
            for _ in range(count):
                time.sleep(pause)
                samples[name].append(timed(run) * 1000)
    gcc = statistics.median(samples[contenders[0][0]])
    rows = []
    for name, times in samples.items():
        median, slow = statistics.median(times), statistics.quantiles(times, n=20)[-1]
        rows.append([name, f"{median:.2f}", f"{slow:.2f}", f"{gcc / median:.0f}×"])
    print_table("A small program", ["", "Median ms", "95% ms", "Against gcc"], rows)


def jailed_gcc_rate() -> float:
    processors = len(os.sched_getaffinity(0))
    count = 40 * processors
    with ThreadPoolExecutor(2 * processors) as threads:
        return count / wall_seconds(lambda: list(threads.map(timed, [run_jailed_gcc] * count)))


def cloche_rate(daemon: Daemon) -> float:
    script = ROOT / "bench" / "sustained.lua"
    command = ["wrk", "-t1", "-c64", f"-d{SUSTAINED_SECONDS}", "--timeout=30", "-s", script]
    report = subprocess.check_output([*command, daemon.url], text=True)
    found = re.search(r"right (\d+) wrong 0 failed 0 seconds (\S+)", report)
    assert found, report
    return int(found[1]) / float(found[2])


def report_rate(daemon: Daemon) -> None:
    gcc, cloche = jailed_gcc_rate(), cloche_rate(daemon)
    rows = [
        ["gcc -O2 and its binary, in bubblewrap", f"{gcc:.1f}", "1×"],
        ["cloche, wrk with 64 connections", f"{cloche:.0f}", f"{cloche / gcc:.0f}×"],
    ]
    print_table("Small programs, sustained", ["", "Runs a second", "Against gcc"], rows)


def main() -> None:
    with Daemon() as daemon:
        report_latency(daemon)
        report_rate(daemon)


if __name__ == "__main__":
    main()
