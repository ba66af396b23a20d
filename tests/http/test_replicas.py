"""Several replicas on one PostgreSQL queue, and what happens when a part of that fails."""

import signal

import pytest
from cluster import Balancer, Postgres
from jobs import ASYNC, DOUBLE, ENDLESS, assert_all_doubled, burst, doubling, state_of, submit
from service import Daemon, wait_until


@pytest.fixture(scope="module")
def postgres():
    with Postgres() as server:
        yield server


def replica(database):
    return Daemon("--database", database, "--lease-seconds", 1, "--workers", 1, "--quiet")


def test_killing_a_replica_behind_the_balancer_loses_no_acknowledged_job(postgres):
    database = postgres.new_database()
    with replica(database) as first, replica(database) as second, Balancer(
        first, second
    ) as balancer:

        def kill_first():
            wait_until(lambda: first.metric("cloche_jobs_finished_total"))
            first.stop(signal.SIGKILL)

        acknowledged = burst(balancer, range(600), kill_first)
        assert first.process.returncode == -signal.SIGKILL
        assert len(acknowledged) >= 600 - 16, "only requests under way may fail"
        assert_all_doubled(balancer, acknowledged)


def test_a_lease_is_kept_while_its_holder_lives_and_passes_on_when_it_dies(postgres):
    database = postgres.new_database()

    def job_row(column):
        return int(postgres.query(database, f"SELECT {column} FROM cloche_jobs"))

    with Daemon("--database", database, "--lease-seconds", 3) as first:
        job = submit(first, ENDLESS)
        wait_until(lambda: state_of(first, job) == "running")
        with replica(database) as second:
            first_deadline = job_row("deadline_ms")
            wait_until(lambda: job_row("deadline_ms") > first_deadline)
            assert (job_row("attempts"), second.metric("cloche_jobs_running")) == (1, 0)
            first.stop(signal.SIGKILL)
            wait_until(lambda: second.metric("cloche_jobs_running") == 1)
            assert job_row("attempts") == 2


def test_deleting_a_job_ends_its_run_on_another_replica(postgres):
    database = postgres.new_database()
    with Daemon("--database", database) as first:
        job = submit(first, ENDLESS)
        wait_until(lambda: first.metric("cloche_jobs_running") == 1)
        with replica(database) as second:
            assert second.request("DELETE", f"/jobs/{job}").status == 204
            wait_until(lambda: first.metric("cloche_jobs_running") == 0)


def test_a_crash_of_the_database_is_survived(postgres):
    database = postgres.new_database()
    with replica(database) as daemon:
        acknowledged = burst(daemon, range(300), postgres.crash)
        try:
            assert daemon.post("/run", doubling(1), ASYNC).status == 503
            assert daemon.run(DOUBLE, stdin="1")["stdout"] == "2\n"
            assert daemon.metric("cloche_jobs_database_failing") == 1
            latecomer = replica(database)
        finally:
            postgres.start()
        with latecomer:
            acknowledged[submit(latecomer, doubling(5))] = 5
            assert_all_doubled(daemon, acknowledged)
        wait_until(lambda: "the job database works again" in daemon.log)


def test_judge0s_submissions_are_shared(postgres):
    flags = ("--database", postgres.new_database(), "--admin-token", "chief")
    with Daemon(*flags) as first, Daemon(*flags) as second:
        body = {"source_code": DOUBLE, "language_id": 50, "stdin": "4"}
        created = first.post("/submissions?wait=true&fields=*", body).json
        listed = second.get("/submissions?fields=*", {"X-Auth-User": "chief"}).json
        assert (created["stdout"], listed["submissions"]) == ("8\n", [created])
        assert second.get("/statistics").json["submissions"]["total"] == 1
