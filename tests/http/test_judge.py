"""POST /judge."""

import base64
import json
import random
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from jobs import CAT, DOUBLE, ENDLESS, result_of, submit
from service import Daemon, wait_until

MOODY = """#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
    switch (getchar()) {
    case 'e': return 3;
    case 'n': return *(int *)0;
    case 'l': for (;;);
    case 'm': for (;;) memset(malloc(1 << 20), 1, 1 << 20);
    case 'o': for (;;) puts("more");
    }
    puts("ok");
}"""
DIVISOR_CHECKER = """#include <stdio.h>
int main(int argc, char **argv) {
    int number, given, answer;
    fscanf(fopen(argv[1], "r"), "%d", &number);
    fscanf(fopen(argv[3], "r"), "%d", &answer);
    if (fscanf(fopen(argv[2], "r"), "%d", &given) != 1) return 2;
    if (answer < 0) return 3;
    if (number % given == 0) return 0;
    fprintf(stderr, "%d does not divide %d", given, number);
    return 1;
}"""


def judge(daemon, source, tests, **fields):
    reply = daemon.post("/judge", {"source": source, "tests": tests, **fields})
    assert reply.status == 200, reply.text
    return reply.json


def case(stdin, expected, **fields):
    return {"stdin": stdin, "expected_stdout": expected, **fields}


def verdicts(result):
    return [test["verdict"] for test in result["tests"]]


def encoded(data):
    return base64.b64encode(data).decode()


def test_each_test_gets_its_own_verdict_under_its_own_limits(daemon):
    result = judge(
        daemon,
        MOODY,
        [
            case("", "ok"),
            case("", "no"),
            case("e", ""),
            case("n", ""),
            case("l", "", limits={"cycles": 100000}),
            case("m", "", limits={"heap": 4 << 20}),
            case("o", "", limits={"output": 1000}),
            case("", "ok"),
        ],
    )
    assert verdicts(result) == [
        "accepted",
        "wrong_answer",
        "runtime_error",
        "runtime_error",
        "cycle_limit",
        "memory_limit",
        "output_limit",
        "accepted",
    ]
    assert (result["verdict"], result["passed"], result["total"]) == ("wrong_answer", 2, 8)
    assert result["tests"][1]["difference"] == {
        "line": 1,
        "column": 1,
        "expected": "no",
        "actual": "ok",
    }
    assert result["tests"][2]["exit_code"] == 3
    fault = result["tests"][3]["fault"]
    assert (fault["kind"], fault["line"]) == ("null_dereference", 7)
    assert result["tests"][0]["usage"]["cycles"] == daemon.run(MOODY)["usage"]["cycles"]


def test_a_thousand_tests_are_judged_and_one_more_is_refused(daemon):
    tests = [case(str(n), str(2 * n + (n == 777))) for n in range(1000)]
    result = judge(daemon, DOUBLE, tests)
    assert (result["passed"], verdicts(result)[777]) == (999, "wrong_answer")
    reply = daemon.post("/judge", {"source": DOUBLE, "tests": tests + tests[:1]})
    assert reply.status == 400 and "1000" in reply.json["detail"]


def test_nothing_is_left_over_from_another_test(daemon):
    source = """#include <stdio.h>
int runs;
int main(int argc, char **argv) {
    printf("%d %d %d %s", ++runs, !fopen("note", "r"), !fopen("answer", "r"), argv[1]);
    fputs("x", fopen("note", "w"));
}"""
    tests = [case("", "1 1 1 shared")] * 6 + [case("", "1 1 1 own", args=["own"])]
    assert judge(daemon, source, tests, args=["shared"])["passed"] == 7


@pytest.mark.parametrize("workers", [1, 4])
def test_stop_on_failure_skips_the_same_tests_on_any_number_of_workers(workers):
    tests = [
        case("", "ok"),
        case("l", "", limits={"cycles": 2e7}),
        case("e", ""),
        case("", "ok"),
        case("l", "", limits=ENDLESS["limits"]),
    ]
    with Daemon("--workers", workers) as daemon:
        result = judge(daemon, MOODY, tests, stop_on_failure=True)
    assert verdicts(result) == ["accepted", "cycle_limit", "skipped", "skipped", "skipped"]
    assert (result["verdict"], result["passed"]) == ("cycle_limit", 1)


