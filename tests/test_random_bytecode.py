"""Seeded random assembly, in shapes that the compiler never writes, runs alike on every engine."""

import os
import random
import re

import pytest

from direct import run

WORDS = ["i32", "u32", "i64", "u64"]
INTEGERS = WORDS + ["i128", "u128"]
FLOATS = ["f32", "f64", "f80"]
TYPES = INTEGERS + FLOATS
SEEDS = int(os.environ.get("CLOCHE_TEST_ROUNDS", 40))


class Generator:
    """Tracks the types on the operand stack, and picks instructions that fit them."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.lines, self.stack, self.labels, self.floor = [], [], 0, 0

    def emit(self, text, pops=0, *pushes):
        self.lines.extend(text.split("; "))
        self.stack[len(self.stack) - pops :] = pushes

    def label(self):
        self.labels += 1
        return f"l{self.labels}"

    def value(self, kind):
        if self.random.random() < 0.6:
            self.emit(f"get {kind}_{self.random.randrange(2)}", 0, kind)
        elif kind in FLOATS:
            self.emit(f"const.{kind} {self.random.choice([0, 1, -2.5, 1e10, 3e19, 0.1])}", 0, kind)
        else:
            number = self.random.choice(
                [0, 1, 2, 7, 31, 32, 64, 1000003, 2**31 - 1, 2**31, -1, -8]
            )
            self.emit(f"const.{kind} {abs(number) if kind == 'u128' else number}", 0, kind)

    def convert(self, kind):
        self.emit(f"convert.{kind} {self.stack[-1]}", 1, kind)

    def arithmetic(self):
        if len(self.stack) - self.floor < 2:
            self.value(self.stack[-1])
        kind = self.stack[-2]
        if self.stack[-1] != kind:
            self.convert(kind)
        operations = ["add", "sub", "mul", "div", "eq", "ne", "lt", "le", "gt", "ge"]
        op = self.random.choice(
            operations + (["rem", "and", "or", "xor", "shl", "shr"] if kind in INTEGERS else [])
        )
        if op in ("shl", "shr"):
            self.convert("i32")
        elif op in ("div", "rem") and kind in INTEGERS:
            self.emit(f"const.{kind} 2; or.{kind}; const.{kind} 1; not.{kind}; and.{kind}")
        self.emit(f"{op}.{kind}", 2, "i32" if op in operations[4:] else kind)

    def address(self):
        """Turns the top value into an address within a buffer."""
        kind = self.random.choice(WORDS)
        self.convert(kind)
        base = self.random.choice(["global buffer", "object cells", "object large", "get pointer"])
        scale = self.random.choice([1, 4, 8, 12])
        self.emit(f"const.{kind} 7; and.{kind}; {base}; swap; index.{kind} {scale}")
        if self.random.random() < 0.3:
            self.emit("get i32_0; const.i32 3; and.i32; index.i32 16")

    def memory(self):
        self.address()
        kind, offset = self.random.choice(
            INTEGERS + ["i8", "u8", "i16", "u16"]
        ), self.random.randrange(16)
        held = kind if kind in INTEGERS else "i32"
        if self.random.random() < 0.5:
            self.emit("dup")
            self.value(held)
            self.emit(
                f"neg.{held}; call same_{held}" if self.random.random() < 0.3 else f"not.{held}"
            )
            self.emit(f"store.{kind} +{offset}", 1)
        self.emit(f"load.{kind} +{self.random.randrange(16)}", 1, held)

    def branch(self):
        other, end, kind = self.label(), self.label(), self.random.choice(TYPES)
        tested = self.random.choice(WORDS)
        self.convert(tested)
        way = self.random.choice(["jump_if", "jump_unless", "switch"])
        first = self.label()
        self.emit(
            f"switch.{tested} 0: {first}, 2 to 31: {first}, default: {other}"
            if way == "switch"
            else f"{way}.{tested} {other}",
            1,
        )
        outer, self.floor = self.floor, len(self.stack)
        for start, leave in ((first, f"jump {end}"), (other, f"{end}:")):
            self.emit(f"{start}:")
            self.sequence(3)
            self.convert(kind)
            self.emit(leave, 1)
        self.floor = outer
        self.stack.append(kind)

    def step(self):
        depth, roll = len(self.stack) - self.floor, self.random.randrange(100)
        if depth == 0 or roll < 22:
            return self.value(self.random.choice(TYPES + WORDS))
        top = self.stack[-1]
        if roll < 50:
            self.arithmetic()
        elif roll < 58:
            self.emit("dup", 1, top, top)
        elif roll < 64 and depth > 1:
            self.emit("swap", 2, top, self.stack[-2])
        elif roll < 74:
            self.emit(
                f"dup; call note_{top}; set {top}_{self.random.randrange(2)}"
                if roll < 68
                else f"set {top}_{self.random.randrange(2)}",
                1,
            )
        elif roll < 80:
            self.convert(self.random.choice(TYPES))
        elif roll < 82:
            self.emit(f"convert.{self.random.choice(['i8', 'u8', 'i16', 'u16'])} {top}", 1, "i32")
        elif roll < 90:
            self.memory()
        elif roll < 95:
            self.branch()
        else:
            self.emit(
                self.random.choice(
                    [
                        f"neg.{top}",
                        f"call same_{top}",
                        f"function same_{top}; call_indirect ({top}) -> {top}",
                    ]
                )
            )

    def sequence(self, length):
        """Leaves exactly one more value on the stack."""
        for _ in range(length):
            self.step()
        while len(self.stack) > self.floor + 1:
            self.emit(f"call note_{self.stack[-1]}", 1)
        if len(self.stack) == self.floor:
            self.value("i64")

    def program(self):
        self.emit(".data buffer: u8[256]; .data hash: u64")
        for kind in TYPES:
            self.emit(f".function same_{kind}(x: {kind}) -> {kind}; get x; return")
            # Which NaN an operation gives is not defined, so floats are noted as integers.
            fold = (
                f"const.{kind} 16; mul.{kind}"
                if kind in FLOATS
                else f"dup; const.i32 29; shr.{kind}; const.i32 35; shr.{kind}; add.{kind}"
            )
            self.emit(
                f".function note_{kind}(x: {kind}); "
                "global hash; dup; load.u64; const.u64 1000003; mul.u64"
            )
            self.emit(f"get x; {fold}; convert.i64 {kind}; add.u64; store.u64; return")
        self.emit(
            ".function main(); .object cells: u8[256]; .object large: u8[5000]; "
            ".local pointer: ptr; .local round: i32"
        )
        self.emit("; ".join(f".local {kind}_{i}: {kind}" for kind in TYPES for i in range(2)))
        self.emit("global buffer +8; set pointer; again:")
        for _ in range(8):
            self.sequence(40)
            self.emit(f"call note_{self.stack[-1]}", 1)
        self.emit('global hash; load.u64; varargs u64; global "%lx\\n"; call printf; drop')
        self.emit(
            "get round; const.i32 1; add.i32; dup; set round; "
            "const.i32 4; lt.i32; jump_if.i32 again; return"
        )
        return "\n".join(self.lines)


@pytest.mark.parametrize("seed", range(SEEDS))
def test_engines_agree(tmp_path, seed):
    path = tmp_path / "random.casm"
    path.write_text(Generator(seed).program())
    reference, compiled = (run("--engine", engine, path) for engine in ("interpreter", "jit"))
    assert (reference["status"], reference["stdout"].count(b"\n")) == ("exited", 4), reference
    assert compiled == {**reference, "engine": "jit"}


@pytest.mark.parametrize("seed", range(SEEDS // 2))
def test_checked_mode_agrees(tmp_path, seed):
    source = Generator(seed).program()
    source = re.sub(r"^((add|sub|mul|neg|shl|shr)\.[iu]\d+)$", r"\1 !wraps", source, flags=re.M)
    cleared = "object cells\nzero 256\nobject large\nzero 5000\nagain:"
    path = tmp_path / "random.casm"
    path.write_text(source.replace("again:", cleared))
    reference = run("--engine=interpreter", path)
    for options in (["--check"], ["--level=instruction", "--steps=50"]):
        checked = run(*options, path)
        assert checked["fault"]["kind"] == "none", checked["fault"]
        assert (checked["stdout"], checked["cycles"]) == (reference["stdout"], reference["cycles"])
