"""Memory at rest, 2,000 connections, verdicts under overload, and a long mix of requests.

REQUESTS=500000 makes the mix a soak test."""

import asyncio
import itertools
import json
import os
import re
import resource
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from measure import print_table
from service import Daemon, wait_until

Json = dict[str, Any]
REQUESTS = int(os.environ.get("REQUESTS", 20_000))
CONNECTIONS = 2000
MIB = 1 << 20


class Client:
    """One kept connection."""

    async def open(self, port: int) -> "Client":
        self.reader, self.writer = await asyncio.open_connection("127.0.0.1", port)
        return self

    async def post(self, fields: Json, path: str = "/run") -> Json:
        body = json.dumps(fields).encode()
        head = f"POST {path} HTTP/1.1\r\nHost: bench\r\nContent-Length: {len(body)}\r\n\r\n"
        self.writer.write(head.encode() + body)
        found = re.search(rb"Content-Length: (\d+)", await self.reader.readuntil(b"\r\n\r\n"))
        assert found
        return json.loads(await self.reader.readexactly(int(found[1])))


def program(body: str) -> str:
    return f"#include <stdio.h>\n#include <stdlib.h>\nint main(void) {{ {body} }}"


def memory_bytes(pid: int, field: str) -> int:
    """A worker's proportional share can only be read by root; others get its resident size."""
    try:
        text = Path(f"/proc/{pid}/smaps_rollup").read_text()
    except PermissionError:
        text, field = Path(f"/proc/{pid}/status").read_text(), "VmRSS"
    found = re.search(rf"^{field}:\s+(\d+) kB", text, re.M)
    return int(found[1]) * 1024 if found else 0


def at_rest(daemon: Daemon, label: str) -> list[object]:
    wait_until(lambda: daemon.metric("cloche_workers_ready"))
    time.sleep(1)
    family = [daemon.process.pid, *daemon.descendants()]
    shares = [
        memory_bytes(daemon.process.pid, "Rss"),
        sum(memory_bytes(pid, "Rss") for pid in family),
        sum(memory_bytes(pid, "Pss") for pid in family),
    ]
    descriptors = len(os.listdir(f"/proc/{daemon.process.pid}/fd"))
    return [label, *(f"{size / MIB:.1f}" for size in shares), descriptors, len(family)]


def mixed_request(number: int) -> tuple[str, Json, Json]:
    """The path, the request, and members that its reply has to have."""
    plain = {"source": program(f'printf("%d", {number});')}
    output = {"stdout": str(number)}
    endless = {"source": program("for (;;);"), "limits": {"cycles": 10_000}}
    kinds: list[tuple[str, Json, Json]] = [
        ("/run", plain, output),
        ("/run", plain | {"engine": "jit"}, output),
        ("/run", plain | {"trace": True, "listing": True, "profile": True}, output),
        ("/run", plain | {"stdin": "x" * 20_000, "check": True}, output),
        (
            "/run",
            {"source": f"int main(void) {{ return x{number}; }}"},
            {"status": "compile_error"},
        ),
        ("/run", {"source": program("return *(int *)0;")}, {"status": "runtime_error"}),
        ("/run", endless, {"status": "cycle_limit"}),
        ("/run", plain | {"stdni": ""}, {"status": 400}),
        ("/nowhere", plain, {"status": 404}),
        ("/judge", plain | {"tests": [{"expected_stdout": str(number)}]}, {"verdict": "accepted"}),
    ]
    return kinds[number % len(kinds)]


async def send_mix(port: int, count: int) -> None:
    numbers = iter(range(count))

    async def converse() -> None:
        while batch := list(itertools.islice(numbers, 100)):
            client = await Client().open(port)
            for path, fields, expected in map(mixed_request, batch):
                reply = await client.post(fields, path)
                assert reply.items() >= expected.items(), reply
            client.writer.close()

    await asyncio.gather(*(converse() for _ in range(32)))


async def send_at_once(port: int, requests: list[Json]) -> list[Json]:
    clients = [await Client().open(port) for _ in requests]
    replies = await asyncio.gather(*map(Client.post, clients, requests))
    for client in clients:
        client.writer.close()
    return replies


def crowd(daemon: Daemon) -> list[object]:
    requests = [{"source": program(f'printf("%d", {number});')} for number in range(CONNECTIONS)]
    start = time.perf_counter()
    replies = asyncio.run(send_at_once(daemon.port, requests))
    seconds = time.perf_counter() - start
    right = sum(reply.get("stdout") == str(number) for number, reply in enumerate(replies))
    assert right == CONNECTIONS
    return [f"{CONNECTIONS:,} connections at once", CONNECTIONS, right, f"{seconds:.1f}"]


def overload(daemon: Daemon) -> list[object]:
    """Programs that just meet and just miss their cycle limit, alone and in a crowd."""
    source = program("unsigned h = 1; for (int i = 0; i < 3000000; i++) h += h / 7 + i; return h;")
    needed = daemon.run(source)["usage"]["cycles"]
    pair = [{"source": source, "limits": {"cycles": limit}} for limit in (needed, needed - 1)]

    def verdict(reply: Json) -> tuple[object, ...]:
        return reply["status"], reply["exit_code"], reply["usage"]["cycles"]

    idle = [verdict(daemon.post("/run", request).json) for request in pair]
    assert [status for status, *_ in idle] == ["exited", "cycle_limit"]
    start = time.perf_counter()
    loaded = list(map(verdict, asyncio.run(send_at_once(daemon.port, pair * 200))))
    seconds = time.perf_counter() - start
    same = sum(one == other for one, other in zip(loaded, itertools.cycle(idle)))
    assert same == len(loaded)
    return ["Verdict and cycles as when idle", len(loaded), same, f"{seconds:.1f}"]


def rests_between_mixes(daemon: Daemon) -> Iterator[list[object]]:
    for tenth in range(1, 11):
        asyncio.run(send_mix(daemon.port, REQUESTS // 10))
        yield at_rest(daemon, f"After {REQUESTS // 10 * tenth:,} mixed requests")


def main() -> None:
    most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    with Daemon("--quiet") as daemon:
        rests = [at_rest(daemon, "Just started")]
        loads = [crowd(daemon), overload(daemon)]
        print_table("Overload", ["", "Requests", "Right", "Seconds"], loads)
        rests.append(at_rest(daemon, "After the overload"))
        columns = ["", "Daemon MiB", "All RSS MiB", "All PSS MiB", "Descriptors", "Processes"]
        print_table(
            "The service at rest", columns, itertools.chain(rests, rests_between_mixes(daemon))
        )


if __name__ == "__main__":
    main()