def test_a_compile_error_skips_every_test(daemon):
    result = judge(daemon, "int main(void) {\n return missing; }", [case("", "")] * 2)
    assert (result["verdict"], verdicts(result)) == ("compile_error", ["skipped"] * 2)
    assert result["diagnostics"][0]["line"] == 2


@pytest.mark.parametrize(
    "compare, accepted",
    [
        ("exact", [1, 0, 0, 0, 0]),
        ("lines", [1, 1, 0, 0, 0]),
        (None, [1, 1, 0, 0, 0]),
        ("tokens", [1, 1, 1, 0, 0]),
        ({"tolerance": 1e-3}, [1, 1, 1, 1, 0]),
    ],
)
def test_compare_modes(daemon, compare, accepted):
    outputs = ["1 2.5\n", "1 2.5 \r\n\r\n", "1\n  2.5", "1 2.5001\n", "1 2.6\n"]
    result = judge(daemon, CAT, [case(output, "1 2.5\n") for output in outputs], compare=compare)
    assert [verdict == "accepted" for verdict in verdicts(result)] == accepted


def test_every_byte_is_compared(daemon):
    data = random.Random(2).randbytes(300_000)
    flipped = data[:-1] + bytes([data[-1] ^ 1])
    result = judge(
        daemon,
        CAT,
        [
            {"stdin_base64": encoded(data), "expected_stdout_base64": encoded(expected)}
            for expected in (data, flipped)
        ]
        + [case("a\0b", "a\0c")],
        compare="exact",
    )
    assert verdicts(result) == ["accepted", "wrong_answer", "wrong_answer"]
    assert base64.b64decode(result["tests"][0]["stdout_base64"]) == data
    assert result["tests"][1]["difference"]["line"] == data[:-1].count(b"\n") + 1
    assert result["tests"][2]["difference"]["actual"] == "a\0b"


def test_a_long_line_is_shown_around_its_difference_and_a_missing_one_as_null(daemon):
    long, short = judge(
        daemon, CAT, [case("é" * 5000 + "x" + "é" * 5000, "é" * 10001), case("1\n", "1\n2\n")]
    )["tests"]
    assert long["difference"]["column"] == 10001
    assert "éxé" in long["difference"]["actual"] and len(long["difference"]["actual"]) < 400
    assert "actual_base64" not in long["difference"]
    assert short["difference"] == {"line": 2, "column": 1, "expected": "2", "actual": None}


def test_the_reply_shows_a_share_of_each_output(daemon):
    text = "x" * 300_000
    first = judge(daemon, CAT, [case(text, text)] + [case("", "")] * 63)["tests"][0]
    assert (first["verdict"], len(first["stdout"]), first["stdout_bytes"]) == (
        "accepted",
        16 << 10,
        300_000,
    )


def test_a_checker_decides(daemon):
    source = (
        "#include <stdio.h>\nint main(int argc, char **argv) { puts(argv[1]); return argc - 2; }"
    )
    tests = [
        case("12", "2", args=["3"]),
        case("12", "2", args=["5"]),
        case("12", "2", args=["?"]),
        case("12", "-1", args=["3"]),
        case("12", "2", args=["0"]),
        case("12", "2", args=["3", "exit"]),
    ]
    result = judge(daemon, source, tests, checker={"source": DIVISOR_CHECKER})
    assert verdicts(result) == [
        "accepted",
        "wrong_answer",
        "wrong_answer",
        "checker_error",
        "checker_error",
        "runtime_error",
    ]
    assert result["tests"][1]["checker"]["message"] == "5 does not divide 12"
    assert result["tests"][4]["checker"]["fault"]["kind"] == "division_by_zero"


