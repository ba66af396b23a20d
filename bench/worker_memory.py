"""The most memory that a worker holds while it runs a program that needs next to none."""

import time
from concurrent.futures import ThreadPoolExecutor

from jit_compile import STATEMENTS
from measure import print_table

from service import Daemon, process_status, wait_until


def endless_program(lines: int) -> str:
    """The JIT compiles the lines, though they never run."""
    body = "\n".join(STATEMENTS[n % len(STATEMENTS)].format(n=n + 2) for n in range(lines))
    return f"""#include <stdio.h>
        int a[64];
        int main(int x, char **words) {{
            int y = puts("start");
            if (x > 9) {{ {body} }}
            for (volatile int i = x;; i = y);
        }}"""


def mebibytes(status: dict[str, str], field: str) -> float:
    return int(status[field].split()[0]) / 1024


def measure(request: dict[str, object]) -> list[str]:
    limits = {"limits": {"time_ms": 1000, "cycles": 10**11}}
    with Daemon(
        "--quiet", "--max-cycles", str(10**11)
    ) as daemon, ThreadPoolExecutor() as clients:
        wait_until(lambda: daemon.metric("cloche_workers_ready"))
        reply = clients.submit(daemon.post, "/run", request | limits)
        time.sleep(0.5)
        workers = [process_status(pid) for pid in daemon.descendants("worker")]
        (running,) = (status for status in workers if status["State"].startswith("R"))
        assert reply.result().json["status"] == "time_limit", reply.result().json
        (zygote,) = map(process_status, daemon.descendants("zygote"))
    peak = mebibytes(running, "VmHWM")
    return [f"{peak - mebibytes(zygote, 'RssAnon'):.1f}", f"{peak:.1f}"]


def main() -> None:
    ways: dict[str, dict[str, object]] = {
        "interpreted": {"engine": "interpreter"},
        "checked": {"check": True},
        "on the JIT": {"engine": "jit"},
    }
    print_table(
        "A worker's peak of resident memory",
        ["", "Its own, MiB", "With the pages that all share"],
        [
            [f"{lines} lines, {way}", *measure({"source": endless_program(lines), **options})]
            for lines in (100, 500)
            for way, options in ways.items()
        ],
    )


if __name__ == "__main__":
    main()
