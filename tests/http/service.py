"""Starts the real daemon on a free loopback port and talks to it."""

import http.client
import json
import os
import re
import signal
import ssl
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("CLOCHE_TEST_BUILD", "build")
CLOCHE = BUILD / "cloche"
PROC = Path("/proc")


def wait_until(condition, seconds=30):
    """Returns the condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.01)
    return value


def process_status(pid):
    """The fields of /proc/PID/status; none once the process has ended."""
    try:
        lines = (PROC / str(pid) / "status").read_text().splitlines()
    except OSError:
        return {}
    status = {name: value.strip() for name, _, value in (line.partition(":") for line in lines)}
    return {} if status["State"][0] in "ZX" else status


def clean_environment(**variables):
    kept = {name: value for name, value in os.environ.items() if not name.startswith("CLOCHE_")}
    return kept | variables


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)

    @property
    def text(self):
        return self.body.decode()


class Daemon:
    """`cloche serve FLAG...`, as a context manager. Other keywords go to Popen."""

    # Called with the method, the path and the reply of every request.
    inspectors = []

    def __init__(self, *flags, env=None, program=CLOCHE, **popen):
        self.folder = tempfile.TemporaryDirectory()
        self.log_path = Path(self.folder.name, "log")
        environment = clean_environment(XDG_STATE_HOME=self.folder.name, CLOCHE_PORT="0")
        with self.log_path.open("wb") as log:
            self.process = subprocess.Popen(
                [program, "serve", *map(str, flags)],
                env=environment | (env or {}),
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                **popen,
            )
        self.url = wait_until(self._announced_url)
        self.port = int(self.url.rsplit(":", 1)[1])
        self.tls = ssl.create_default_context() if self.url.startswith("https") else None

    def _announced_url(self):
        assert self.process.poll() is None, f"the daemon did not start:\n{self.log}"
        found = re.search(r"listening on (https?://\S+:\d+)", self.log)
        return found and found[1]

    @property
    def log(self):
        return self.log_path.read_text()

    def connect(self):
        if self.tls:
            return http.client.HTTPSConnection(
                "127.0.0.1", self.port, timeout=120, context=self.tls
            )
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)

    def request(self, method, path, body=None, headers=None):
        """A dict or list is sent as JSON; text and bytes are sent as they are."""
        headers = dict(headers or {})
        if isinstance(body, (dict, list)):
            body = json.dumps(body)
            headers.setdefault("Content-Type", "application/json")
        if isinstance(body, str):
            body = body.encode()
        connection = self.connect()
        try:
            connection.request(method, path, body, headers)
            response = connection.getresponse()
            reply = Reply(response.status, response.headers, response.read())
        finally:
            connection.close()
        for inspect in self.inspectors:
            inspect(method, path, reply)
        return reply

    def get(self, path, headers=None):
        return self.request("GET", path, None, headers)

    def post(self, path, body, headers=None):
        return self.request("POST", path, body, headers)

    def run(self, source, **fields):
        """The result of a /run that has to be attempted."""
        reply = self.post("/run", {"source": source, **fields})
        assert reply.status == 200, reply.text
        return reply.json

    def metric(self, name):
        found = re.search(rf"^{re.escape(name)} (\S+)$", self.get("/metrics").text, re.M)
        return float(found[1]) if found else 0

    def descendants(self, name=""):
        """The pids of the processes under the daemon, or of those with this name."""
        processes = [(int(path.name), process_status(path.name)) for path in PROC.glob("[0-9]*")]
        found = [self.process.pid]
        for parent in found:
            found += [pid for pid, status in processes if status.get("PPid") == str(parent)]
        names = {pid: status.get("Name", "") for pid, status in processes}
        return [pid for pid in found[1:] if name in names[pid]]

    def stop(self, how=signal.SIGTERM):
        """Returns the exit code."""
        self.process.send_signal(how)
        try:
            return self.process.wait(60)
        finally:
            self.process.kill()

    def __enter__(self):
        return self

    def __exit__(self, kind, *_):
        was_stopped = self.process.returncode is not None
        code = self.stop(signal.SIGKILL if kind else signal.SIGTERM)
        log = self.log
        self.folder.cleanup()
        assert kind or was_stopped or code == 0, f"the daemon ended with {code}:\n{log[-4000:]}"
