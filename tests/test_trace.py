"""Traces are as docs/tracing.md says."""

import json
import textwrap

import pytest

from direct import direct, find_programs, run

MAIN = '#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n#include "program.h"\n'
SAMPLE = find_programs("tests/programs/checked/correct", "examples/machines")
SAMPLE += find_programs("tests/programs/checked/mistakes")[::5]


@pytest.fixture
def traced(tmp_path):
    """Runs a source whose first line is line 1, and returns the whole result."""

    def trace(source, *options, stdin=b"", arguments=()):
        path = tmp_path / "main.c"
        path.write_text(MAIN)
        program = tmp_path / "program.h"
        program.write_text(textwrap.dedent(source).lstrip("\n"))
        return run("--trace", *options, "--include", program, path, "--", *arguments, stdin=stdin)

    return trace


def values(variables):
    return {variable["name"]: variable["value"] for variable in variables}


def local_values(step):
    return values(step["frames"][-1]["variables"])


def last_step(result):
    assert result["trace"]["next"] is None
    return result["trace"]["steps"][-1]


def follow(step, pointer):
    """The value that a pointer's target and path lead to."""
    target = pointer["target"]
    places = [v for frame in step["frames"] for v in frame["variables"]]
    places += step["globals"] + step["heap"]
    value = next(place for place in places if place["address"] == target["address"])["value"]
    for part in target["path"]:
        value = value[part]
    return value


def test_steps_show_the_state_before_each_line(traced):
    result = traced(
        """
        int square(int n) {
            return n * n;
        }
        int main(void) {
            int a;
            int b = square(3);
            a = b + 1;
            printf("%d\\n", a);
        }
        """
    )
    trace = result["trace"]
    seen = [
        (s["event"], s["line"], local_values(s), s["stdout_length"], s.get("return_value"))
        for s in trace["steps"]
    ]
    assert seen == [
        ("call", 4, {}, 0, None),
        ("line", 6, {"a": None, "b": None}, 0, None),
        ("call", 1, {"n": 3}, 0, None),
        ("line", 2, {"n": 3}, 0, None),
        ("return", 2, {"n": 3}, 0, 9),
        ("line", 7, {"a": None, "b": 9}, 0, None),
        ("line", 8, {"a": 10, "b": 9}, 0, None),
        ("line", 9, {"a": 10, "b": 9}, 3, None),
        ("return", 9, {"a": 10, "b": 9}, 3, 0),
    ]
    assert [(f["function"], f["line"], f["depth"]) for f in trace["steps"][3]["frames"]] == [
        ("main", 6, 0),
        ("square", 2, 1),
    ]
    assert local_values({"frames": trace["steps"][3]["frames"][:1]})["b"] is None
    assert (trace["total_steps"], trace["cut"], trace["fault_step"]) == (9, False, None)
    cycles = [step["cycles"] for step in trace["steps"]]
    assert cycles == sorted(cycles) and cycles[5] < cycles[6] < cycles[7] < result["cycles"]


