"""Random programs give the same on the JIT as on the interpreter, down to faults and cycles.

CLOCHE_TEST_SEEDS=FIRST:END tries other seeds than the usual ones.
"""

import os

import pytest

from direct import run
from random_programs import random_program
from test_programs import HAS_JIT

pytestmark = pytest.mark.skipif(not HAS_JIT, reason="there is no JIT for this processor")
SEEDS = range(*map(int, os.environ.get("CLOCHE_TEST_SEEDS", "0:300").split(":")))


@pytest.mark.parametrize("seed", SEEDS)
def test_engines_agree(seed, tmp_path):
    source = tmp_path / "random.c"
    source.write_text(random_program(seed))
    reference = run("--engine=interpreter", "--stack=1000000", source)
    assert reference["status"] in ("exited", "runtime_error"), reference["diagnostics"]
    assert run("--engine=jit", "--stack=1000000", source) == {**reference, "engine": "jit"}
