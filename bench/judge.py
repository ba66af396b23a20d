"""Judging against gcc and bubblewrap, the durable queue's throughput, and cycles to a second."""

import json
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from os import cpu_count
from pathlib import Path
from statistics import median

from measure import ROOT, child_cpu_seconds, output_of, print_table, wall_seconds
from programs import MAKES_INPUT

from cluster import Postgres
from service import CLOCHE, Daemon, wait_until

SOURCE = """#include <stdio.h>
int main(void) {
    long count, value, sum = 0;
    scanf("%ld", &count);
    while (count-- && scanf("%ld", &value) == 1)
        sum += value;
    printf("%ld\\n", sum);
}"""
SANDBOX = [
    "bwrap",
    "--unshare-all",
    "--die-with-parent",
    "--ro-bind",
    "/usr",
    "/usr",
    "--symlink",
    "usr/bin",
    "/bin",
    "--symlink",
    "usr/lib",
    "/lib",
    "--symlink",
    "usr/lib64",
    "/lib64",
    "--tmpfs",
    "/tmp",
    "--chdir",
    "/box",
]
ROUNDS = 11
TESTS_IN_ALL, CLIENTS = 3200, 16


def make_tests(count: int) -> list[dict[str, str]]:
    lists = [range(first, first + 20) for first in range(count)]
    return [
        {
            "stdin": f"{len(values)}\n{' '.join(map(str, values))}\n",
            "expected_stdout": f"{sum(values)}\n",
        }
        for values in lists
    ]


def judge_natively(tests: list[dict[str, str]], at_once: int) -> None:
    with tempfile.TemporaryDirectory() as box:
        Path(box, "main.c").write_text(SOURCE)
        subprocess.run(
            [
                *SANDBOX[:-2],
                "--bind",
                box,
                "/box",
                *SANDBOX[-2:],
                "/usr/bin/gcc",
                "-O2",
                "-w",
                "main.c",
            ],
            check=True,
            env={"PATH": "/usr/bin"},
        )
        command = [*SANDBOX[:-2], "--ro-bind", box, "/box", *SANDBOX[-2:], "./a.out"]
        with ThreadPoolExecutor(at_once) as runners:
            outputs = runners.map(lambda test: output_of(command, test["stdin"].encode()), tests)
        assert [output.decode() for output in outputs] == [t["expected_stdout"] for t in tests]


def seconds_from_rest(action: Callable[[], None]) -> float:
    """The kernel goes on removing bubblewrap's namespaces after it has ended."""
    time.sleep(1)
    return wall_seconds(action)


def compare_judging() -> None:
    tests, cores = make_tests(100), cpu_count() or 1
    with Daemon("--quiet") as daemon:

        def judge() -> None:
            assert daemon.post("/judge", {"source": SOURCE, "tests": tests}).json["passed"] == 100

        ways = {
            "POST /judge": judge,
            "gcc, then bubblewrap, one test at a time": lambda: judge_natively(tests, 1),
            f"the same, {cores} tests at a time": lambda: judge_natively(tests, cores),
        }
        rounds = [[seconds_from_rest(way) for way in ways.values()] for _ in range(ROUNDS)]
    times = [median(column) for column in zip(*rounds)]
    print_table(
        "One submission, 100 small tests",
        ["", "ms", "times as long"],
        [(name, f"{1000 * took:.0f}", f"{took / times[0]:.1f}") for name, took in zip(ways, times)],
    )


def requests_a_second(daemon: Daemon, count: int, test_count: int, as_jobs: bool) -> float:
    """From the first request until the last result has been given, or stored."""
    body = json.dumps({"source": SOURCE, "tests": make_tests(test_count)}).encode()
    headers = {"Prefer": "respond-async"} if as_jobs else {}
    target = daemon.metric("cloche_jobs_finished_total") + (count if as_jobs else 0)

    def send(share: int) -> None:
        with closing(daemon.connect()) as connection:
            connection.connect()
            connection.sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            for _ in range(share):
                connection.request("POST", "/judge", body, headers)
                reply = json.load(connection.getresponse())
        if as_jobs:
            path = f"/jobs/{reply['id']}?wait=60"
            reply = wait_until(lambda: daemon.get(path).json["result"], 600)
        assert reply["passed"] == test_count

    def send_all() -> None:
        with ThreadPoolExecutor(CLIENTS) as clients:
            list(clients.map(send, [count // CLIENTS] * CLIENTS))
        wait_until(lambda: daemon.metric("cloche_jobs_finished_total") >= target, 600)

    return count / wall_seconds(send_all)


def database_bytes(daemon: Daemon) -> int:
    reply = daemon.get("/statistics?invalidate_cache=true", {"X-Auth-User": "bench"})
    return reply.json["database"]["size_in_bytes"]


def measure_queue(flags: list[str], test_count: int, as_jobs: bool) -> list[str]:
    count = TESTS_IN_ALL // test_count // CLIENTS * CLIENTS
    figures: list[float] = []

    def serve() -> None:
        with Daemon("--quiet", "--admin-token", "bench", *flags) as daemon:
            empty = database_bytes(daemon)
            figures.append(requests_a_second(daemon, count, test_count, as_jobs))
            figures.append(database_bytes(daemon) - empty)

    cpu_ms = 1000 * child_cpu_seconds(serve) / count
    return [f"{figures[0]:.0f}", f"{cpu_ms:.1f}", f"{figures[1] / count / 1000:.1f}"]


def measure_queues() -> None:
    rows = []
    with Postgres(waits_for_disk=True) as postgres:
        for tests in (1, 20):
            shared = ["--database", postgres.new_database()]
            rows.append(["none: the client waits", tests, *measure_queue([], tests, False)])
            rows.append(["SQLite", tests, *measure_queue([], tests, True)])
            rows.append(["PostgreSQL", tests, *measure_queue(shared, tests, True)])
    print_table(
        f"Submissions to /judge from {CLIENTS} clients, all on one machine",
        ["queue", "tests each", "a second", "cloche's CPU ms each", "database KB each"],
        rows,
    )


def measure_cycles() -> None:
    """For turning a time limit into cycles."""
    natively, here = [], []
    with tempfile.TemporaryDirectory() as folder:
        for source in sorted((ROOT / "bench/programs").glob("*.c")):
            if MAKES_INPUT in source.read_text():
                continue
            output_of(["gcc", "-O2", "-w", source, "-lm", "-o", f"{folder}/native"])
            seconds = child_cpu_seconds(lambda: output_of([f"{folder}/native"]))
            usage = json.loads(output_of([CLOCHE, "run", "--json", source]))["usage"]
            natively.append(usage["cycles"] / seconds / 1e9)
            here.append(usage["cycles"] / usage["cpu_ms"] / 1e6)
    print_table(
        f"Billions of cycles to a second of processor time, over {len(here)} programs",
        ["a second of", "least", "median", "most"],
        [
            (name, *(f"{pick(rates):.0f}" for pick in (min, median, max)))
            for name, rates in (("gcc -O2", natively), ("cloche", here))
        ],
    )


if __name__ == "__main__":
    compare_judging()
    measure_queues()
    measure_cycles()
