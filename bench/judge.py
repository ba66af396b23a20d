"""Judging against gcc and bubblewrap, and the throughput of the durable queue."""

import json
import socket
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from os import cpu_count
from pathlib import Path
from statistics import median

from measure import output_of, print_table, wall_seconds

from cluster import Postgres
from service import Daemon, wait_until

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
ROUNDS = 7
JOBS, CLIENTS = 4000, 16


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
        rounds = [[wall_seconds(way) for way in ways.values()] for _ in range(ROUNDS)]
    times = [median(column) for column in zip(*rounds)]
    print_table(
        "One submission, 100 small tests",
        ["", "ms", "times as long"],
        [(name, f"{1000 * time:.0f}", f"{time / times[0]:.1f}") for name, time in zip(ways, times)],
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
            reply = daemon.get(f"/jobs/{reply['id']}?wait=60").json["result"]
        assert reply["passed"] == test_count

    def send_all() -> None:
        with ThreadPoolExecutor(CLIENTS) as clients:
            list(clients.map(send, [count // CLIENTS] * CLIENTS))
        wait_until(lambda: daemon.metric("cloche_jobs_finished_total") >= target, 600)

    return count / wall_seconds(send_all)


def measure_queues() -> None:
    rows = []
    with Postgres(waits_for_disk=True) as postgres:
        for name, flags, as_jobs in [
            ("no queue: the client waits", [], False),
            ("SQLite", [], True),
            ("PostgreSQL", ["--database", postgres.new_database()], True),
        ]:
            with Daemon("--quiet", *flags) as daemon:
                one = requests_a_second(daemon, JOBS, 1, as_jobs)
                twenty = requests_a_second(daemon, JOBS // 5, 20, as_jobs)
                size = daemon.get("/statistics").json["database"]["size_in_bytes"]
            rows.append((name, f"{one:.0f}", f"{twenty:.0f}", f"{size / 1e6:.0f}" if size else ""))
    print_table(
        f"Submissions a second from {CLIENTS} clients, all on one machine",
        ["", "1 test each", "20 tests each", "MB stored"],
        rows,
    )


if __name__ == "__main__":
    compare_judging()
    measure_queues()
