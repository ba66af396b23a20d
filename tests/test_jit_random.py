"""Random programs give the same on the JIT as on the interpreter, down to faults and cycles."""

import pytest

from direct import run
from jit_support import needs_jit, seeds
from random_programs import random_program

pytestmark = needs_jit
SEEDS = seeds(300)


@pytest.mark.parametrize("seed", SEEDS)
def test_engines_agree(seed, tmp_path):
    source = tmp_path / "random.c"
    source.write_text(random_program(seed))
    reference = run("--engine=interpreter", "--stack=1000000", source)
    assert reference["status"] in ("exited", "runtime_error"), reference["diagnostics"]
    assert run("--engine=jit", "--stack=1000000", source) == {**reference, "engine": "jit"}