def test_a_checker_that_is_broken_is_not_the_submissions_fault(daemon):
    result = judge(daemon, CAT, [{}], checker={"source": "int main(void) { return x; }"})
    assert (result["verdict"], result["diagnostics"]) == ("checker_error", [])
    assert result["checker"]["diagnostics"][0]["severity"] == "error"
    endless = {"source": ENDLESS["source"], "limits": {"cycles": 1000}}
    assert judge(daemon, CAT, [{}], checker=endless)["verdict"] == "checker_error"


def test_the_fields_of_run_apply(daemon):
    result = judge(
        daemon,
        '#include "size.h"\nint main(void) { int a[SIZE]; return a[INDEX] = 0; }',
        [case("", "")],
        files=[{"name": "size.h", "content": "#define SIZE 2"}],
        defines={"INDEX": "2"},
        check=True,
        listing=True,
        profile=True,
    )
    assert result["tests"][0]["fault"]["kind"] == "out_of_bounds"
    assert "main" in result["listing"] and "profile" in result["tests"][0]
    leaking = "#include <stdlib.h>\nint main(void) { malloc(5); }"
    assert judge(daemon, leaking, [case("", "")], check=True)["tests"][0]["leaks"][0]["bytes"] == 5


@pytest.mark.parametrize(
    "fields, named",
    [
        ({"tests": None}, "`tests`"),
        ({"tests": [7]}, "tests[0]"),
        ({"tests": [{"stdin": ""}]}, "tests[0].expected_stdout"),
        ({"tests": [case("", ""), {"expected_output": ""}]}, "expected_stdout"),
        ({"tests": [case("", "", limits={"cycles": 1e18})]}, "tests[0].limits.cycles"),
        ({"compare": "fuzzy"}, "`compare`"),
        ({"compare": "lines\0"}, "`compare`"),
        ({"compare": {"tolerance": -1}}, "compare.tolerance"),
        ({"compare": "exact", "checker": {"source": CAT}}, "`checker`"),
        ({"checker": {}}, "source"),
        ({"checker": {"source": CAT, "stdin": ""}}, "checker.stdin"),
        ({"interactive": True}, "`interactive`"),
        ({"emit": "bytecode"}, "`emit`"),
        ({"trace": True, "tests": [case("", "")] * 11}, "`trace`"),
    ],
)
def test_bad_requests_name_the_field(daemon, fields, named):
    reply = daemon.post("/judge", {"source": CAT, "tests": [case("", "")], **fields})
    assert reply.status == 400 and named in reply.json["detail"], reply.text


def test_endless_tests_neither_starve_a_run_nor_outlive_their_client():
    with Daemon("--workers", 2) as daemon:

        def working():
            return daemon.get("/workers").json[0]["working"]

        with closing(daemon.connect()) as client:
            client.request("POST", "/judge", json.dumps({**ENDLESS, "tests": [case("", "")] * 50}))
            wait_until(lambda: daemon.metric('cloche_runs_total{status="compiled"}') and working())
            assert daemon.run(DOUBLE, stdin="2")["stdout"] == "4\n"
            assert working()
        wait_until(lambda: not working())


def test_submissions_that_do_not_fit_in_memory_together_take_turns():
    with Daemon("--request-memory", "16M") as daemon, ThreadPoolExecutor(3) as clients:

        def compilations():
            return daemon.metric('cloche_runs_total{status="compiled"}')

        with closing(daemon.connect()) as first, closing(daemon.connect()) as leaving:
            for client in (first, leaving):
                client.request("POST", "/judge", json.dumps({**ENDLESS, "tests": [case("", "")]}))
                wait_until(compilations)
            later = [clients.submit(judge, daemon, DOUBLE, [case("1", "2")]) for _ in range(3)]
            job = submit(daemon, {"source": DOUBLE, "tests": [case("1", "2")]}, "/judge")
            assert daemon.get(f"/jobs/{job}?wait=0.2").json["result"] is None
            assert compilations() == 1
        assert [reply.result()["verdict"] for reply in later] == ["accepted"] * 3
        assert result_of(daemon, job)["verdict"] == "accepted"
