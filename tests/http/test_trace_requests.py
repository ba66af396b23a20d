"""Checked runs and traces through the daemon, whose replies are held to openapi.yaml."""

import pytest

SOURCE = """\
#include <stdlib.h>
int twice(int n) {
    return 2 * n;
}
int main(void) {
    unsigned long huge = -1;
    int *kept = malloc(2 * sizeof *kept);
    for (int i = 0; i < 1000; i++)
        kept[0] = twice(i);
    return huge == 0;
}
"""


def trace(daemon, **options):
    return daemon.run(SOURCE, trace=options)["trace"]


def test_a_traced_run_is_checked(daemon):
    result = daemon.run(SOURCE, trace=True)
    assert result["leaks"] == [{"bytes": 8, "blocks": 1, "file": "main.c", "line": 7}]
    assert len(result["trace"]["steps"]) == result["trace"]["next"] == 1000
    assert result["trace"]["steps"][-1]["frames"][0]["variables"][0]["value"] == 2**64 - 1


def test_instruction_level_and_python_tutor(daemon):
    assert trace(daemon, level="instruction", steps=1)["steps"][0]["stack"] == []
    assert trace(daemon, format="pythontutor", steps=1)["code"] == SOURCE


def test_find_agrees_with_the_steps(daemon):
    steps = trace(daemon, steps=10000)["steps"]

    def found(start, **find):
        return trace(daemon, steps=0, find=find, **{"from": start})["found"]

    on_line_3 = [step["step"] for step in steps if step["line"] == 3]
    start = on_line_3[1000]
    assert found(start, lines=[3]) == found(start, lines=[3], backward=True) == start
    assert found(start - 1, lines=[3], backward=True) == on_line_3[999]
    assert found(start, lines=[6, 10]) == next(s["step"] for s in steps if s["line"] == 10)
    assert found(start, depth=0) == next(s["step"] for s in steps[start:] if len(s["frames"]) == 1)
    assert found(start, lines=[6]) is None


@pytest.mark.parametrize(
    "options, field",
    [
        ({"from": -1}, "trace.from"),
        ({"steps": "many"}, "trace.steps"),
        ({"level": "byte"}, "trace.level"),
        ({"find": {"lines": [0]}}, "trace.find.lines"),
        ({"find": {"lines": [1] * 65}}, "trace.find.lines"),
    ],
)
def test_a_bad_window_names_its_field(daemon, options, field):
    reply = daemon.post("/run", {"source": SOURCE, "trace": options})
    assert reply.status == 400 and field in reply.json["detail"]
