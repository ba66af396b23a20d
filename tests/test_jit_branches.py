"""Random branches and switches that the JIT does without jumps agree with the interpreter's."""

import random

import pytest

from direct import run
from jit_support import dump_after, needs_jit, seeds

pytestmark = needs_jit
SEEDS = seeds(100)
ELEMENTS = ["signed char", "unsigned short", "int", "int", "long", "double"]
CONSTANTS = ["0", "1", "-7", "300", "2000000000", "-5000000000"]


def random_stores(rng):
    """Each store has its own line, which a fault has to name."""

    def store():
        place = rng.choice(["*to"] * 8 + ["to[1]", "cell"])
        return f"\n{place} = {rng.choice(['x', 'y + 3', 'x * y', 'x ^ y ^ i', '9'])};\n"

    def test():
        return rng.choice(["x > y", "x & 1", "y % 3", "x == 2"])

    return rng.choice(
        [
            f"if ({test()}) {store()} else {store()}",
            f"if ({test()}) {store()} else if ({test()}) {store()} else {store()}",
            f"if ({test()}) {{ y++; {store()} }} else {{ {store()} x--; }}",
            f"{store()} if (*to >= 5)\n*to -= 5;",
            f"{store()} if ({test()}) y++; else {store()}",
            f"{store()} if ({test()}) {{ if ({test()}) {store()} else {store()} }}",
        ]
    )


def random_switch(rng):
    def case():
        value = rng.choice(CONSTANTS) if rng.random() < 0.97 else "x"
        also = f"y = {rng.choice(CONSTANTS[:4])};" if rng.random() < 0.1 else ""
        return f"chosen = {value}; {also} {'break;' if rng.random() < 0.9 else ''}"

    labels = rng.sample(range(-3, 14), rng.randint(2, 9))
    cases = "".join(f"case {label}: {case()}\n" for label in labels)
    otherwise = rng.choice(["", f"default: {case()}"])
    subject = rng.choice(["x - 3", "(long)y", "i & 3"])
    return f"chosen = 4; switch ({subject}) {{ {cases} {otherwise} }}"


def random_function(rng, name, wrong):
    return f"""
static void {name}(void) {{
    static {rng.choice(ELEMENTS)} row[101], cell;
    {rng.choice(["int", "long", "short"])} chosen = 0;
    long hash = 0;
    for (int i = 0; i < 100; i++) {{
        int x = small(), y = small();
        __typeof__(cell) *to = i == {rng.randrange(50, 100)} ? {wrong or "row"} : row + i;
        {random_stores(rng)}
        {random_switch(rng)}
        hash = hash * 31 + x + y * 5 + chosen + (long)row[i] + (long)cell;
    }}
    printf("%ld\\n", hash);
}}"""


@pytest.mark.parametrize("seed", SEEDS)
def test_engines_agree(seed, tmp_path):
    rng, path = random.Random(seed), tmp_path / "branches.c"
    wrong = rng.choice(["(void *)0", '(void *)"a literal of some length"'])
    path.write_text(
        "#include <stdio.h>\nstatic unsigned state = 1;\n"
        "static int small(void) { return (state = state * 1664525 + 1013904223) >> 28; }"
        + "".join(random_function(rng, f"f{i}", wrong if i == 3 else None) for i in range(4))
        + "int main(void) { f0(); f1(); f2(); f3(); }"
    )
    reference = run("--engine=interpreter", path)
    assert reference["status"] in ("exited", "runtime_error"), reference["diagnostics"]
    assert run("--engine=jit", path) == {**reference, "engine": "jit"}


@pytest.mark.parametrize(
    "body, branches",
    [
        ("*p += x; if (*p >= 1000) *p -= 1000;", 0),
        ("if (x > 3) *p = x; else *p = 1;", 0),
        ("*p = x > 3 && x != 7;", 0),
        (
            "int y = 0;"
            "switch (x) { case 1: y = 4; break; case 3: y = 1; break; case 7: y = 9; } *p = y;",
            1,
        ),
    ],
)
def test_these_lose_their_jumps(body, branches, tmp_path):
    path = tmp_path / "branch.c"
    path.write_text(
        f"void f(int x, int *p) {{ {body} }} void (*volatile escaped)() = f;"
        "int main(int count) { if (count > 1) escaped(); }"
    )
    dump = dump_after("sink", path)
    unit = dump.split("adapter of f after sink:")[1].split(" after sink:")[0]
    assert "store" in unit and "switch" not in unit and unit.count("branch ") == branches
