"""Hostile programs end with a stated status, and see nothing but their own request."""

import pytest

HEADERS = "".join(
    f"#include <{name}.h>\n" for name in "limits setjmp stdarg stdio stdlib string".split()
)
LIMITS = {"cycles": 2e7, "heap": 32 << 20, "stack": 1 << 20, "output": 1 << 16}
ANY_ENDING = {"exited", "runtime_error", "cycle_limit", "memory_limit", "output_limit"}


def doubling(levels):
    lines = [f"#define M{level + 1} M{level} M{level}" for level in range(levels)]
    return "\n".join(lines) + f"\nint main(void) {{ M{levels} }}"


BOMBS = {
    "macro": "#define M0 ;\n" + doubling(50),
    "empty macro": "#define M0\n" + doubling(50),
    "argument": "#define D(x) x x\nint main(void) {" + "D(" * 50 + ";" + ")" * 50 + "}",
    "paste": "#define P(x) x##x\n#define D(x) P(x)\nint " + "D(" * 50 + "a" + ")" * 50 + ";",
    "include": '#include "main.c"\n#include "main.c"\n',
    "parentheses": "int x = " + "(" * 200_000 + "1" + ")" * 200_000 + ";",
    "blocks": "int main(void) " + "{" * 200_000 + "}" * 200_000,
    "negations": "int x = " + "!" * 200_000 + "1;",
    "declarator": "int " + "(*" * 200_000 + "p" + ")" * 200_000 + ";",
    "structs": "struct {" * 100_000 + "int x;" + "} s;" * 100_000,
    "initialiser": "int x = " + "{" * 200_000 + "1" + "}" * 200_000 + ";",
    "condition": "#if " + "(" * 200_000 + "1" + ")" * 200_000 + "\n#endif\n",
}


@pytest.mark.parametrize("name", BOMBS)
def test_a_compiler_bomb_is_a_compile_error(daemon, name):
    result = daemon.run(BOMBS[name])
    assert result["status"] == "compile_error"
    assert "time limit" not in result["compile_output"]


@pytest.mark.parametrize(
    "declaration",
    [
        "char a[1L << 40];",
        "char a[1 << 30] = {1};",
        "int a[] = {[500000000] = 1};",
        "int a[1 << 28] = {[0 ...(1 << 28) - 1] = 1};",
        "char a[1 << 30][1 << 30][1 << 30];",
    ],
)
def test_giant_static_data_is_refused(daemon, declaration):
    result = daemon.run(declaration + "int main(int n) { return !!a[n]; }", limits=LIMITS)
    assert result["status"] in {"compile_error", "memory_limit"}


RUNAWAYS = {
    "endless output": ('for (;;) puts("more");', {"output_limit"}),
    "giant width": ('printf("%*d", INT_MAX - 1, 1);', {"output_limit", "cycle_limit"}),
    "giant precision": ('for (;;) snprintf(0, 0, "%.*f", INT_MAX - 9, 1.0);', {"cycle_limit"}),
    "endless memset": (
        "char *p = malloc(1 << 24); for (;;) memset(p, 1, 1 << 24);",
        {"cycle_limit"},
    ),
    "endless search": (
        "char *p = calloc(1 << 22, 1); memset(p, 'a', (1 << 22) - 2); p[(1 << 22) - 2] = 'b';"
        "for (;;) if (!strstr(p, p + (1 << 21))) return 0;",
        {"cycle_limit"},
    ),
    "endless files": (
        'for (int i = 0;; i++) { char n[20]; sprintf(n, "%d", i); fclose(fopen(n, "w")); }',
        ANY_ENDING - {"exited"},
    ),
    "far seek": (
        'FILE *f = fopen("f", "w"); fseek(f, 1L << 40, SEEK_SET); fputc(1, f);',
        ANY_ENDING,
    ),
    "giant local": ("int n = INT_MAX; volatile char a[n]; a[n - 1] = 1;", {"runtime_error"}),
    "giant copy": ("char a[8]; memcpy(a, a + 4, -1UL);", {"runtime_error", "cycle_limit"}),
    "wild writes": (
        "for (unsigned long p = 1;; p = p * 6364136223846793005 + 1) *(char *)p = 1;",
        {"runtime_error"},
    ),
    "wild call": ("((void (*)(void))0x7fffdeadbeef)();", {"runtime_error"}),
    "call into data": (
        'static char code[] = "\\xcc"; ((void (*)(void))code)();',
        {"runtime_error"},
    ),
    "corrupt heap": (
        "char *p[64]; for (int i = 0; i < 64; i++) p[i] = malloc(24 + i);"
        "for (int i = 0; i < 64; i += 2) free(p[i]); memset(p[1] - 64, 0x41, 2000);"
        "for (int i = 1; i < 64; i += 2) free(realloc(p[i], 99)), *(char *)malloc(24 + i) = 1;",
        ANY_ENDING,
    ),
    "forged jmp_buf": (
        "jmp_buf b; if (setjmp(b)) return 0; memset(b, 0x41, sizeof b); longjmp(b, 1);",
        {"runtime_error"},
    ),
    "forged FILE": (
        'char f[512]; memset(f, 0x41, sizeof f); fprintf((FILE *)f, "x"); fclose((FILE *)f);',
        {"runtime_error"},
    ),
    "forged va_list": (
        'va_list v; memset(&v, 0x41, sizeof v); vprintf("%s%s%n", v);',
        {"runtime_error"},
    ),
    "missing arguments": ('char f[] = "%s%s%s%s%s%s%s%s%n%n"; printf(f);', ANY_ENDING),
}


@pytest.mark.parametrize(
    "mode", [{"engine": "interpreter"}, {"engine": "jit"}, {"check": True}], ids=str
)
@pytest.mark.parametrize("name", RUNAWAYS)
def test_a_runaway_is_stopped_by_the_machine(daemon, name, mode):
    body, endings = RUNAWAYS[name]
    result = daemon.run(f"{HEADERS}int main(void) {{ {body} }}", limits=LIMITS, **mode)
    assert result["status"] in endings, result


def test_no_file_of_the_host_can_be_read(daemon, tmp_path):
    secret = tmp_path / "secret.h"
    secret.write_text("int main(void) { return 0; }")
    for path in [secret, f"../../../../../../..{secret}"]:
        assert daemon.run(f'#include "{path}"\n')["status"] == "compile_error"
        opener = f'{HEADERS}int main(void) {{ return fopen("{path}", "r") ? 1 : 2; }}'
        assert daemon.run(opener)["exit_code"] == 2


@pytest.mark.parametrize("engine", ["interpreter", "jit"])
def test_nothing_is_left_of_an_earlier_request(daemon, engine):
    source = f"""{HEADERS}int main(int argc, char **argv) {{
        char stack[50000], *heap = malloc(sizeof stack);
        if (argc > 1) {{
            memset(stack, 'S', sizeof stack);
            memset(heap, 'S', sizeof stack);
            return fputs("S", fopen("kept", "w")) < 0;
        }}
        return memchr(stack, 'S', sizeof stack) || memchr(heap, 'S', sizeof stack) ||
               fopen("kept", "r") || getenv("PATH");
    }}"""
    for arguments in [["leave"]] * 8 + [[]] * 8:
        assert daemon.run(source, args=arguments, engine=engine)["exit_code"] == 0
