"""Queues, memory, slow clients, departed clients and stopping."""

import json
import signal
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest
from mounts import launcher_with_own_mounts
from samples import CAT, SPIN, SUM, THREE, result_of, start_endless_run, start_run
from service import BUILD, ROOT, Daemon, wait_until


def wait_for_metric(daemon, name, value):
    wait_until(lambda: daemon.metric(name) == value)


def test_a_slow_run_does_not_block_a_quick_one():
    with Daemon("--workers", 2) as daemon:
        slow = start_endless_run(daemon)
        wait_for_metric(daemon, "cloche_workers_busy", 1)
        assert daemon.run(THREE)["exit_code"] == 3
        assert daemon.metric("cloche_workers_busy") == 1
        slow.close()


def test_a_full_queue_refuses_while_health_answers_and_leaving_cancels():
    with Daemon("--workers", 1, "--queue", 2) as daemon:
        running = start_endless_run(daemon)
        wait_for_metric(daemon, "cloche_workers_busy", 1)
        impatient, patient = start_endless_run(daemon), start_run(daemon, THREE)
        wait_for_metric(daemon, "cloche_queue_depth", 2)
        refused = daemon.post("/run", THREE)
        assert (refused.status, refused.headers["Retry-After"]) == (503, "1")
        assert daemon.get("/health").json == {"status": "ok"}
        impatient.close()
        running.close()
        assert result_of(patient)["exit_code"] == 3
        wait_for_metric(daemon, "cloche_runs_cancelled_total", 2)
        wait_for_metric(daemon, "cloche_workers_busy", 0)


def test_a_crowd_gets_its_own_answers_and_the_same_cycles(daemon):
    alone = daemon.run(SUM, stdin="1000 1000")["usage"]["cycles"]
    connections = [start_run(daemon, SUM, stdin=f"1000 {1000 + n}") for n in range(300)]
    results = [result_of(connection) for connection in connections]
    assert [result["stdout"] for result in results] == [f"{2000 + n}\n" for n in range(300)]
    assert {result["usage"]["cycles"] for result in results} == {alone}


def test_runs_that_outgrow_the_memory_together_take_turns():
    source = """#include <string.h>
    char big[40 << 20];
    int main(void) { memset(big, 1, sizeof big); for (;;) big[0]++; }"""
    with Daemon("--workers", 2, "--memory", "70M") as daemon:
        limits = {"time_ms": 500, "cycles": 2e11}
        pair = [start_run(daemon, source, limits=limits) for _ in range(2)]
        assert [result_of(connection)["status"] for connection in pair] == ["time_limit"] * 2
        assert daemon.metric("cloche_runs_evicted_total") >= 1
        assert "/proc hides" not in daemon.log


def test_runs_take_turns_where_their_memory_cannot_be_read(tmp_path):
    launcher = launcher_with_own_mounts(tmp_path, "mount -t tmpfs nothing /proc")
    flags = ("--workers", 2, "--memory", "70M", "--worker-path", BUILD / "cloche-worker")
    with Daemon(*flags, program=launcher) as daemon:
        assert "/proc hides the workers' memory" in daemon.log
        first = start_endless_run(daemon)
        wait_for_metric(daemon, "cloche_workers_busy", 1)
        second = start_run(daemon, THREE)
        wait_for_metric(daemon, "cloche_queue_depth", 1)
        first.close()
        assert result_of(second)["exit_code"] == 3
        # On a proper exit, the sanitized daemon would need /proc to look for leaks.
        daemon.stop(signal.SIGKILL)


def test_the_systemd_unit_lets_the_daemon_see_its_workers():
    unit = (ROOT / "packaging/debian/cloche.service").read_text().splitlines()
    assert "DynamicUser=yes" in unit
    assert not [line for line in unit if line.startswith("ProtectProc=")]


def test_large_bodies_are_bounded_and_small_ones_still_served():
    with Daemon("--request-memory", "5M") as daemon:
        body = json.dumps({"source": CAT, "stdin": "x" * (2 << 20)}).encode()
        hog = daemon.connect()
        hog.request("POST", "/run", body[:-1], {"Content-Length": len(body)})
        wait_for_metric(daemon, "cloche_http_held_bytes", 2 * (len(body) - 1))
        assert daemon.post("/run", body).status == 503
        assert daemon.run(THREE)["exit_code"] == 3
        hog.send(body[-1:])
        assert len(result_of(hog)["stdout"]) == 2 << 20
        wait_for_metric(daemon, "cloche_http_held_bytes", 0)


def test_an_upload_that_is_broken_off_is_released():
    with Daemon("--idle-seconds", 600, "--request-seconds", 600) as daemon:
        # So that the daemon finds the data and the hang-up at the same moment.
        daemon.process.send_signal(signal.SIGSTOP)
        with socket.create_connection(("127.0.0.1", daemon.port)) as connection:
            connection.sendall(b"POST /run HTTP/1.1\r\nHost: x\r\nContent-Length: 99\r\n\r\nint")
        daemon.process.send_signal(signal.SIGCONT)
        wait_for_metric(daemon, 'cloche_http_requests_total{route="/run",code="499"}', 1)
        assert daemon.metric("cloche_http_held_bytes") == 0


def is_cut_off(port, opening, drip):
    with socket.create_connection(("127.0.0.1", port), 0.2) as connection:
        connection.sendall(opening)
        for _ in range(150):
            try:
                connection.sendall(drip)
                if not connection.recv(4096):
                    return True
            except TimeoutError:
                continue
            except ConnectionError:
                return True
    return False


def test_idle_and_trickling_clients_are_cut_off_but_waiting_ones_are_not():
    clients = [
        (b"", b""),
        (b"GET /health HTTP/1.1\r\nHost: x\r\n\r\n", b""),
        (b"GET /health HTTP/1.1\r\nHost: ", b"x"),
        (b"POST /run HTTP/1.1\r\nHost: x\r\nContent-Length: 9999\r\n\r\n", b"x"),
    ]
    with Daemon("--idle-seconds", 1, "--request-seconds", 1, "--workers", 1) as daemon:
        running = start_endless_run(daemon)
        wait_for_metric(daemon, "cloche_workers_busy", 1)
        waiting = start_run(daemon, THREE)
        with ThreadPoolExecutor(len(clients)) as threads:
            assert all(threads.map(lambda client: is_cut_off(daemon.port, *client), clients))
        running.close()
        assert result_of(waiting)["exit_code"] == 3


def test_sigterm_finishes_what_was_accepted():
    with Daemon("--workers", 1) as daemon:
        running = start_run(daemon, SPIN, engine="interpreter", limits={"time_ms": 500})
        wait_until(lambda: daemon.metric("cloche_workers_busy") or '"time_limit"' in daemon.log)
        assert daemon.stop() == 0
        assert result_of(running)["stdout"] == "spinning\n"


def test_a_second_signal_stops_at_once():
    with Daemon() as daemon:
        running = start_endless_run(daemon)
        wait_for_metric(daemon, "cloche_workers_busy", 1)
        daemon.process.send_signal(signal.SIGTERM)
        wait_until(lambda: "stopping" in daemon.log)
        with pytest.raises(ConnectionError):
            daemon.get("/health")
        assert daemon.stop() == 0
        assert running.getresponse().status == 503
