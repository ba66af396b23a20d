"""Nesting is allowed up to its limit and refused past it; a long chain is not nesting."""

import pytest

from direct import run

LIMIT = 1000
LONG = 8000


def in_main(body):
    return "int one = 1, v[1]; int same(int x) { return x; }\nint main(void) {\n" + body + "\n}\n"


# Each gives a program that is nested n deep and returns 1.
NESTED = {
    "parentheses": lambda n: in_main("return " + "(" * n + "one" + ")" * n + ";"),
    "sums": lambda n: in_main("return " + "0 * one + (" * n + "one" + ")" * n + ";"),
    "calls": lambda n: in_main("return " + "same(" * n + "1" + ")" * n + ";"),
    "subscripts": lambda n: in_main("return 1 + " + "v[" * n + "0" + "]" * n + ";"),
    "casts": lambda n: in_main("return " + "(long)(int)" * (n // 2) + "+" * (n % 2) + "one;"),
    "conditionals": lambda n: in_main("return " + "one ? " * n + "1" + " : 0" * n + ";"),
    "blocks": lambda n: in_main("{" * n + "return 1;" + "}" * n),
    "ifs": lambda n: in_main("if (one) {" * n + "return 1;" + "}" * n),
    "loops": lambda n: in_main("while (one) " * n + "return 1;"),
    "declarators": lambda n: in_main("int " + "(" * n + "x" + ")" * n + " = 1; return x;"),
    "pointers": lambda n: in_main("int " + "*" * n + "p = 0; return !p;"),
    "initializers": lambda n: in_main("int x = " + "{" * n + "1" + "}" * n + "; return x;"),
    "structs": lambda n: in_main(
        "struct {" * n + "int x;" + "};" * (n - 1) + "} s; s.x = 1; return s.x;"
    ),
}

# Each is a main that returns 1.
CHAINS = {
    "mixed types": "return (" + " - ".join(["one + 1.0 * one"] * LONG) + ") == 2;",
    "short circuit": "return one || " + " || ".join(["same(v[0]++)"] * LONG) + ", !v[0];",
    "complex": "_Complex double z = 1; return " + "z + " * LONG + f"0 == {LONG};",
    "no middle": "return " + "v[0] ?: " * LONG + "1;",
    "assignment": "return " + "v[0] = " * LONG + "1;",
    "cases": "switch (one) " + "".join(f"case {i}: " for i in range(LONG)) + "return 1;",
    "labels": "".join(f"goto l{i}; l{i}: " for i in range(LONG)) + "return 1;",
    "members": "struct {" + "".join(f"int m{i};" for i in range(LONG)) + "} s = {.m7 = 1};"
    "return s.m7;",
    "strings": "return sizeof " + '"a" ' * LONG + f"== {LONG + 1};",
}


def run_source(tmp_path, source):
    path = tmp_path / "main.c"
    path.write_text(source)
    return run(path)


@pytest.mark.parametrize("name", NESTED)
def test_nesting_up_to_the_limit_runs_and_past_it_is_refused(name, tmp_path):
    result = run_source(tmp_path, NESTED[name](LIMIT))
    assert (result["status"], result["exit_code"]) == ("exited", 1), result["diagnostics"]
    for depth in (LIMIT + 1, 50 * LIMIT):
        messages = [d["message"] for d in run_source(tmp_path, NESTED[name](depth))["diagnostics"]]
        assert len(messages) == 1 and "nested too deeply" in messages[0]


@pytest.mark.parametrize("name", CHAINS)
def test_a_long_chain_runs(name, tmp_path):
    result = run_source(tmp_path, in_main(CHAINS[name]))
    assert (result["status"], result["exit_code"]) == ("exited", 1), result["diagnostics"]


def test_a_type_that_doubles_with_each_typedef_is_refused(tmp_path):
    tower = "".join(f"typedef void (*t{i + 1})(t{i}, t{i});" for i in range(60))
    result = run_source(tmp_path, "typedef int t0;" + tower + in_main(""))
    assert "type is too complicated" in result["diagnostics"][0]["message"]
