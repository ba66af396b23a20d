"""strcmp, strncmp and memcmp, which the JIT begins in line, agree with the interpreter's."""

import pytest

from direct import run
from jit_support import needs_jit

pytestmark = needs_jit
SIZED = ["strncmp", "memcmp"]
CALLS = ["strcmp(a, b)", 'strcmp(a, "aaa")']
CALLS += [f"{name}(a, b, {size})" for name in SIZED for size in ["size", 0, 3, 8, 9]]


def outcome(source, tmp_path):
    path = tmp_path / "compare.c"
    path.write_text("#include <stdio.h>\n#include <string.h>\n" + source)
    reference = run("--engine=interpreter", path)
    assert run("--engine=jit", path) == {**reference, "engine": "jit"}
    return reference


@pytest.mark.parametrize("call", CALLS)
def test_every_place_of_a_difference_an_end_and_a_page(call, tmp_path):
    source = f"""
_Alignas(4096) char left[8192], right[8192];
int main(void) {{
    unsigned hash = 0;
    for (int shift = 0; shift < 14; shift++)
        for (int differs = 0; differs < 11; differs++)
            for (int ends = 0; ends < 11; ends++)
                for (size_t size = 0; size < 11; size++) {{
                    char *a = left + 4096 - shift, *b = right + 4096 - shift * 3 % 14;
                    memset(a, 'a', 20), memset(b, 'a', 20);
                    a[ends] = b[ends] = 0;
                    (size & 1 ? a : b)[differs] = "\\x01\\x80\\xff"[shift % 4];
                    hash = hash * 31 + {call};
                }}
    printf("%u", hash);
}}"""
    assert outcome(source, tmp_path)["status"] == "exited"


@pytest.mark.parametrize("order", ["edge, text", "text, edge"])
@pytest.mark.parametrize("call", ["strcmp(@)", "strncmp(@, 5)", "memcmp(@, 5)", "memcmp(@, 20)"])
@pytest.mark.parametrize("text", ["different from it", "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx"])
def test_the_fault_at_the_end_of_memory_is_the_same(order, call, text, tmp_path):
    source = f"""
char text[32] = "{text}";
int main(void) {{
    char *end = (char *)0xff000000;
    memset(end - 24, 'x', 24);
    for (char *edge = end - 24;; edge++)
        printf("%d ", {call.replace("@", order)});
}}"""
    assert outcome(source, tmp_path)["fault"]["kind"] == "invalid_pointer"
