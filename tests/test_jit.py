"""What is special to the JIT: limits met in compiled code, profiles, dumps, outsize programs."""

import pytest

from direct import run
from jit_support import both_engines, dump_after, needs_jit
from random_programs import random_program

pytestmark = needs_jit


@pytest.fixture
def write(tmp_path):
    def write_source(text):
        path = tmp_path / "program.c"
        path.write_text(text)
        return path

    return write_source


@pytest.mark.parametrize("cycles", [1000, 1013, 1026, 1039, 300001])
def test_output_stops_at_the_same_character(write, cycles):
    source = write(
        "#include <stdio.h>\n"
        "int main(void) { for (int i = 0;; i++) { putchar('a' + i % 26); putchar('-');"
        " if (i % 3) putchar('+'); } }"
    )
    compiled, reference = both_engines(f"--cycles={cycles}", source)
    assert compiled["status"] == "cycle_limit"
    assert compiled["stdout"] == reference["stdout"] != b""


@pytest.mark.parametrize(
    "body",
    [
        "for (;;);",
        "if (argc) goto b; a: argc++; b: argc--; goto a;",
        "return twice(60);",
        "static jmp_buf again; setjmp(again); longjmp(again, 1);",
    ],
)
def test_every_endless_run_meets_the_limit(write, body):
    source = write(
        "#include <setjmp.h>\n"
        "int twice(int n) { return n ? twice(n - 1) + twice(n - 1) : 1; }\n"
        f"int main(int argc, char **argv) {{ {body} }}"
    )
    result = run("--engine=jit", "--cycles=50000000", source)
    assert (result["engine"], result["status"]) == ("jit", "cycle_limit")


@pytest.mark.parametrize("stack_bytes", [4096, 5000, 100000, 8000000])
def test_the_stack_overflows_at_the_same_inlined_call(write, stack_bytes):
    source = write(
        "#include <stdio.h>\n"
        "int leaf(int n) { char room[200]; room[n & 127] = 1; return room[5]; }\n"
        "int down(int n) {\n"
        "  if (n % 4 == 0) n += leaf(n) * 4;\n"
        "  return down(n + 1) + 1; }\n"
        "int main(void) { return down(0); }"
    )
    compiled, reference = both_engines(f"--stack={stack_bytes}", source)
    assert compiled["fault"]["kind"] == "stack_overflow"
    assert compiled == reference


@pytest.mark.parametrize("seed", range(8))
def test_profiles_are_the_same(write, seed):
    compiled, reference = both_engines("--profile", write(random_program(seed)))
    assert compiled["profile"] and compiled == reference


@pytest.mark.parametrize("access", ["return *p;", "*p = n;", "*p += n;"])
def test_an_access_across_the_end_of_memory_names_its_first_bad_byte(write, access):
    source = write(f"int main(int n) {{ int *p = (int *)0xfefffffe; {access} }}")
    compiled, reference = both_engines(source)
    assert compiled == reference
    assert "address 0xff000000," in compiled["fault"]["message"]


def test_dumps_name_their_pass(write):
    source = write("int main(int argc, char **argv) { return argc / 7; }")
    before, _, after = dump_after("ssa,divide", source).partition("after divide:")
    assert "after ssa:" in before and "div.i32" in before and "after translate:" not in before
    assert "mul.i64" in after


LINES = 4000
OUTSIZE = {
    "loops": "".join(
        f"for (int i = 0; i < (x & 3); i++) a[(i + {n}) & 63] += x;\nx += a[{n % 64}] % 7;\n"
        for n in range(LINES // 2)
    ),
    "ladder": "".join(f"if (x == {n + 2}) {{ x = a[{n % 64}]; goto end; }}\n" for n in range(LINES))
    + "end:;",
    "cases": "switch (x) {"
    + "".join(f"case {n * n % 1000003}: x += a[{n % 64}] + {n}; break;\n" for n in range(LINES))
    + "}",
    "live values": "".join(f"int v{n} = x * {n} + a[{n % 64}];\n" for n in range(2000))
    + "for (int i = 0; i < 3; i++) {"
    + "".join(f"v{n} += v{(n + 1) % 2000};\n" for n in range(2000))
    + "} x = v7;",
    "nesting": "for (int i = 0; i < 1; i++) { x++; " * 100 + "}" * 100,
}


@pytest.mark.parametrize("shape", OUTSIZE)
def test_outsize_functions_are_compiled(write, shape):
    source = write(f"int a[64]; int main(int x) {{ a[x] = 5;\n{OUTSIZE[shape]}\nreturn x; }}")
    compiled, reference = both_engines(source)
    assert compiled["status"] == "exited"
    assert compiled == reference


def test_a_function_too_costly_to_compile_is_interpreted(write):
    count = 2500
    body = "".join(f"int v{n} = 99999 / (x + {n});\n" for n in range(count))
    body += "".join(f"if (a[{n % 64}]) x = v{n} / a[{n % 64}];\n" for n in range(count))
    source = write(f"int a[64]; int main(int x) {{ a[x] = 5;\n{body}\nreturn x; }}")
    result = run("--engine=jit", source)
    assert result["status"] == "exited"
    assert result == run("--engine=interpreter", source)


@pytest.mark.parametrize(
    "call", ["down(n + 1)", "next(n + 1)", "((long (*)(long, int))next)(n + 1, 0)", "across(n)"]
)
def test_the_native_stack_outlasts_the_guests(write, call):
    source = write(
        "long down(long n), (*volatile next)(long) = down, a[64];\n"
        "long across(long n) { return a[n & 63] * down(n + 1) + n; }\n"
        f"long down(long n) {{ return a[n & 7] * a[n & 15] + {call} * (a[n & 31] += n); }}\n"
        "int main(void) { next = down; return down(0); }"
    )
    compiled, reference = both_engines("--stack=16000000", source)
    assert compiled["fault"]["kind"] == "stack_overflow"
    assert compiled == reference
