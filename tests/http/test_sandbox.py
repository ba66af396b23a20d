"""A worker that is taken over gets nothing, and costs only its own request."""

import contextlib
import os
import platform
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import pytest
from samples import SUM, THREE, result_of, start_endless_run
from service import BUILD, CLOCHE, Daemon, clean_environment, process_status, wait_until

ROGUE_WORKER = BUILD / "tests/http/rogue_worker"


@pytest.fixture(scope="module")
def rogue():
    with Daemon("--worker-path", ROGUE_WORKER, env={"SECRET": "of the operator"}) as running:
        yield running


def misbehave(daemon, how, **fields):
    result = daemon.run(THREE, args=[how], **fields)
    assert daemon.run(SUM, stdin="2 3")["stdout"] == "5\n"
    return result


FORBIDDEN = """open socket fork execve kill ptrace close brk write_elsewhere read_elsewhere map_file
    map_writable_code make_writable_code map_shared map_stack merge_pages limit_another""".split()


@pytest.mark.parametrize("call", FORBIDDEN + ["x32"] * (platform.machine() == "x86_64"))
def test_a_forbidden_call_kills_the_worker(rogue, call):
    result = misbehave(rogue, call)
    assert result["status"] == "internal_error" and "forbidden system call" in result["error"]


@pytest.mark.parametrize(
    "how, words",
    [
        ("bad_status", "malformed"),
        ("bad_exit_code", "malformed"),
        ("unasked_status", "malformed"),
        ("injected_json", "malformed"),
        ("unasked_json", "malformed"),
        ("too_much_output", "malformed"),
        ("huge_reply", "too large"),
        ("garbage", "out of turn"),
        ("restarted_clock", "out of turn"),
        ("stalled_reply", "did not finish"),
        ("exit", "exited with code 0"),
        ("crash", "killed by SIG"),
    ],
)
def test_a_false_reply_is_not_passed_on(rogue, how, words):
    result = misbehave(rogue, how, profile=True, limits={"output": 10})
    assert result["status"] == "internal_error" and words in result["error"]


def test_a_silent_worker_meets_its_deadline(rogue):
    assert misbehave(rogue, "silence", limits={"time_ms": 1})["status"] == "time_limit"


def test_compiling_has_a_deadline_of_its_own():
    with Daemon("--worker-path", ROGUE_WORKER, "--compile-ms", 100) as daemon:
        result = daemon.run(THREE, args=["silent_compiler"])
        assert result["status"] == "compile_error" and "time limit" in result["compile_output"]


def test_a_worker_is_ended_even_after_it_answered(rogue):
    assert misbehave(rogue, "answer_and_stay")["stdout"] == "stayed"

    def is_asleep(pid):
        return not process_status(pid).get("State", "").startswith("R")

    wait_until(lambda: all(map(is_asleep, rogue.descendants("cloche-worker"))))


def test_a_worker_has_no_environment_and_cannot_raise_its_limit(rogue):
    assert misbehave(rogue, "environment")["stdout"] == "empty"
    assert misbehave(rogue, "raise_limit")["stdout"] == "held"


def test_memory_that_is_hidden_from_the_limit_is_found():
    with Daemon("--worker-path", ROGUE_WORKER, "--memory", "24M") as daemon:
        assert misbehave(daemon, "hoard")["status"] == "memory_limit"


def test_a_crash_brings_a_new_address_layout(rogue):
    before = set(rogue.descendants("cloche-zygote"))
    misbehave(rogue, "crash")
    wait_until(lambda: set(rogue.descendants("cloche-zygote")) - before)


def test_a_waiting_worker_is_already_confined():
    with open(__file__) as inherited, Daemon(
        "--workers", 1, pass_fds=[inherited.fileno()]
    ) as daemon:
        wait_until(lambda: daemon.metric("cloche_workers_ready") == 1)
        (pid,) = daemon.descendants("cloche-worker")
        status = process_status(pid)
        assert (status["Seccomp"], status["NoNewPrivs"], int(status["CapPrm"], 16)) == ("2", "1", 0)
        assert "0" not in status["Uid"].split()
        if os.geteuid() == 0:
            assert os.listdir(f"/proc/{pid}/fd") == ["3"]
        else:
            with pytest.raises(PermissionError):
                os.listdir(f"/proc/{pid}/fd")


def test_the_service_does_not_start_where_filters_do_not_kill():
    command = [BUILD / "tests/http/without_seccomp", CLOCHE, "serve", "--port", "0"]
    done = subprocess.run(command, env=clean_environment(), capture_output=True, timeout=60)
    assert done.returncode == 1 and b"did not kill a worker" in done.stderr and not done.stdout


def signal_all(pids, number):
    for pid in pids:
        with contextlib.suppress(ProcessLookupError):
            os.kill(pid, number)


def running_worker(daemon):
    """The one worker that has used a noticeable amount of processor time."""

    def has_worked(pid):
        with contextlib.suppress(OSError):
            return int(Path(f"/proc/{pid}/stat").read_text().split()[13]) >= 5

    return wait_until(lambda: list(filter(has_worked, daemon.descendants("cloche-worker"))))


def test_a_killed_worker_costs_only_its_own_request():
    with Daemon("--workers", 2) as daemon:
        victim = start_endless_run(daemon)
        signal_all(running_worker(daemon), signal.SIGKILL)
        assert "SIGKILL while running" in result_of(victim)["error"]
        signal_all(daemon.descendants("cloche-worker"), signal.SIGKILL)
        assert daemon.run(THREE)["exit_code"] == 3


def test_a_stopped_worker_meets_its_deadline():
    with Daemon("--workers", 1, "--compile-ms", 100) as daemon:
        wait_until(lambda: daemon.metric("cloche_workers_ready") == 1)
        (pid,) = daemon.descendants("cloche-worker")
        os.kill(pid, signal.SIGSTOP)
        assert "time limit" in daemon.run(THREE)["compile_output"]
        wait_until(lambda: not process_status(pid))


def test_a_killed_zygote_is_replaced_and_its_runs_start_again():
    with Daemon("--workers", 2) as daemon:
        survivor = start_endless_run(daemon)
        (first,) = running_worker(daemon)
        signal_all(daemon.descendants("cloche-zygote"), signal.SIGKILL)
        wait_until(lambda: not process_status(first))
        assert daemon.run(THREE)["exit_code"] == 3
        assert running_worker(daemon) and daemon.metric("cloche_workers_busy") == 1
        survivor.close()


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGTERM])
def test_no_process_outlives_the_daemon(how):
    with Daemon("--drain-seconds", 0) as daemon:
        connection = start_endless_run(daemon)
        running_worker(daemon)
        family = daemon.descendants()
        daemon.stop(how)
        wait_until(lambda: not any(map(process_status, family)))
        connection.close()


def test_an_ordinary_user_can_serve_from_an_installed_layout():
    user = {"user": 61234, "group": 61234, "extra_groups": []} if os.geteuid() == 0 else {}
    with tempfile.TemporaryDirectory() as prefix:
        os.chmod(prefix, 0o755)
        for folder, name in [("bin", "cloche"), ("libexec/cloche", "cloche-worker")]:
            os.makedirs(f"{prefix}/{folder}")
            shutil.copy(BUILD / name, f"{prefix}/{folder}")
        with Daemon(program=f"{prefix}/bin/cloche", cwd="/", **user) as daemon:
            assert daemon.run(SUM, stdin="1 1", engine="jit")["stdout"] == "2\n"
