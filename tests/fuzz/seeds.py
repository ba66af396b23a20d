"""Where each fuzz target starts from: the project's own test programs, and a few samples."""

import base64
import io
import json
import re
import subprocess
import zipfile
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from direct import BUILD, DIRECT, ROOT, direct

LARGEST_SEED_BYTES = 4096
FRONT_END_SUFFIXES = (".mc", ".casm", ".carp", ".byc")
MODULE_HEADER_BYTES = 24
SOURCE = "int main(void) { return 0; }"


def programs(*suffixes: str) -> list[Path]:
    return [
        path
        for folder in ("tests/programs", "examples", "web")
        for path in sorted((ROOT / folder).rglob("*"))
        if path.suffix in suffixes and path.stat().st_size <= LARGEST_SEED_BYTES
    ]


def c() -> Iterator[bytes]:
    # A macro bomb runs to its limit, which would take most of the search's time.
    sources = (path.read_bytes() for path in programs(".c"))
    return (source for source in sources if b"too much text" not in source)


def front_ends() -> Iterator[bytes]:
    for path in programs(*FRONT_END_SUFFIXES):
        yield bytes([FRONT_END_SUFFIXES.index(path.suffix)]) + path.read_bytes()
    for path in programs(".c")[::8]:
        listed = subprocess.run([*DIRECT, "--listing", path], input=b"", capture_output=True)
        if listed.returncode == 0:
            yield bytes([FRONT_END_SUFFIXES.index(".casm")]) + listed.stdout


def modules() -> Iterator[bytes]:
    with TemporaryDirectory() as folder:
        module = Path(folder) / "module.cbc"
        for path in programs(".c", *FRONT_END_SUFFIXES):
            made = subprocess.run([*DIRECT, "--emit", module, path], input=b"", capture_output=True)
            if made.returncode == 0:
                yield module.read_bytes()[MODULE_HEADER_BYTES:]


def formats() -> Iterator[bytes]:
    cases = direct(ROOT / "tests/programs/library/random_conversions.c", "--", 1, 100)
    for number, form in enumerate(re.findall(rb"^<(%.*?)> ", cases, re.MULTILINE)):
        yield bytes([(3, 4, 15)[number % 3] + number % 2 * 16]) + form + "\nwörds".encode()
    for number, (form, text) in enumerate(re.findall(rb'^"(.*%.*)" "(.*)" ', cases, re.MULTILINE)):
        yield bytes([(0, 9, 2, 5, 14)[number % 5] + number % 2 * 16]) + form + b"\n" + text
    yield "\x09%2$l[а-я]%1$ms%3lc\nслово 日本 語".encode()
    yield b"\x03%2$s %1$*9$d %3$.*1$f%7$n\n"


def zipped(name: str, text: str) -> str:
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as files:
        files.writestr(zipfile.ZipInfo(name), text)
    return base64.b64encode(archive.getvalue()).decode()


def requests() -> Iterator[bytes]:
    limits = {"cycles": 2e9, "heap": 1000, "stack": 70000, "output": 10, "time_ms": 5}
    files = [{"name": "a/b.h", "content": "x"}, {"name": "c.c", "content_base64": "eA=="}]
    tests = [{"stdin": "1.0 a\r\n", "expected_stdout": "1.00 a\n", "args": ["a"], "limits": limits}]
    trace = {"level": "line", "from": 1, "steps": 2, "format": "pythontutor"}
    bodies = [
        {"source": SOURCE, "stdin_base64": "AP8=", "args": ["é"], "files": files, "clock": 1},
        {"source": SOURCE, "limits": limits, "defines": {"F(x)": "x"}, "engine": "jit"},
        {"source": "ret", "language": "asm", "emit": "bytecode", "listing": True},
        {"source": SOURCE, "trace": trace, "check": True, "profile": True, "interactive": True},
        {"source": SOURCE, "tests": tests, "compare": {"tolerance": 1e-6}, "stop_on_failure": True},
        {"source": SOURCE, "tests": tests, "compare": "tokens"},
        {"source": SOURCE, "tests": tests, "checker": {"source": SOURCE}},
        {"language": "c", "version": ">=9 <11 || ^10.x", "files": files, "run_timeout": 100},
        {
            "source_code": SOURCE,
            "language_id": 50,
            "compiler_options": "-std=c11 -O2 -DA=1 -UB -Wall -Werror -lm extra.c",
            "command_line_arguments": 'a \'b c\' "d\\""',
            "cpu_time_limit": "1.5",
            "memory_limit": 64000,
            "callback_url": "http://callbacks.example:8000/done",
            "additional_files": zipped("extra.c", "int x;"),
        },
    ]
    yield from (json.dumps(body).encode() for body in bodies)
    yield json.dumps(bodies[0]).encode("utf-16")
    yield b"source=int+x%3B&limits.cycles=100&check=true&args=a&defines.A=1&trace.from=2"
    yield b"source_code=int+x%3B&language_id=50&stdin=%ff"


def replies() -> Iterator[bytes]:
    choices = (0, 1, 2, 4, 8, 16, 32, 20)
    small = [path for path in programs(".c") if path.stat().st_size < 600]
    for number, path in enumerate(small[:: len(small) // 60 + 1]):
        command = [BUILD / "tests/fuzz/write_reply", str(choices[number % len(choices)])]
        yield subprocess.run(
            command, input=path.read_bytes(), stdout=subprocess.PIPE, check=True
        ).stdout


SEEDS = {make.__name__: make for make in (c, front_ends, modules, formats, requests, replies)}
