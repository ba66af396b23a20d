"""PostgreSQL and HAProxy of the tests' own, on loopback, as root or as an ordinary user."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
from pathlib import Path

from service import ROOT, Daemon, wait_until


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Postgres:
    """A new, empty server. It refuses to run as root, so root runs it as `nobody`."""

    def __init__(self, waits_for_disk=False):
        # Only the server is ever crashed here, not the machine, so only a benchmark has to wait.
        self.fsync = f"--fsync={waits_for_disk}"
        self.programs = max(
            Path("/usr/lib/postgresql").glob("*/bin"), key=lambda path: int(path.parent.name)
        )
        self.folder = tempfile.TemporaryDirectory(dir="/tmp")
        self.popen = {"cwd": self.folder.name, "stdin": subprocess.DEVNULL}
        if os.geteuid() == 0:
            shutil.chown(self.folder.name, "nobody")
            self.popen["user"] = "nobody"
        self.port = free_port()
        self.database_count = 0
        subprocess.run(
            [
                self.programs / "initdb",
                "--no-sync",
                "--auth=trust",
                "--no-locale",
                "--username=cloche",
                "data",
            ],
            check=True,
            stdout=subprocess.DEVNULL,
            **self.popen,
        )
        self.start()

    def start(self):
        self.process = subprocess.Popen(
            [
                self.programs / "postgres",
                "-D",
                "data",
                "-h",
                "127.0.0.1",
                "-p",
                str(self.port),
                "-k",
                "",
                self.fsync,
            ],
            stderr=subprocess.DEVNULL,
            **self.popen,
        )
        wait_until(self._is_ready)

    def _is_ready(self):
        assert self.process.poll() is None, "PostgreSQL did not start"
        return (
            subprocess.run(
                [self.programs / "pg_isready", "-q", "-d", self.url("postgres")], check=False
            ).returncode
            == 0
        )

    def crash(self):
        """An immediate shutdown: no checkpoint is written, so the next start has to recover."""
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait(60)

    def url(self, name):
        return f"postgresql://cloche@127.0.0.1:{self.port}/{name}"

    def query(self, url, sql):
        return subprocess.run(
            [self.programs / "psql", "-XAtq", url, "-c", sql],
            check=True,
            capture_output=True,
            text=True,
        ).stdout.strip()

    def new_database(self):
        self.database_count += 1
        name = f"jobs{self.database_count}"
        self.query(self.url("postgres"), f"CREATE DATABASE {name}")
        return self.url(name)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.crash()
        self.folder.cleanup()


class Balancer:
    """HAProxy with the shipped configuration. It takes requests as a Daemon does."""

    tls = None
    inspectors = ()  # HAProxy has error pages of its own
    connect, request, get, post = Daemon.connect, Daemon.request, Daemon.get, Daemon.post

    def __init__(self, first, second):
        with socket.create_server(("127.0.0.1", 0)) as listener:
            self.port = listener.getsockname()[1]
            self.process = subprocess.Popen(
                [
                    shutil.which("haproxy") or "/usr/sbin/haproxy",
                    "-db",
                    "-n",
                    "200",
                    "-f",
                    ROOT / "docker/haproxy.cfg",
                ],
                env={
                    "BALANCER_BIND": f"fd@{listener.fileno()}",
                    "REPLICA_1": f"127.0.0.1:{first.port}",
                    "REPLICA_2": f"127.0.0.1:{second.port}",
                },
                pass_fds=[listener.fileno()],
                stdout=subprocess.DEVNULL,
            )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
