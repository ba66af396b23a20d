"""What happens around a run: choosing the engine, explaining crashes, and profiles."""

import pytest

from direct import run

ENGINES = ["--engine=interpreter", "--engine=jit", "--check"]


@pytest.fixture
def run_source(tmp_path):
    def run_it(source, *options, stdin=b""):
        (tmp_path / "main.c").write_text(source)
        return run(*options, tmp_path / "main.c", stdin=stdin)

    return run_it


SUM = """#include <stdio.h>
static int calls;
int main(void) {
    long n, sum = 0;
    scanf("%ld", &n);
    printf("call %d\\n", ++calls);
    while (n) sum += n--;
    printf("%ld\\n", sum);
}
"""


@pytest.mark.parametrize("count, engine", [(10, "interpreter"), (3000000, "jit")])
def test_auto_picks_the_engine_and_leaves_no_trace_of_the_first_try(run_source, count, engine):
    result = run_source(SUM, stdin=b"%d" % count)
    assert (result["engine"], result["stdout"]) == (
        engine,
        b"call 1\n%d\n" % (count * (count + 1) // 2),
    )
    assert (
        result["cycles"] == run_source(SUM, "--engine=interpreter", stdin=b"%d" % count)["cycles"]
    )


@pytest.mark.parametrize("option", ENGINES)
def test_cycle_limit_is_exact(run_source, option):
    needed = run_source(SUM, stdin=b"100")["cycles"]
    assert run_source(SUM, option, f"--cycles={needed}", stdin=b"100")["status"] == "exited"
    short = run_source(SUM, option, f"--cycles={needed - 1}", stdin=b"100")
    assert (short["status"], short["cycles"]) == ("cycle_limit", needed - 1)


CRASH = """#include <stdio.h>
int main(void) {
    long n;
    scanf("%ld", &n);
    while (n--) {}
    struct { int *pointers[2]; } box = {0};
    int values[2] = {0};
    values[2] = 0;
    puts("went on");
    return *box.pointers[0] + values[0];
}
"""


def test_crash_is_explained_by_its_first_cause(run_source):
    plain, explained = run_source(CRASH, stdin=b"1"), run_source(CRASH, "--explain", stdin=b"1")
    assert (plain["fault"]["kind"], plain["fault"]["backtrace"][0]["line"]) == (
        "null_dereference",
        10,
    )
    assert (explained["fault"]["kind"], explained["fault"]["backtrace"][0]["line"]) == (
        "out_of_bounds",
        8,
    )
    assert {**explained, "fault": None} == {**plain, "fault": None}


def test_crash_beyond_the_replay_keeps_its_own_kind_and_line(run_source):
    fault = run_source(CRASH, "--explain", stdin=b"100000000")["fault"]
    assert (fault["kind"], fault["backtrace"][0]["line"]) == ("null_dereference", 10)


PROFILED = """#include <stdio.h>
static int twice(int n) {
    if (n < 0)
        return 0;
    return 2 * n;
}
static void spin(void) {
    do {} while (1);
}
int main(void) {
    int sum = 0;
    for (int i = 0; i < 7; i++)
        sum += twice(i);
    printf("%d\\n", sum);
    spin();
    puts("never");
}
"""


@pytest.mark.parametrize("option", ENGINES)
def test_profile_counts_lines_and_accounts_for_the_cycles(run_source, option):
    result = run_source(PROFILED, option, "--profile", "--cycles=100000")
    profile = result["profile"]
    lines = {line["line"]: line for line in profile["lines"]}
    counts = {3: 7, 4: 0, 5: 7, 11: 1, 12: 8, 13: 7, 14: 1, 15: 1, 16: 0}
    assert {number: lines[number]["count"] for number in counts} == counts
    assert {f["name"]: f["calls"] for f in profile["functions"]} == {
        "twice": 7,
        "spin": 1,
        "main": 1,
    }
    assert max(lines.values(), key=lambda line: line["cycles"])["line"] == 8
    assert lines[14]["cycles"] > 20
    own_cycles = sum(function["cycles"] for function in profile["functions"])
    assert own_cycles == sum(line["cycles"] for line in lines.values())
    assert own_cycles + profile["library_cycles"] == pytest.approx(result["cycles"], abs=100)
