"""Settings, logs, metrics and the routes that describe the service."""

import json
import os
import re
import subprocess

import pytest
from samples import SPIN, THREE
from service import CLOCHE, ROOT, Daemon, clean_environment, wait_until


def refusal_to_start(*flags, **variables):
    environment = clean_environment(CLOCHE_PORT="0") | variables
    done = subprocess.run(
        [CLOCHE, "serve", *flags], env=environment, capture_output=True, text=True, timeout=60
    )
    assert done.returncode in (1, 2) and not done.stdout
    return done.stderr


@pytest.mark.parametrize(
    "flags, variables, words",
    [
        (["--wokers", "2"], {}, "--wokers is not a flag of this command; the nearest is --workers"),
        ([], {"CLOCHE_TOKN": "t"}, "CLOCHE_TOKN is not a setting; the nearest is CLOCHE_TOKEN"),
        ([], {"CLOCHE_WORKERS": "many"}, "CLOCHE_WORKERS must be a whole number"),
        ([], {"CLOCHE_QUIET": "maybe"}, "CLOCHE_QUIET must be true or false"),
        ([], {"CLOCHE_TOKEN": ""}, "not empty"),
        (["--port", "65536"], {}, "--port must be from 0 to 65535"),
        (["--port"], {}, "--port needs a value"),
        (["--token", "--quiet"], {}, "--token needs a value"),
        (["--heap", "12Q"], {}, "--heap must be a size"),
        (["--heap=1G", "--max-heap=512M"], {}, "--heap (1073741824) is more than --max-heap"),
        (["--token-file", "/dev/null"], {}, "has no token"),
        (["--cors-origin", "example.com"], {}, "--cors-origin"),
        (["--tls-cert", __file__], {}, "go together"),
        (["--tls-cert", __file__, "--tls-key", __file__], {}, "not a PEM certificate"),
        (["--worker-path", "/nonexistent"], {}, "cannot start /nonexistent"),
        (["8080"], {}, "only flags"),
    ],
)
def test_a_bad_setting_stops_the_start_with_its_name(flags, variables, words):
    assert words in refusal_to_start(*flags, **variables)


def test_a_port_in_use_is_named(daemon):
    assert f"port {daemon.port}: Address already in use" in refusal_to_start(
        f"--port={daemon.port}"
    )


def test_flags_beat_variables_and_limits_reach_runs():
    variables = {"CLOCHE_WORKERS": "5", "CLOCHE_MAX_CYCLES": "1e5", "CLOCHE_HEAP": "1.5MiB"}
    kubernetes = {"CLOCHE_SERVICE_HOST": "192.0.2.1", "CLOCHE_PORT_80_TCP_PORT": "80"}
    with Daemon("--workers", 3, env=variables | kubernetes) as daemon:
        info = daemon.get("/info").json
        assert (info["workers"], info["limits"]["default"]["heap"]) == (3, 3 << 19)
        assert daemon.run(SPIN)["usage"]["cycles"] <= 100_100
        assert daemon.post("/run?cycles=100001", SPIN).status == 400


def test_the_worker_count_follows_the_processors():
    one = {min(os.sched_getaffinity(0))}
    with Daemon(preexec_fn=lambda: os.sched_setaffinity(0, one)) as daemon:
        assert daemon.get("/info").json["workers"] == 2


def test_a_request_is_one_log_line_without_its_text(daemon):
    reply = daemon.post("/run?stdin=private", "/* private */" + THREE)
    request_id = reply.headers["X-Request-Id"]
    (line,) = wait_until(lambda: re.findall(f".*{request_id}.*\n", daemon.log))
    entry = json.loads(line)
    assert (entry["route"], entry["status"], entry["result"]) == ("/run", 200, "exited")
    assert "private" not in daemon.log


@pytest.mark.parametrize("given, is_kept", [("abc-1.2", True), ('a"b', False), ("x" * 65, False)])
def test_only_a_plain_request_id_is_kept(daemon, given, is_kept):
    reply = daemon.get("/health", {"X-Request-Id": given})
    assert (reply.headers["X-Request-Id"] == given) == is_kept


def test_a_log_that_nobody_reads_does_not_stop_the_service():
    command = [CLOCHE, "serve", "--port", "0"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "pipesize": 4096}
    with subprocess.Popen(command, env=clean_environment(), text=True, **pipes) as process:
        try:
            url = re.search(r"http://\S+", process.stdout.readline())[0]
            curl = ["curl", "-s", "--noproxy", "*", f"{url}/health?[1-2000]"]
            assert subprocess.check_output(curl, timeout=60).count(b"ok") == 2000
        finally:
            process.terminate()
        assert process.wait(60) == 0


def test_metrics_count_requests_and_runs():
    with Daemon() as daemon:
        daemon.run(THREE)
        daemon.run("not C")
        daemon.post("/nowhere/at/all", "")
        for name, value in {
            'cloche_http_requests_total{route="/run",code="200"}': 2,
            'cloche_http_requests_total{route="unknown",code="404"}': 1,
            'cloche_http_request_duration_seconds_bucket{route="/run",le="60"}': 2,
            'cloche_runs_total{status="compile_error"}': 1,
        }.items():
            assert daemon.metric(name) == value


def test_the_served_description_is_the_one_in_the_tree(daemon):
    assert daemon.get("/openapi.yaml").body == (ROOT / "openapi.yaml").read_bytes()


def test_the_manual_names_every_flag_metric_and_allowed_call(daemon):
    operating = (ROOT / "docs/operating.md").read_text()
    flags = re.findall(
        r"^  (--[\w-]+)", subprocess.check_output([CLOCHE, "serve", "-h"], text=True), re.M
    )
    metrics = re.findall(r"# TYPE (\S+)", daemon.get("/metrics").text)
    assert (
        flags
        and metrics
        and [name for name in flags + metrics if f"`{name}" not in operating] == []
    )
    calls = re.findall(r"SCMP_SYS\((\w+)\)", (ROOT / "sandbox/worker/filter.c").read_text())
    security = (ROOT / "docs/security.md").read_text()
    assert calls and [call for call in calls if f"`{call}`" not in security] == []
