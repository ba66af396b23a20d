"""Random array loops give the same on the JIT as on the interpreter, down to faults and cycles.

Their bounds, factors and row pointers are read from memory, which the loop's own store may reach.
"""

import random

import pytest

from direct import run
from jit_support import dump_after, needs_jit, seeds

pytestmark = needs_jit
SEEDS = seeds(100)
ELEMENTS = ["signed char", "unsigned char", "short", "int", "int", "unsigned", "long", "double"]
LOOPS_A_PROGRAM = 8

PRELUDE = """#include <stdio.h>
#include <stdlib.h>
static unsigned state = 1;
// A row pointer that the loop overwrites may come to point at it.
void *exposed = &state;
static int small(void) { return (state = state * 1664525 + 1013904223) >> 29; }
"""


def random_body(pick, element):
    operands = ["x[k]", "x[k + 1]", "x[k - 1]", "to[k]", "job->rows[1][k]", "job->factor", "wanted"]
    value = pick(operands[:5])
    for _ in range(pick([0, 1, 4])):
        value = f"({value} {pick('+-*' if element == 'double' else '+-*&^')} {pick(operands)})"
    test = f"{pick(operands[:5])} {pick(['==', '==', '!=', '<', '<=', '>', '>='])} {pick(operands)}"
    target = pick(["to[k]", "job->rows[0][k]"])
    if element != "double":
        choice = f"({test} ? {pick(['to[k]', 'x[k]', 'k', '5'])} : {pick(['wanted', '-x[k]'])})"
        value = pick([value, value, f"abs({value})", f"({value} + k)", choice])
    count = pick(
        [
            f"count += {test};",
            f"if ({test}) count++;",
            f"if ({test}) count -= 3; else count += 2;",
            f"if (!({test})) count++, sum += 5;",
            f"count += {test} ? 7 : -1;",
        ]
    )
    return pick([f"{target} = {value};", f"sum += {value};", count, count + f"{target} = {value};"])


def random_bulk_body(pick):
    """Fills and copies, with elements of several sizes."""
    values = [
        "0",
        "-1",
        "77",
        "wanted",
        "job->factor",
        "x[k]",
        "x[k + 1]",
        "to[k - 1]",
        "to[k + 1]",
    ]
    statements = [
        lambda: f"to[k] = {pick(values)};",
        lambda: f"job->rows[{pick([0, 0, 1])}][k] = {pick(values)};",
        lambda: f"to[k + 140] = x[k + 3] = {pick(values)};",
        lambda: f"kept[k] = {pick(values + ['kept[k + 1]', 'kept[k + 9]'])};",
        lambda: "kept[k + 1] = kept[k];",
        lambda: f"((char *)x)[k] = {pick(['0', 'wanted', '((char *)to)[k]'])};",
    ]
    return " ".join(pick(statements)() for _ in range(pick([1, 1, 2, 3])))


def random_function(source, name):
    pick = source.choice
    element = pick(ELEMENTS)
    # The job lies among the elements, in reach of the store or not.
    job_at = pick([400, 400, 400, source.randrange(8, 100), source.randrange(8, 100)])
    other_row = "(void *)8" if source.random() < 0.03 else f"pool + {pick([8, 20, 200])}"
    bound = pick(["rounds", "(job->rounds & 63) + 3"])
    is_bulk = source.random() < 0.4
    head = f"k = {pick([0, 1])}; k < {bound}; k++"
    if is_bulk and source.random() < 0.5:
        head = f"k = {bound}; k {pick(['>= 0', '> 0', '!= 0', '> (job->rounds & 1)'])}; k--"
    return f"""
static void {name}(void) {{
    typedef {element} T;
    static {pick(ELEMENTS + ["float"])} kept[100];
    struct {{ int rounds; T factor, *rows[2]; }} *job;
    T *pool = calloc(512, sizeof(T)), sum = 0;
    {pick(["int", "long"])} count = 0;
    for (int turn = 0; turn < 12; turn++) {{
        for (int k = 0; k < 400; k++) pool[k] = small() - 3;
        T *to = pool + 8 + small(), *x = pool + {pick([2, 8, 30, 200])};
        int rounds = 9 * small() + turn, wanted = small() - 3 + {pick([0, 0, 256])};
        job = (void *)(pool + {job_at});
        job->rounds = rounds, job->factor = small();
        job->rows[0] = to + {pick([0, 1, 90])}, job->rows[1] = {other_row};
        for ({pick(["int", "long"])} {head}) {{
            {random_bulk_body(pick) if is_bulk else random_body(pick, element)}
        }}
        unsigned hash = kept[20];
        for (int k = 0; k < 100; k++) hash = hash * 31 + (int)kept[k], kept[k] = small();
        for (int k = 0; k < 400 * sizeof(T); k++) hash = hash * 31 + ((unsigned char *)pool)[k];
        printf("%ld %g %u\\n", (long)count, (double)sum, hash);
    }}
}}"""


def random_program(seed):
    source = random.Random(seed)
    names = [f"loop{number}" for number in range(LOOPS_A_PROGRAM)]
    functions = "".join(random_function(source, name) for name in names)
    return f"{PRELUDE}{functions}\nint main(void) {{ {'(); '.join(names)}(); }}\n"


@pytest.mark.parametrize("seed", SEEDS)
def test_engines_agree(seed, tmp_path):
    path = tmp_path / "loops.c"
    path.write_text(random_program(seed))
    reference = run("--engine=interpreter", path)
    assert reference["status"] in ("exited", "runtime_error"), reference["diagnostics"]
    assert run("--engine=jit", path) == {**reference, "engine": "jit"}


@pytest.mark.parametrize(
    "parameters, body",
    [
        ("char *s", "if (s[k] == n) total++;"),
        ("int *a", "total += a[k] >= n;"),
        ("int *a", "a[k] = k;"),
        ("int *a, int *b", "a[k] = a[k] < b[k] + n ? a[k] : b[k] + n;"),
        ("double **rows", "rows[0][k] += rows[1][n] * rows[2][k];"),
        ("float *a, float *b", "b[k] = a[k - n] + a[k - 1] + a[k] + a[k + 1] + a[k + n];"),
    ],
)
def test_these_loops_become_vector_loops(parameters, body, tmp_path):
    path = tmp_path / "loop.c"
    path.write_text(
        f"long f(int n, {parameters}) {{ long total = 0;"
        f" for (int k = 0; k < n; k++) {body} return total; }}"
        "long (*volatile escaped)() = f;"
        "int main(int count) { return count > 1 && escaped(); }"
    )
    assert "vector.v128" in dump_after("sink", path)


@pytest.mark.parametrize(
    "loop, helper",
    [
        ("for (int k = n; k > 0; k--) a[k] = a[k - 1];", "copy"),
        ("for (int k = 0; k < n; k++) a[k] = a[k + 1], b[k] = b[k + 1];", "copy"),
        ("for (int k = 0; k <= n; k++) a[k] = 1e9, b[k] = 0;", "fill"),
    ],
)
def test_these_loops_are_left_to_the_host(loop, helper, tmp_path):
    path = tmp_path / "loop.c"
    path.write_text(
        f"void f(int n, int *a, char *b) {{ {loop} }} void (*volatile escaped)() = f;"
        "int main(int count) { if (count > 1) escaped(); }"
    )
    dump = dump_after("sink", path)
    assert any("call_host" in line and helper in line for line in dump.splitlines())
