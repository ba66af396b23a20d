"""Random interpreters, whose cases each get a copy of the dispatch, agree on both engines."""

import random

import pytest

from jit_support import both_engines, dump_after, needs_jit, seeds

pytestmark = needs_jit
SEEDS = seeds(60)
ACTIONS = [
    "a += in->operand;",
    "b = b * 3 + a;",
    "a ^= b >> 3;",
    "real = real / 2 + a % 9;",
    "cells[a & 7] = b;",
    "a += cells[in->operand & 7];",
    "if (a & 1) pc = in->operand;",
    "pc = a < b ? in->operand : pc;",
    "if (b % 3 == 0) continue;",
    "putchar('a' + a % 26);",
    "for (unsigned i = 0; i < a % 4; i++) b += i;",
    "switch (a % 7) { case 0: b++; case 1: b *= 5; break; case 2: a--; case 3: continue;"
    " case 4: b ^= a; break; case 5: a += 3; }",
]
FAULTS = ["if (a % 257 == 0) code = 0;", "b += 1000 / (a % 251);"]
LOOPS = ["for (;;)", "for (int step = 0; step < 3000; step++)", "while (steps++ < 3000)"]


def random_interpreter(rng):
    count = rng.randint(5, 14)
    actions = ACTIONS + rng.sample(FAULTS, rng.randint(0, 1))
    cases = "\n".join(
        f"case {op}: {' '.join(rng.choices(actions, k=rng.randint(0, 3)))}"
        + (" break;" if rng.random() < 0.85 else ";")
        for op in range(count)
    )
    program = ",".join(f"{{{rng.randint(0, count)}, {rng.randrange(64)}}}" for _ in range(64))
    return f"""#include <stdio.h>
struct {{ {rng.choice(["unsigned char", "int", "long"])} op; int operand; }}
    program[] = {{{program}}}, *code = program, *in;
unsigned cells[8], steps;
int main(void) {{
    unsigned a = 1, b = 2, pc = 0;
    double real = 0;
    {rng.choice(LOOPS)} {{
        in = &code[pc++ & 63];
        switch (in->op) {{
        {cases}
        {rng.choice(["", "default: a = a * 1664525 + 1;"])}
        }}
        {rng.choice(["", "", "b += pc;"])}
    }}
    printf("%u %u %u %g\\n", a, b, pc, real);
}}"""


@pytest.mark.parametrize("seed", SEEDS)
def test_engines_agree(seed, tmp_path):
    path = tmp_path / "dispatch.c"
    path.write_text(random_interpreter(random.Random(seed)))
    compiled, reference = both_engines("--cycles=1000000", path)
    assert reference["status"] in ("exited", "runtime_error", "cycle_limit"), reference
    if reference["status"] == "cycle_limit":
        assert (compiled["status"], compiled["stdout"]) == ("cycle_limit", reference["stdout"])
    else:
        assert compiled == reference


@pytest.mark.parametrize("variable, is_converted", [("pc", False), ("b", True)])
def test_only_what_steers_the_switch_keeps_its_branch(variable, is_converted, tmp_path):
    path = tmp_path / "steer.c"
    path.write_text(
        "int f(const int *code) { int a = 0, b = 0, pc = 0; for (;;) switch (code[pc++]) {"
        "case 0: a++; break; case 1: a *= b; break; case 2: b += a; break; case 3: return a + b;"
        f"case 4: if (a) {variable} = 9; }} }}"
        "int (*volatile escaped)() = f; int main(int count) { if (count > 1) escaped(); }"
    )
    dump = dump_after("sink", path)
    assert "switch" in dump and ("select" in dump) == is_converted
