"""What the tests of the JIT share."""

import os
import subprocess

import pytest

from direct import DIRECT, run
from test_programs import HAS_JIT

needs_jit = pytest.mark.skipif(not HAS_JIT, reason="there is no JIT for this processor")


def seeds(usual_count):
    """CLOCHE_TEST_SEEDS=FIRST:END tries other seeds than the usual ones."""
    return range(*map(int, os.environ.get("CLOCHE_TEST_SEEDS", f"0:{usual_count}").split(":")))


def both_engines(*arguments):
    compiled, reference = run("--engine=jit", *arguments), run("--engine=interpreter", *arguments)
    assert compiled["engine"] == "jit"
    return compiled, {**reference, "engine": "jit"}


def dump_after(passes, source):
    command = [*DIRECT, "--engine=jit", f"--dump={passes}", source]
    return subprocess.run(command, input=b"", capture_output=True).stderr.decode()
