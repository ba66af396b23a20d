"""Durable jobs. What does not depend on the database runs against both."""

import base64
import os
import random
import re
import resource
import signal
import sqlite3
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest
from cluster import Postgres
from jobs import (
    ASYNC,
    CAT,
    DIGEST,
    DOUBLE,
    ENDLESS,
    assert_all_doubled,
    burst,
    digest_of,
    doubling,
    result_of,
    state_of,
    submit,
)
from mounts import launcher_with_own_mounts
from service import CLOCHE, Daemon, clean_environment, wait_until


@pytest.fixture(scope="module")
def postgres():
    with Postgres() as server:
        yield server


@pytest.fixture(params=["sqlite", "postgres"])
def database(request, tmp_path):
    if request.param == "sqlite":
        return str(tmp_path / "jobs.db")
    return request.getfixturevalue("postgres").new_database()


def sqlite_value(path, sql):
    with closing(sqlite3.connect(path)) as connection, connection:
        row = connection.execute(sql).fetchone()
        return row and row[0]


def failed_start(*flags):
    done = subprocess.run(
        [CLOCHE, "serve", "--port", "0", *flags],
        env=clean_environment(),
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert done.returncode != 0
    return done.stderr


def test_a_job_is_run_kept_across_a_restart_and_deleted(database):
    with Daemon("--database", database) as daemon:
        reply = daemon.post("/run", {**doubling(21), "clock": 5}, ASYNC)
        job = reply.json["id"]
        assert (reply.status, reply.headers["Location"]) == (202, f"/jobs/{job}")
        assert re.fullmatch(
            r"[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}", job
        )
        result, direct = result_of(daemon, job), daemon.run(DOUBLE, stdin="21", clock=5)
        assert result | {"usage": result["usage"]["cycles"]} == direct | {
            "usage": direct["usage"]["cycles"]
        }
        judged = submit(
            daemon,
            {
                "source": DOUBLE,
                "tests": [
                    {"stdin": "1", "expected_stdout": "2"},
                    {"stdin": "2", "expected_stdout": "5"},
                ],
            },
            "/judge",
        )
        assert [test["verdict"] for test in result_of(daemon, judged)["tests"]] == [
            "accepted",
            "wrong_answer",
        ]
    with Daemon("--database", database) as daemon:
        assert daemon.get(f"/jobs/{job}").json == {"id": job, "state": "done", "result": result}
        assert daemon.request("DELETE", f"/jobs/{job}").status == 204
        assert daemon.get(f"/jobs/{job}").status == 404
        assert daemon.request("DELETE", f"/jobs/{job}").status == 404


def test_every_byte_of_a_large_job_survives(database):
    data = random.Random(1).randbytes(30_000_000)
    with Daemon("--database", database) as daemon:
        job = submit(daemon, {"source": DIGEST, "stdin_base64": base64.b64encode(data).decode()})
        assert base64.b64decode(result_of(daemon, job)["stdout_base64"]) == digest_of(data)


def test_a_bare_source_that_is_not_utf8_can_be_a_job(daemon):
    job = submit(daemon, b'#include <stdio.h>\nint main(void) { fputs("caf\xe9", stdout); }')
    assert base64.b64decode(result_of(daemon, job)["stdout_base64"]) == b"caf\xe9"


def test_the_queue_is_bounded_and_deleting_a_job_ends_its_run(database):
    with Daemon("--database", database, "--workers", 1, "--max-jobs", 3) as daemon:
        replies = [daemon.post("/run", ENDLESS, ASYNC) for _ in range(12)]
        accepted = [reply.json["id"] for reply in replies if reply.status == 202]
        assert [state_of(daemon, job) for job in accepted].count("queued") == 3
        assert (replies[-1].status, replies[-1].json["detail"]) == (503, "queue is full")
        assert replies[-1].headers["Retry-After"]
        assert daemon.get(f"/jobs/{accepted[0]}?wait=0.05").json["state"] == "running"
        for job in reversed(accepted):
            assert daemon.request("DELETE", f"/jobs/{job}").status == 204
        job = wait_until(lambda: daemon.post("/run", doubling(4), ASYNC).json.get("id"))
        assert result_of(daemon, job)["stdout"] == "8\n"


def test_stopping_gives_running_jobs_back_and_answers_those_who_wait(database):
    with Daemon("--database", database, "--lease-seconds", 3600) as daemon:
        job = submit(daemon, ENDLESS)
        wait_until(lambda: state_of(daemon, job) == "running")
        with closing(daemon.connect()) as waiting:
            waiting.request("GET", f"/jobs/{job}?wait=60")
            assert state_of(daemon, job) == "running"
            assert daemon.stop() == 0
            assert waiting.getresponse().status == 200
    with Daemon("--database", database) as daemon:
        wait_until(lambda: daemon.metric("cloche_jobs_running") == 1)


def test_results_expire(database):
    with Daemon("--database", database, "--keep-seconds", 2) as daemon:
        job = submit(daemon, doubling(1))
        assert result_of(daemon, job)["stdout"] == "2\n"
        wait_until(lambda: daemon.get(f"/jobs/{job}").status == 404)


def test_expired_results_give_their_space_back(tmp_path):
    path = tmp_path / "jobs.db"
    with Daemon("--database", path) as daemon:
        for job in [submit(daemon, {"source": CAT, "stdin": "x" * 2_000_000}) for _ in range(4)]:
            result_of(daemon, job)
        wait_until(lambda: path.stat().st_size > 8_000_000)
        sqlite_value(path, "UPDATE cloche_jobs SET deadline_ms = 0")
        wait_until(lambda: path.stat().st_size < 200_000)


def test_no_acknowledged_job_is_lost_to_kill_9(tmp_path):
    flags = ("--database", tmp_path / "jobs.db", "--lease-seconds", 1, "--quiet")
    with Daemon(*flags, "--workers", 1) as daemon:
        acknowledged = burst(daemon, range(2000), lambda: daemon.stop(signal.SIGKILL))
    assert len(acknowledged) < 2000
    assert sqlite_value(flags[1], "SELECT count(*) FROM cloche_jobs WHERE state <> 2") > 0
    with Daemon(*flags) as daemon:
        assert_all_doubled(daemon, acknowledged)


def test_a_job_that_keeps_ending_the_service_is_given_up(tmp_path):
    path = tmp_path / "jobs.db"
    with Daemon("--database", path) as daemon:
        job = submit(daemon, ENDLESS)
    sqlite_value(path, "UPDATE cloche_jobs SET attempts = 10")
    with Daemon("--database", path) as daemon:
        assert result_of(daemon, job)["status"] == "internal_error"


def check_full_disk(daemon, make_room):
    large = {"source": DOUBLE, "stdin": "7" + " " * 300_000}
    with ThreadPoolExecutor(4) as clients:
        replies = list(
            clients.map(
                lambda _: daemon.post(
                    "/submissions",
                    {"source_code": DOUBLE, "language_id": 50, "stdin": large["stdin"]},
                ),
                range(24),
            )
        )
    assert {reply.status for reply in replies} == {201, 503}
    refused = daemon.post("/run", {"source": DOUBLE, "stdin": " " * 3_000_000}, ASYNC)
    assert refused.status == 503 and "disk is full" in refused.json["detail"]
    assert daemon.run(DOUBLE, stdin="3")["stdout"] == "6\n"
    make_room()
    for token in [reply.json["token"] for reply in replies if reply.status == 201]:
        assert wait_until(lambda: daemon.get(f"/submissions/{token}").json["stdout"]) == "14\n"
    assert result_of(daemon, submit(daemon, large))["stdout"] == "14\n"


def test_writes_that_fail_give_503_and_harm_nothing(tmp_path):
    path = tmp_path / "jobs.db"
    with Daemon("--database", path) as daemon:

        def limit_files(size):
            resource.prlimit(
                daemon.process.pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY)
            )

        limit_files(2_000_000)
        check_full_disk(daemon, lambda: limit_files(resource.RLIM_INFINITY))
    assert sqlite_value(path, "PRAGMA integrity_check") == "ok"


