"""Random recursions, which the JIT inlines by levels and by base cases, agree on both engines."""

import random

import pytest

from direct import run
from jit_support import dump_after, needs_jit, seeds

pytestmark = needs_jit
SEEDS = seeds(150)
TYPES = ["void", "int", "int", "long", "unsigned char", "double", "long double", "__int128"]
PRELUDE = """#include <stdio.h>
#include <stdlib.h>
long count; int total, memo[16], *cursor = &total; unsigned char small; double weight;
"""
TESTS = ["x % 7 == 3", "memo[x & 15] > 40", "x > n * 90", "*cursor % 13 == 5", "weight > x * 1e3"]
FAULTING_TESTS = ["999 / (x % 61) == 9", "*(x % 53 ? cursor : 0) == 1"]
EFFECTS = ["count++;", "total += x;", "small += n;", "weight += 0.5;", "*cursor ^= n;", "x++;"]
EFFECTS += ["memo[x & 15]++;", "cursor = x & 4 ? &total : memo;", "count += total & 3;"]
RARE_EFFECTS = ["if (count == 150) exit(3);", 'if (x == 77) printf("%ld\\n", count);']
RARE_EFFECTS += [
    "for (int i = 0; i < (x & 3); i++) count += i;",
    "int own[2] = {x}; x += own[n & 1];",
]


def random_function(rng, name, result, names):
    def give(value):
        return f"{{ {value}; return; }}" if result == "void" else f"return {value};"

    def test():
        return rng.choice(FAULTING_TESTS if rng.random() < 0.06 else TESTS)

    def effects(most):
        return " ".join(rng.sample(EFFECTS, rng.randint(0, most)))

    def call(may_nest=True):
        argument = rng.choice(["x + 1", "x * 3 % 1000", "x ^ n", "total & 255"])
        if may_nest and result != "void" and rng.random() < 0.2:
            argument = f"(int){call(False)} & 255"
        return f"{rng.choice(names + [name] * 2)}(n - {rng.choice([1, 1, 2])}, {argument})"

    def way_out(condition):
        value = rng.choice(["x", "0", "count", "memo[n & 15]", "x & 1 ? n : total"])
        return f"if ({condition}) {{ {effects(2)} {give(value)} }}"

    ends = rng.choice(["n <= 0", f"n <= 0 || {test()}", f"{test()} || n <= 0"])
    lines = [way_out(ends)]
    for _ in range(rng.randint(0, 2)):
        extra = [way_out(test()), way_out(f"{test()} && {test()}"), "x ^= 5;", effects(1)]
        lines.insert(rng.randint(0, len(lines)), rng.choice(extra))
    lines += [effects(2), rng.choice(RARE_EFFECTS) if rng.random() < 0.3 else ""]
    if rng.random() < 0.3:
        lines.append(f"if ({test()}) {give(call())}")
    calls = [call() for _ in range(rng.choice([1, 1, 2]))]
    if result == "void":
        lines += [f"{each}; {effects(2)}" for each in calls]
    else:
        lines.append(give(" + ".join(calls + rng.choice([[], ["x"], ["count++"]]))))
    return f"{result} {name}(int n, int x) {{\n" + "\n".join(lines) + "\n}\n"


def random_recursion(rng):
    result, names = rng.choice(TYPES), ["f", "g"][: rng.choice([1, 1, 2])]
    start = f"f({rng.randint(5, 8)}, i * 37)"
    return (
        PRELUDE
        + "".join(f"{result} {name}(int n, int x);\n" for name in names)
        + "".join(random_function(rng, name, result, names) for name in names)
        + "int main(void) { for (int i = 1; i < 9; i++) { "
        + (start if result == "void" else f'printf("%Lg ", (long double){start})')
        + '; printf("%ld %d %d %g\\n", count, total, small, weight); } }\n'
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_engines_agree(seed, tmp_path):
    rng, source = random.Random(seed), tmp_path / "recursion.c"
    source.write_text(random_recursion(rng))
    stack = f"--stack={rng.randrange(200, 600) if rng.random() < 0.15 else 100000}"
    reference = run("--engine=interpreter", stack, source)
    assert reference["status"] in ("exited", "runtime_error"), reference["diagnostics"]
    assert run("--engine=jit", stack, source) == {**reference, "engine": "jit"}


def test_a_function_too_large_to_inline_has_its_base_case_inlined(tmp_path):
    source = tmp_path / "large.c"
    source.write_text(
        "int a[64]; int f(int n) { if (n < 2) return 12345;\n"
        + "".join(f"a[(n + {i}) & 63] += n;\n" for i in range(60))
        + "return f(n - 1) + f(n - 2); }\nint main(int n) { return f(n) & 1; }"
    )
    dump = dump_after("translate", source)
    assert dump.count("12345") == 3
