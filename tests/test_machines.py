"""The small languages and bytecode files, where a comment in a test program cannot say enough."""

import random
import re
import struct
import subprocess

import pytest

from direct import BUILD, ROOT, direct, run

HEADER_BYTES = 24


def only_error(result):
    assert result["status"] == "compile_error"
    return [d for d in result["diagnostics"] if d["severity"] == "error"][0]


def run_bytes(tmp_path, name, content, *options):
    (tmp_path / name).write_bytes(content)
    return run(*options, tmp_path / name)


def with_header(body, version=1):
    checksum = 0x811C9DC5
    for byte in body:
        checksum = (checksum ^ byte) * 0x01000193 % 2**32
    return b"\x7fCLOCHE\n" + struct.pack("<IIQ", version, checksum, len(body)) + body


def global_values(step):
    return {variable["name"]: variable["value"] for variable in step["globals"]}


def test_reference_has_the_opcode_table():
    table = subprocess.run(
        [BUILD / "tests/tools/opcode_table"], capture_output=True, text=True
    ).stdout
    assert table.count("\n") > 40
    assert table in (ROOT / "docs/bytecode.md").read_text()


def test_reference_example_runs(tmp_path):
    example = re.search(
        r"## Assembly\n\n```\n(.*?)```", (ROOT / "docs/bytecode.md").read_text(), re.S
    )
    assert run_bytes(tmp_path, "a.casm", example[1].encode())["stdout"] == b"3...\n2...\n1...\n"


@pytest.mark.parametrize("name", ["squares.casm", "powers.carp"])
@pytest.mark.parametrize(
    "encoding, line_end", [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-8", "\r")]
)
def test_text_as_editors_save_it(tmp_path, name, encoding, line_end):
    example = ROOT / "examples/machines" / name
    saved = example.read_text().rstrip().replace("\n", line_end).encode(encoding)
    assert run_bytes(tmp_path, name, saved)["stdout"] == example.with_suffix(".out").read_bytes()


@pytest.mark.parametrize("engine", ["interpreter", "jit"])
@pytest.mark.parametrize(
    "code, kind, line",
    [
        (b"\1\1" * 100 + b"\3", "none", None),
        (b"\1\1" * 101, "stack_overflow", 101),
        (b"\1\1\2", "stack_underflow", 2),
        (b"\3", "stack_underflow", 1),
    ],
    ids=["full", "overflow", "add", "print"],
)
def test_minivm_stack_bounds(tmp_path, engine, code, kind, line):
    fault = run_bytes(tmp_path, "a.byc", code, "--engine", engine)["fault"]
    assert (fault["kind"], [frame["line"] for frame in fault["backtrace"]]) == (
        kind,
        [line] if line else [],
    )


@pytest.mark.parametrize(
    "code, words", [(b"\1\5\7", "offset 2: the byte 0x07"), (b"\1\5\1", "offset 2: the file ends")]
)
def test_minivm_bad_bytes(tmp_path, code, words):
    assert words in only_error(run_bytes(tmp_path, "a.byc", code))["message"]


def test_minivm_trace_shows_its_own_machine(tmp_path):
    steps = run_bytes(tmp_path, "a.byc", b"\1\5\1\4\2\3", "--trace")["trace"]["steps"]
    assert [(step["line"], global_values(step)) for step in steps] == [
        (1, {"sp": 0, "pc": 0, "stack": []}),
        (2, {"sp": 1, "pc": 2, "stack": [5]}),
        (3, {"sp": 2, "pc": 4, "stack": [5, 4]}),
        (4, {"sp": 1, "pc": 5, "stack": [9]}),
    ]


def test_carp_trace_shows_its_own_machine(tmp_path):
    source = b"f:\n pop r2\n pushr r2\n ret\nmain:\n push 8\n call f\n halt 0\n"
    steps = run_bytes(tmp_path, "a.carp", source, "--trace")["trace"]["steps"]
    assert [step["line"] for step in steps] == [6, 7, 2, 3, 4, 8]
    before_ret = global_values(steps[4])
    assert (before_ret["stack"], before_ret["fp"], before_ret["r2"]) == ([8, 0, 10], 3, 10)


def test_empty_carp_program_exits(tmp_path):
    assert run_bytes(tmp_path, "a.carp", b"")["status"] == "exited"


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("tests/stored/bytecode_*.cbc")), ids=lambda path: path.name
)
@pytest.mark.parametrize("option", ["--engine=interpreter", "--engine=jit", "--check"])
def test_stored_bytecode_still_runs(path, option):
    result = run(option, path)
    assert result["stdout"] == path.with_suffix(".out").read_bytes()
    assert result["fault"]["kind"] == "division_by_zero"
    assert [frame["function"] for frame in result["fault"]["backtrace"]] == ["share", "main"]


class TestDamagedBytecode:
    stored = ROOT / "tests/stored/bytecode_v1.cbc"

    def test_keeps_debug_information(self):
        assert b"return amount / people;" in direct("--listing", self.stored)
        last = run("--trace", "--steps=100000", self.stored)["trace"]["steps"][-1]
        assert [(v["name"], v["type"]) for v in last["frames"][-1]["variables"]] == [
            ("amount", "long"),
            ("people", "int"),
        ]

    @pytest.mark.parametrize(
        "damage, words",
        [
            (lambda file: b"", "lacks the magic number"),
            (lambda file: b"int main() {}", "lacks the magic number"),
            (lambda file: file[:10], "cut short"),
            (lambda file: file[:-1], "cut short"),
            (lambda file: file + b"\n", "after the end"),
            (lambda file: file[:99] + bytes([file[99] ^ 1]) + file[100:], "checksum"),
            (lambda file: with_header(file[HEADER_BYTES:], version=2), "format version 2"),
            (lambda file: with_header(file[HEADER_BYTES:200]), "ends too early"),
            (lambda file: with_header(b"\0\0\0\xff\xff\xff\xff\x0f"), "ends too early"),
            (lambda file: with_header(bytes(9)), "no entry function"),
        ],
    )
    def test_is_refused_with_the_reason(self, tmp_path, damage, words):
        assert (
            words
            in only_error(run_bytes(tmp_path, "a.cbc", damage(self.stored.read_bytes())))["message"]
        )

    @pytest.mark.parametrize("seed", range(3))
    def test_is_refused_or_runs_alike_on_both_engines(self, tmp_path, seed):
        generator, statuses = random.Random(seed), set()
        for _ in range(25):
            body = bytearray(self.stored.read_bytes()[HEADER_BYTES:])
            body[generator.randrange(len(body))] = generator.randrange(16)
            results = [
                run_bytes(
                    tmp_path, "a.cbc", with_header(body), "--cycles=1000000", "--engine", engine
                )
                for engine in ("interpreter", "jit")
            ]
            assert results[0]["status"] == results[1]["status"] != "internal_error"
            statuses.add(results[0]["status"])
        assert {"compile_error", "runtime_error"} <= statuses