def test_values_of_every_kind(traced):
    result = traced(
        """
        enum colour { RED, GREEN = -2 };
        struct all { char c; struct { short s; }; unsigned low : 3; int signed_bits : 4; float f; };
        int table[2][2] = {{1, 2}, {3}};
        int main(int argc, char **argv) {
            static long calls = -5;
            _Bool yes = 7;
            enum colour colour = GREEN;
            unsigned long huge = -1;
            __int128 wide = -((__int128)1 << 100);
            double tenth = 0.1, infinite = 1 / 0.0;
            long double extended = 2.5L;
            _Complex double z = 1;
            struct all all = {'a', {-2}, 5, -3, 0.1f}, partly;
            partly.f = 2;
            union { int whole; unsigned char bytes[4]; } both = {258};
            char word[6];
            strcpy(word, "hi");
            int rows[argc][argc + 1];
            rows[1][2] = 4;
            int (*function)(const char *) = puts;
            return 0;
        }
        """,
        arguments=["one"],
    )
    step = last_step(result)
    shown = local_values(step)
    assert shown.pop("argv")["target"]["name"] == "argv"
    assert shown.pop("function")["target"]["name"] == "puts"
    assert shown == {
        "argc": 2,
        "calls": -5,
        "yes": 1,
        "colour": -2,
        "huge": 2**64 - 1,
        "wide": -(2**100),
        "tenth": 0.1,
        "infinite": "inf",
        "extended": 2.5,
        "z": {"real": 1, "imag": 0},
        "all": {"c": 97, "s": -2, "low": 5, "signed_bits": -3, "f": 0.1},
        "partly": {"c": None, "s": None, "low": None, "signed_bits": None, "f": 2},
        "both": {"whole": 258, "bytes": [2, 1, 0, 0]},
        "word": [104, 105, 0, None, None, None],
        "rows": [[None] * 3, [None, None, 4]],
    }
    assert values(step["globals"]) == {"table": [[1, 2], [3, 0]]}
    variables = {variable["name"]: variable for variable in step["frames"][0]["variables"]}
    assert (variables["word"]["type"], variables["word"]["text"]) == ("char[6]", "hi")
    assert variables["argc"]["parameter"] and variables["calls"]["static"]
    assert len({variable["address"] for variable in variables.values()}) == len(variables)
    types = result["trace"]["types"]
    colour = types[str(variables["colour"]["type_id"])]
    assert colour["enumerators"] == [{"name": "RED", "value": 0}, {"name": "GREEN", "value": -2}]
    members = types[str(variables["all"]["type_id"])]["members"]
    assert [types[str(m["type_id"])]["kind"] for m in members[:2]] == ["character", "struct"]


def test_pointers_say_what_they_point_at(traced):
    step = last_step(
        traced(
            """
            struct point { int x, y; };
            int main(void) {
                struct point points[2] = {{1, 2}, {3, 4}}, *second = points + 1, *end = points + 2;
                int *member = &points[1].y, *none = NULL, *freed = malloc(4), *stray = (int *)8;
                int *block = calloc(3, sizeof(int)), *inside = block + 2, **indirect = &member;
                const char *text = "hello" + 1;
                int *ended;
                { int inner = 0; ended = &inner; }
                free(freed);
                *inside = 6;
                return 0;
            }
            """
        )
    )
    shown = local_values(step)
    assert [shown[name]["text"] for name in ("second", "member", "indirect", "none")] == [
        "&points[1]",
        "&points[1].y",
        "&member",
        "NULL",
    ]
    assert follow(step, shown["second"]) == {"x": 3, "y": 4}
    assert follow(step, follow(step, shown["indirect"])) == 4
    assert follow(step, shown["inside"]) == 6
    assert (shown["text"]["string"], shown["text"]["target"]["kind"]) == ("ello", "literal")
    assert [shown[name]["state"] for name in ("end", "none", "freed", "ended", "stray")] == [
        "past_end",
        "null",
        "dangling",
        "dangling",
        "invalid",
    ]


def test_heap_blocks_are_typed_and_leaks_marked(traced):
    step = last_step(
        traced(
            """
            struct node { int key; struct node *next; };
            struct text { int length; char bytes[]; };
            int main(void) {
                struct node *head = NULL;
                for (int key = 1; key <= 3; key++) {
                    struct node *node = malloc(sizeof *node);
                    *node = (struct node){key, head};
                    head = node;
                }
                head->next->next = NULL;
                int *numbers = malloc(3 * sizeof *numbers);
                numbers[1] = 5;
                struct text *text = calloc(1, sizeof *text + 2);
                void *opaque = calloc(1, 8);
                *(char **)opaque = strdup("a");
                return 0;
            }
            """
        )
    )
    shown = local_values(step)
    assert follow(step, follow(step, shown["head"])["next"])["key"] == 2
    assert sorted((b["line"], b["type"], b["leaked"]) for b in step["heap"]) == [
        (6, "struct node", False),
        (6, "struct node", False),
        (6, "struct node", True),
        (11, "int[3]", False),
        (13, "struct text", False),
        (14, "unsigned char[8]", False),
        (15, "unsigned char[2]", False),
    ]
    by_line = {block["line"]: block["value"] for block in step["heap"]}
    assert (by_line[11], by_line[13]) == ([None, 5, None], {"length": 0, "bytes": [0, 0]})


