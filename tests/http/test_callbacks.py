"""Judge0's callbacks. Every URL here, refused ones too, is of a mock on loopback."""

import json
import queue
import signal
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from jobs import DOUBLE
from service import Daemon, wait_until


class Receiver(BaseHTTPRequestHandler):
    def do_PUT(self):
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        self.server.calls.put((self.path, self.headers["Content-Type"], body))
        self.server.answer(self)

    def reply(self, status, location="/"):
        self.send_response(status)
        self.send_header("Location", location)
        self.end_headers()

    def log_message(self, *_):
        pass


@contextmanager
def receiver(answer=lambda call: call.reply(200)):
    with ThreadingHTTPServer(("127.0.0.1", 0), Receiver) as server:
        server.calls, server.answer = queue.Queue(), answer
        server.host = f"127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield server
        finally:
            server.shutdown()


def submit(daemon, url, query=""):
    return daemon.post(
        f"/submissions{query}",
        {"source_code": DOUBLE, "language_id": 50, "stdin": "1", "callback_url": url},
    )


def test_the_result_is_put_in_base64():
    with receiver() as mock, Daemon("--callback-host", "127.0.0.1") as daemon:
        for query in ("", "?wait=true"):
            token = submit(daemon, f"http://{mock.host}/done?id=7", query).json["token"]
            stored = "/submissions/%s?base64_encoded=true" % token
            assert mock.calls.get(timeout=30) == (
                "/done?id=7",
                "application/json",
                daemon.get(stored).json,
            )


def test_a_dropped_connection_is_tried_three_times():
    with receiver(lambda call: None) as mock, Daemon("--callback-host", mock.host) as daemon:
        submit(daemon, f"http://{mock.host}/")
        wait_until(lambda: "a callback was given up" in daemon.log)
        assert mock.calls.qsize() == 3


def test_neither_redirects_nor_proxies_are_followed():
    with receiver() as other, receiver(
        lambda call: call.reply(307, f"http://{other.host}/")
    ) as mock:
        with Daemon(
            "--callback-host", mock.host, env={"http_proxy": f"http://{other.host}", "no_proxy": ""}
        ) as daemon:
            for _ in range(2):
                submit(daemon, f"http://{mock.host}/")
                mock.calls.get(timeout=30)
        assert mock.calls.empty() and other.calls.empty()


def test_a_callback_outlives_a_crash(tmp_path):
    release = threading.Event()
    with receiver(lambda call: release.wait(30)) as mock:
        flags = (
            "--callback-host",
            mock.host,
            "--database",
            tmp_path / "jobs.db",
            "--lease-seconds",
            1,
        )
        with Daemon(*flags) as daemon:
            submit(daemon, f"http://{mock.host}/")
            interrupted = mock.calls.get(timeout=30)
            daemon.stop(signal.SIGKILL)
        mock.answer = lambda call: call.reply(200)
        release.set()
        with Daemon(*flags):
            assert mock.calls.get(timeout=30) == interrupted


def test_only_listed_hosts_are_allowed():
    with receiver() as listed, receiver() as other, Daemon(
        "--callback-host", listed.host
    ) as daemon:
        for url in (
            f"http://{other.host}/",
            f"http://localhost:{listed.server_port}/",
            f"http://{listed.host}@{other.host}/",
            f"http://{other.host}#@{listed.host}/",
            f"http://{other.host}/{listed.host}",
            f"ftp://{listed.host}/",
            listed.host,
            f"http://{listed.host}/\r\nX-Injected: 1",
        ):
            reply = submit(daemon, url)
            assert (reply.status, list(reply.json)) == (422, ["callback_url"]), url