def test_a_full_disk_gives_503_and_harms_nothing(tmp_path):
    disk = tmp_path / "disk"
    disk.mkdir()
    launcher = launcher_with_own_mounts(
        tmp_path, f"mount -t tmpfs -o size=64m disk {disk} && head -c 44M /dev/zero >{disk}/ballast"
    )
    with Daemon("--database", disk / "jobs.db", program=launcher) as daemon:
        check_full_disk(daemon, Path(f"/proc/{daemon.process.pid}/root{disk}/ballast").unlink)


def test_the_database_is_made_by_the_first_job_and_for_its_owner_alone():
    with Daemon() as daemon:
        folder = Path(daemon.folder.name, "cloche")
        daemon.run(DOUBLE, stdin="1")
        assert daemon.get("/jobs/00000000-0000-4000-8000-000000000000").status == 404
        assert daemon.post("/run", {"sauce": DOUBLE}, ASYNC).status == 400
        assert daemon.post("/judge", {"source": DOUBLE, "tests": []}, ASYNC).status == 400
        assert daemon.post("/submissions", {"language_id": 50}).status == 422
        assert not folder.exists()
        submit(daemon, doubling(1))
        assert {path.stat().st_mode & 0o077 for path in [folder, *folder.iterdir()]} == {0}


def test_without_a_writable_disk_runs_work_and_jobs_are_refused():
    with Daemon(env={"XDG_STATE_HOME": os.devnull}) as daemon:
        assert daemon.post("/run", doubling(1), ASYNC).status == 503
        assert daemon.run(DOUBLE, stdin="1")["stdout"] == "2\n"
        assert "/dev/null/cloche/jobs.db: Not a directory" in daemon.log


def test_a_newer_schema_stops_the_start(database, request):
    with Daemon("--database", database):
        pass
    newer = "INSERT INTO cloche_schema VALUES (99)"
    if database.startswith("postgresql:"):
        request.getfixturevalue("postgres").query(database, newer)
    else:
        sqlite_value(database, newer)
    assert "schema has version 99" in failed_start("--database", database)


def test_a_wrong_database_stops_the_start_and_is_left_alone(tmp_path):
    notes = tmp_path / "notes.txt"
    notes.write_text("not a database\n" * 100)
    assert "notes.txt: file is not a database" in failed_start("--database", notes)
    assert notes.read_text() == "not a database\n" * 100
    message = failed_start("--database", "postgresql://me:hunter2@[::1/jobs")
    assert "not a URL" in message and "hunter2" not in message


@pytest.mark.parametrize(
    "path, status",
    [
        ("/jobs/1", 404),
        ("/jobs/%27%20OR%201=1--", 404),
        ("/jobs/00000000-0000-4000-8000-000000000000?wait=soon", 400),
        ("/jobs/00000000-0000-4000-8000-000000000000?wait=-1", 400),
    ],
)
def test_bad_job_requests(daemon, path, status):
    assert daemon.get(path).json["status"] == status
