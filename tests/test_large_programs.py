"""Programs that are long or deep in one way compile and run, or are refused by name."""

import pytest

from direct import run


def repeat(pattern, count):
    return "".join(pattern.replace("@", str(i)) for i in range(count))


def in_main(body, before=""):
    return f"{before}\nint main(int one, char **argv) {{ {body} }}"


# Each of these returns 42.
ACCEPTED = {
    "operator chain": in_main("return 0" + " + one" * 20_042 + " - 20000;"),
    "logical chain": in_main("return 41 + (one" + " && one" * 20_000 + ");"),
    "comma chain": in_main("return " + "one++, " * 20_000 + "one - 19959;"),
    "else-if chain": in_main(repeat("if (one == -@) return 1; else ", 20_000) + "return 42;"),
    "conditional chain": in_main("return " + repeat("one == -@ ? 1 : ", 20_000) + "42;"),
    "cases": in_main("switch (one) {" + repeat("case @: return @ + 41;", 20_000) + "}"),
    "locals and jumps": in_main(
        "{" + repeat("int v@ = one; if (!v@) goto end;", 20_000) + "} end: return 42;"
    ),
    "chain of types": in_main(
        "struct t *p = 0; return 42 + !!p;",
        "struct t;" + repeat("struct s@; struct t@ { struct t *p; struct s@ *q; } v@;", 5_000),
    ),
    "functions": in_main("return f42();", repeat("int f@(void) { return @; }", 10_000)),
    "variadic arguments": in_main(
        'return 42 + printf(""' + ", one" * 5_000 + ");", "int printf(const char *, ...);"
    ),
    "chain of macros": in_main(
        "return M20000;",
        "#define M0 42\n" + "".join(f"#define M{i + 1} M{i}\n" for i in range(20_000)),
    ),
    "nested macro arguments": in_main(
        "return " + "F(" * 990 + "42" + ")" * 990 + ";", "#define F(x) x"
    ),
    "nested conditionals": "#if 1\n" * 20_000 + in_main("return 42;") + "\n#endif" * 20_000,
}

REFUSED = {
    "nested macro arguments": ("#define F(x) x\n" + "F(" * 1010 + ")" * 1010, "nested too deeply"),
    "nested #if expression": ("#if " + "(" * 2000 + "\n#endif", "nested too deeply"),
    "parameters": (
        in_main("return 0;", "void f(" + repeat("int p@, ", 2000) + "int last) {}"),
        "the limit is",
    ),
}


def run_source(source, tmp_path):
    path = tmp_path / "main.c"
    path.write_text(source)
    return run("--engine=interpreter", path)


@pytest.mark.parametrize("name", ACCEPTED)
def test_accepted(name, tmp_path):
    result = run_source(ACCEPTED[name], tmp_path)
    assert (result["status"], result["exit_code"]) == ("exited", 42), result["diagnostics"][:3]


@pytest.mark.parametrize("name", REFUSED)
def test_refused(name, tmp_path):
    source, words = REFUSED[name]
    errors = [d for d in run_source(source, tmp_path)["diagnostics"] if d["severity"] == "error"]
    assert words in errors[0]["message"]