def test_return_values_have_their_types(traced):
    steps = traced(
        """
        int numbers[3] = {4, 5, 6};
        int *middle(void) { return numbers + 1; }
        unsigned char big(void) { return 200; }
        struct pair { int a, b; } pair(void) { return (struct pair){1, 2}; }
        int main(void) { int sum = *middle() + big(); return sum + pair().b; }
        """
    )["trace"]["steps"]
    returns = [step for step in steps if step["event"] == "return"]
    assert follow(returns[0], returns[0]["return_value"]) == 5
    assert [step["return_value"] for step in returns[1:]] == [200, {"a": 1, "b": 2}, 207]


def test_library_frames_are_hidden(traced):
    result = traced(
        """
        int compare(const void *a, const void *b) { return *(int *)a - *(int *)b; }
        int main(void) {
            int numbers[2];
            scanf("%d %d", numbers, numbers + 1);
            qsort(numbers, 2, sizeof(int), compare);
        }
        """,
        stdin=b"8 3",
    )
    stacks = {tuple(f["function"] for f in s["frames"]) for s in result["trace"]["steps"]}
    assert stacks == {("main",), ("main", "compare")}
    assert local_values(last_step(result)) == {"numbers": [3, 8]}
    assert last_step(result)["globals"] == []


def test_the_fault_is_the_last_step(traced):
    result = traced(
        """
        int main(void) {
            char name[4];
            for (int i = 0; i < 2; i++)
                strcpy(name, i ? "long" : "ok");
        }
        """
    )
    trace, step = result["trace"], last_step(result)
    assert trace["fault_step"] == step["step"] == trace["total_steps"] - 1
    assert (step["event"], step["line"], local_values(step)["i"]) == ("fault", 4, 1)
    assert step["fault"] == {"kind": "out_of_bounds", "message": result["fault"]["message"]}


LONG_RUN = """
    int main(void) {
        long sum = 0;
        for (int i = 0; i < 2000000; i++)
            sum += i;
    }
    """


def test_a_window_far_into_a_run(traced):
    trace = traced(LONG_RUN, "--from=5000000", "--steps=3")["trace"]
    assert [step["step"] for step in trace["steps"]] == [5000000, 5000001, 5000002]
    assert (trace["next"], trace["cut"]) == (5000003, False)
    state = local_values(next(step for step in trace["steps"] if step["line"] == 4))
    assert state["sum"] == state["i"] * (state["i"] - 1) // 2 > 10**12

    beyond = traced(LONG_RUN, f"--from={trace['total_steps']}")["trace"]
    assert (beyond["steps"], beyond["next"]) == ([], None)


def test_a_limit_ends_the_trace_too(traced):
    counted = traced(LONG_RUN, "--cycles=100000", "--steps=0")["trace"]
    assert counted["steps"] == [] and counted["fault_step"] == counted["total_steps"] - 1
    step = last_step(traced(LONG_RUN, "--cycles=100000", f"--from={counted['fault_step']}"))
    assert (step["fault"]["kind"], step["cycles"]) == ("cycle_limit", 100000)


def test_big_things_are_cut(traced):
    source = """
        struct node { struct node *next; } *head;
        int big[5000];
        void descend(int depth) {
            struct node *node = malloc(sizeof *node);
            node->next = head, head = node;
            descend(depth + 1 / (299 - depth) * 0 + 1);
        }
        int main(void) { descend(0); }
        """
    fault_step = traced(source, "--steps=0")["trace"]["fault_step"]
    step = last_step(traced(source, f"--from={fault_step}"))
    assert values(step["globals"])["big"] == [0] * 100 + [{"@kind": "cut", "omitted": 4900}]
    assert [frame["depth"] for frame in step["frames"]] == [*range(8), *range(245, 301)]
    assert (step["frames_cut"], len(step["heap"]), step["heap_cut"]) == (237, 200, 100)

    trace = traced(source, "--steps=100000")["trace"]
    assert trace["cut"] and trace["next"] == len(trace["steps"]) < trace["total_steps"]
    assert 7 << 20 < len(json.dumps(trace["steps"], separators=(",", ":"))) <= 8 << 20


