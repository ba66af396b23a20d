"""Runs guest programs through tests/tools/direct.c, and reads what their comments expect."""

import json
import os
import re
import shlex
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / os.environ.get("CLOCHE_TEST_BUILD", "build")
# CLOCHE_TEST_RUNNER names an emulator, for a build that is not this machine's.
DIRECT = [*shlex.split(os.environ.get("CLOCHE_TEST_RUNNER", "")), str(BUILD / "tests/tools/direct")]
SOURCE_SUFFIXES = (".c", ".mc", ".casm", ".carp", ".byc", ".cbc")
EXPECTATION = re.compile(
    r"(?://|;|/\*) (exit|args|status|limit|mode|fault|error|warning|leak): (.*?)(?= //| ;| \*/|$)"
)


def direct(*arguments, stdin=b"", command=DIRECT):
    """The tool's stdout. It has to succeed."""
    done = subprocess.run(
        [*command, *map(str, arguments)], input=stdin, capture_output=True, timeout=300
    )
    assert done.returncode == 0, done.stderr.decode(errors="replace")[-4000:]
    return done.stdout


def run(*arguments, stdin=b"", command=DIRECT):
    """The result of a run, with stdout and stderr as bytes."""
    result = json.loads(direct("--json", *arguments, stdin=stdin, command=command))
    for stream in ("stdout", "stderr"):
        result[stream] = result[stream].encode("latin-1")
    return result


class Program:
    """A file, or a NAME.d folder of files, with NAME.in and NAME.out beside it."""

    def __init__(self, path):
        self.path = path
        self.files = sorted(path.iterdir()) if path.is_dir() else [path]
        self.stdin = self.beside(".in")
        self.stdout = self.beside(".out")
        self.notes = [
            (key, number, text.strip())
            for file in self.files
            for number, line in enumerate(self.lines_of(file), 1)
            for key, text in EXPECTATION.findall(line)
        ]

    @staticmethod
    def lines_of(file):
        return (
            []
            if file.suffix in (".byc", ".cbc")
            else [line.decode(errors="replace") for line in file.read_bytes().splitlines()]
        )

    def __str__(self):
        return str(self.path.relative_to(ROOT))

    def beside(self, suffix):
        file = self.path.with_suffix(suffix)
        return file.read_bytes() if file.exists() else b""

    def all(self, key):
        return [(number, text) for noted, number, text in self.notes if noted == key]

    def one(self, key, default=""):
        return next((text for _, text in self.all(key)), default)

    @property
    def status(self):
        fault = self.one("fault").partition(" ")[0]
        implied = fault if fault.endswith("_limit") else "runtime_error" if fault else "exited"
        return self.one("status", "compile_error" if self.all("error") else implied)

    def run(self, *options, files=None, command=DIRECT):
        limits = [f"--{limit}" for _, text in self.all("limit") for limit in text.split()]
        arguments = shlex.split(self.one("args"))
        return run(
            *options,
            *limits,
            *(files or self.files),
            "--",
            *arguments,
            stdin=self.stdin,
            command=command,
        )


def find_programs(*folders):
    return [
        Program(path)
        for folder in folders
        for path in sorted((ROOT / folder).rglob("*"))
        if (path.suffix in SOURCE_SUFFIXES or path.suffix == ".d") and path.parent.suffix != ".d"
    ]
