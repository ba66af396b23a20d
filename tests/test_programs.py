"""Every guest program gives what its comments expect, and the same on every engine."""

import os
import platform

import pytest

from direct import DIRECT, direct, find_programs

PROGRAMS = find_programs("tests/programs", "examples/machines")
HAS_JIT = platform.machine() == "x86_64" and not os.environ.get("CLOCHE_TEST_RUNNER")
ENGINE_INDEPENDENT = ("status", "exit_code", "stdout", "stderr", "cycles", "heap_bytes")


def check_diagnostics(program, result):
    for severity in ("error", "warning"):
        given = [
            (d["line"], d["message"]) for d in result["diagnostics"] if d["severity"] == severity
        ]
        expected = program.all(severity)
        for line, words in expected:
            assert any(line == at and words in message for at, message in given), (
                line,
                words,
                given,
            )
        if expected or severity == "error":
            assert {at for at, _ in given} == {line for line, _ in expected}, given


def check_result(program, result):
    check_diagnostics(program, result)
    assert result["status"] == program.status, (result["fault"], result["stderr"])
    assert result["stdout"] == program.stdout
    if program.status == "exited":
        assert result["exit_code"] == int(program.one("exit", "0"))
    for line, text in program.all("fault"):
        kind, _, words = text.partition(" ")
        assert result["fault"]["kind"] == kind, result["fault"]
        assert result["fault"]["backtrace"][0]["line"] == line, result["fault"]
        assert words in result["fault"]["message"]


def check_same(result, reference, fields=ENGINE_INDEPENDENT):
    assert {field: result[field] for field in fields} == {
        field: reference[field] for field in fields
    }


def check_checked(program, command):
    result = program.run("--check", command=command)
    check_result(program, result)
    if program.all("leak"):
        assert sorted(
            (leak["line"], str(leak["bytes"])) for leak in result["leaks"]
        ) == program.all("leak")
    return result


def check_program(program, command=DIRECT):
    if program.one("mode") == "check":
        check_checked(program, command)
        return
    reference = program.run("--engine=interpreter", command=command)
    check_result(program, reference)
    if program.status == "compile_error":
        return
    if HAS_JIT:
        compiled = program.run("--engine=jit", command=command)
        check_result(program, compiled)
        check_same(compiled, reference)
        if program.status == "exited":
            engine = "interpreter" if program.one("mode") == "interpreted" else "jit"
            check_same(compiled, {**reference, "engine": engine}, ["engine", "stack_bytes"])
    if program.status == "exited" and program.one("mode") != "unchecked":
        check_same(check_checked(program, command), reference, ["cycles"])


@pytest.mark.parametrize("program", PROGRAMS, ids=str)
def test_program(program):
    check_program(program)


@pytest.mark.parametrize(
    "program", [p for p in PROGRAMS if p.status == "exited" and p.one("mode") != "check"], ids=str
)
def test_listing_and_bytecode_file_are_the_same_program(program, tmp_path):
    listing, bytecode = tmp_path / "listing.casm", tmp_path / "module.cbc"
    listing.write_bytes(direct("--listing", *program.files))
    direct("--emit", bytecode, *program.files)
    assert direct("--listing", bytecode) == listing.read_bytes()
    reference = program.run()
    data = [argument for file in program.files for argument in ("--include", file)]
    for form in (listing, bytecode):
        check_same(program.run(files=[form, *data]), reference)