def test_instruction_steps(traced, tmp_path):
    source = """
        int main(void) {
            int n = 6;
            return n * 7;
        }
        """
    steps = traced(source, "--level=instruction")["trace"]["steps"]
    assert [(s["op"], s["operands"], s["stack"]) for s in steps[-4:]] == [
        ("get", "n", []),
        ("const.i32", "7", [6]),
        ("mul.i32", "", [6, 7]),
        ("return", "", [42]),
    ]
    assert [steps[i + 1]["cycles"] - steps[i]["cycles"] for i in (-4, -3, -2)] == [1, 1, 2]
    lines = traced(source)["trace"]["steps"]
    assert [lines[step["line_step"]]["line"] for step in steps[-4:]] == [3] * 4
    assert steps[-1]["line_step"] == len(lines) - 1
    listing = [
        line.split()
        for line in direct("--listing", "--include", tmp_path / "program.h", tmp_path / "main.c")
        .decode()
        .split("\n")
    ]
    for step in steps:
        assert any(
            step["op"] in words and words[0].strip(":0") == str(step["pc"]).strip("0")
            for words in listing
            if words
        )


def test_python_tutors_format(traced):
    result = traced(
        """
        struct pair { char tag; int *values; };
        int grid[2][2];
        int main(void) {
            struct pair pair = {'a', malloc(2 * sizeof(int))};
            pair.values[0] = puts("hi");
            return pair.values[2];
        }
        """,
        "--pythontutor",
    )["trace"]
    assert "struct pair {" in result["code"]
    assert [s["event"] for s in result["trace"]] == ["call", *["step_line"] * 3, "exception"]
    step = result["trace"][-1]
    assert (step["line"], step["func_name"], step["stdout"]) == (6, "main", "hi\n")
    assert "pair.values[2]" in step["exception_msg"]
    assert step["ordered_globals"] == ["grid"]
    tag, _, dimensions, *cells = step["globals"]["grid"]
    assert (tag, dimensions, len(cells)) == ("C_MULTIDIMENSIONAL_ARRAY", [2, 2], 4)
    (frame,) = step["stack_to_render"]
    assert frame["ordered_varnames"] == ["pair"] and frame["is_highlighted"]
    tag, address, name, first, (_, pointer) = frame["encoded_locals"]["pair"]
    assert (tag, name, first) == (
        "C_STRUCT",
        "struct pair",
        ["tag", ["C_DATA", address, "char", "a"]],
    )
    assert pointer[2] == "pointer"
    after = f"0x{int(pointer[3], 16) + 4:X}"
    assert step["heap"][pointer[3]] == [
        "C_ARRAY",
        pointer[3],
        ["C_DATA", pointer[3], "int", 3],
        ["C_DATA", after, "int", "<UNINITIALIZED>"],
    ]


@pytest.mark.parametrize("level", ["line", "instruction"])
@pytest.mark.parametrize("program", SAMPLE, ids=str)
def test_tracing_changes_nothing_and_windows_agree(program, level):
    checked = program.run("--check")
    first = program.run(f"--level={level}", "--steps=60")
    for field in ("status", "exit_code", "stdout", "cycles", "leaks"):
        assert first[field] == checked[field]
    assert first["fault"]["kind"] == checked["fault"]["kind"]
    assert first["fault"]["message"] == checked["fault"]["message"]
    steps = first["trace"]["steps"]
    middle = len(steps) // 2
    second = program.run(f"--level={level}", f"--from={middle}", f"--steps={60 - middle}")
    assert second["trace"]["steps"] == steps[middle:]
