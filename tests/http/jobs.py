"""Submitting jobs and collecting their results."""

import http.client
import threading
import zlib
from concurrent.futures import ThreadPoolExecutor

from service import wait_until

ASYNC = {"Prefer": "respond-async"}
DOUBLE = '#include <stdio.h>\nint main(void) { long n; scanf("%ld", &n); printf("%ld\\n", 2 * n); }'
CAT = "#include <stdio.h>\nint main(void) { for (int c; (c = getchar()) != EOF;) putchar(c); }"
DIGEST = """#include <stdio.h>
int main(void) {
    unsigned char block[4096];
    unsigned low = 1, high = 0;
    for (size_t size; (size = fread(block, 1, sizeof block, stdin)); low %= 65521, high %= 65521) {
        for (size_t i = 0; i < size; i++)
            high += low += block[i];
        fwrite(block, 1, size / 256, stdout);
    }
    printf("%u", high << 16 | low);
}"""
ENDLESS = {"source": "int main(void) { for (;;); }", "limits": {"cycles": 2e11, "time_ms": 120000}}


def digest_of(data):
    """What DIGEST prints: the start of each block, then the Adler-32 of it all."""
    blocks = (data[at : at + 4096] for at in range(0, len(data), 4096))
    return b"".join(block[: len(block) // 256] for block in blocks) + b"%d" % zlib.adler32(data)


def submit(service, body, path="/run"):
    reply = service.post(path, body, ASYNC)
    assert reply.status == 202, reply.text
    return reply.json["id"]


def state_of(service, job):
    return service.get(f"/jobs/{job}").json["state"]


def result_of(service, job):
    def look():
        reply = service.get(f"/jobs/{job}?wait=20")
        assert reply.status in (200, 503), reply.text
        return reply.status == 200 and reply.json["result"]

    return wait_until(look, 120)


def doubling(number):
    return {"source": DOUBLE, "stdin": str(number)}


def burst(service, numbers, midway):
    """Submits a job for each number, and calls `midway` once half of them are acknowledged,
    while the other clients go on. Returns the acknowledged ones as {id: number}."""
    acknowledged, lock = {}, threading.Lock()

    def send(number):
        try:
            reply = service.post("/run", doubling(number), ASYNC)
        except (OSError, http.client.HTTPException):
            return
        assert reply.status in (202, 502, 503), reply.text
        if reply.status == 202:
            with lock:
                acknowledged[reply.json["id"]] = number
                is_midway = len(acknowledged) == len(numbers) // 2
            if is_midway:
                midway()

    with ThreadPoolExecutor(16) as clients:
        list(clients.map(send, numbers))
    assert len(acknowledged) >= len(numbers) // 2
    return acknowledged


def assert_all_doubled(service, acknowledged):
    for job, number in acknowledged.items():
        assert result_of(service, job)["stdout"] == f"{2 * number}\n"
