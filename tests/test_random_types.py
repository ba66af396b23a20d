"""Random structs, unions and initialisers have the layout and the contents that gcc gives them."""

import platform
import random
import subprocess

import pytest

from direct import run

SCALARS = {"char": 8, "unsigned short": 16, "int": 32, "unsigned": 32, "long": 64, "_Bool": 1}


class Scalar:
    def __init__(self, name, width=None):
        self.name, self.width = name, width

    def declare(self, name):
        return f"{self.name} {name}" + ("" if self.width is None else f" : {self.width}")

    def parts(self):
        return []


class Array:
    def __init__(self, element, length):
        self.element, self.length = element, length

    def declare(self, name):
        return self.element.declare(f"{name}[{self.length}]")

    def parts(self):
        return [(f"[{i}]", self.element) for i in range(self.length)]


class Record:
    def __init__(self, name, members):
        self.name, self.members = name, members

    def declare(self, name):
        return f"{self.name} {name}"

    def parts(self):
        return [(f".{name}", member) for name, member in self.members]


def leaves(path, type_):
    if not type_.parts():
        return [path]
    return [leaf for step, part in type_.parts() for leaf in leaves(path + step, part)]


def random_member(rng, records):
    name, bits = rng.choice(list(SCALARS.items()))
    small = [record for record in records if len(leaves("", record)) <= 10]
    if rng.random() < 0.35:
        return Scalar(name, rng.randint(1, bits))
    member = rng.choice(small) if small and rng.random() < 0.4 else Scalar(name)
    return Array(member, rng.randint(1, 3)) if rng.random() < 0.3 else member


def random_record(rng, records):
    """The record, and its definition."""
    keyword = rng.choice(["struct", "struct", "union"])
    members = [(f"m{i}", random_member(rng, records)) for i in range(rng.randint(1, 5))]
    attributes = ["", "", "", "", "", " __attribute__((packed))", " __attribute__((aligned(8)))"]
    body = ""
    for name, member in members:
        body += member.declare(name) + rng.choice(attributes) + "; "
        if rng.random() < 0.15:
            body += f"{rng.choice(['char', 'int', 'long'])} : {rng.randint(0, 8)}; "
    record = Record(f"{keyword} t{len(records)}", members)
    pack = rng.choice(["", "", "", "", "1", "2", "4"])
    return record, f"#pragma pack({pack})\n{record.name} {{ {body}}}{rng.choice(attributes)};\n"


def random_initializer(rng, type_):
    if not type_.parts():
        return str(rng.randint(0, 99))
    items = []
    for _ in range(rng.randint(1, 4)):
        if rng.random() < 0.5:
            items.append(str(rng.randint(0, 99)))
            continue
        designator, part = "", type_
        while part.parts() and (not designator or rng.random() < 0.6):
            step, part = rng.choice(part.parts())
            designator += step
        items.append(f"{designator} = {random_initializer(rng, part)}")
    return "{" + ", ".join(items) + "}"


def random_program(seed, count=80):
    rng, records = random.Random(seed), []
    text = "int printf(const char *, ...), memcmp(const void *, const void *, unsigned long);\n"
    for _ in range(count):
        record, definition = random_record(rng, records)
        records.append(record)
        text += definition
    text += "int main(void) {\n"
    for record in records:
        name, initializer = record.name, random_initializer(rng, record)
        text += f"""{{ static {name} s = {initializer}; {name} l = {initializer};
            printf("{name} %zu %zu ", sizeof s, _Alignof({name}));
            for (int i = 0; i < sizeof s; i++) printf("%02x", ((unsigned char *)&s)[i]);
            printf(" %d\\n", SAME(s, l)); }}\n"""
    return text + "}\n"


@pytest.mark.skipif(platform.machine() != "x86_64", reason="compares with the host's gcc")
@pytest.mark.parametrize("seed", range(3))
def test_layout_and_contents_are_gccs(seed, tmp_path):
    source, binary = tmp_path / "main.c", tmp_path / "main"
    source.write_text(random_program(seed))
    # gcc leaves a local's padding unset. Ours is zero, so a local has to equal the static.
    subprocess.run(["gcc", "-w", "-DSAME(a,b)=1", source, "-o", binary], check=True)
    expected = subprocess.run([binary], capture_output=True, check=True).stdout
    result = run("-D", "SAME(a,b)=!memcmp(&a, &b, sizeof a)", source)
    assert result["stdout"].splitlines() == expected.splitlines(), result["diagnostics"][-1:]
