"""The fuzz targets, unit tests, test programs and the daemon under ASan and UBSan (mk/fuzz.mk)."""

import os
import subprocess
import sys

import pytest

from direct import ROOT
from fuzzing import FINDINGS, SANITIZED, fuzz_command
from seeds import SEEDS
from test_programs import PROGRAMS, check_program

pytestmark = pytest.mark.skipif(
    bool(os.environ.get("CLOCHE_TEST_RUNNER")), reason="the sanitizers are built for this machine"
)
RUNS = {
    "c": 700,
    "front_ends": 2000,
    "modules": 3000,
    "formats": 5000,
    "requests": 10000,
    "replies": 10000,
}


def succeed(command, env=None):
    done = subprocess.run(command, cwd=ROOT, env=env, capture_output=True, timeout=600)
    output = (done.stdout + done.stderr).decode(errors="replace")
    assert done.returncode == 0, output[-6000:]
    return output


def test_every_target_and_finding_is_run():
    targets = {path.stem.removeprefix("fuzz_") for path in ROOT.glob("tests/fuzz/fuzz_*.c")}
    assert targets == set(RUNS) == set(SEEDS) >= {path.name for path in FINDINGS.glob("*")}


@pytest.mark.parametrize("target", RUNS)
def test_seeds_findings_and_a_short_search(target, tmp_path):
    # Comparisons that involve addresses would steer each run differently.
    options = ("-seed=1", f"-runs={RUNS[target]}", "-use_cmp=0", "-reload=0")
    assert f"Done {RUNS[target]} runs" in succeed(fuzz_command(target, tmp_path, *options))


@pytest.mark.parametrize("name", sorted(path.stem for path in ROOT.glob("tests/unit/test_*.c")))
def test_unit(name):
    assert "[       OK ]" in succeed([SANITIZED / "tests/unit" / name])


@pytest.mark.parametrize("program", PROGRAMS, ids=str)
def test_program(program):
    check_program(program, [str(SANITIZED / "tests/tools/direct")])


@pytest.mark.parametrize("name", sorted(path.name for path in ROOT.glob("tests/http/test_*.py")))
def test_daemon(name, tmp_path):
    """A report ends the daemon, or changes its exit code, and either fails these tests."""
    command = [sys.executable, "-m", "pytest", "-q", f"--basetemp={tmp_path}", f"tests/http/{name}"]
    output = succeed(command, os.environ | {"CLOCHE_TEST_BUILD": str(SANITIZED)})
    assert " passed, 0 failed" in output
