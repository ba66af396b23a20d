#!/usr/bin/env python3
"""Prints vm/libc/unicode.c from what the C.UTF-8 locale of this machine says of each character."""
import ctypes
import locale
import textwrap
from typing import Callable

UNICODE_END = 0x110000
TRAIT_BITS = 11
CLASSES = ["upper", "lower", "alpha", "space", "print", "graph", "blank", "cntrl", "punct"]


def ranges(libc: ctypes.CDLL) -> list[str]:
    tests = [getattr(libc, "isw" + name) for name in CLASSES]
    found, previous = [], -1
    for character in range(UNICODE_END):
        traits = sum(1 << bit for bit, test in enumerate(tests) if test(character))
        traits |= max(libc.wcwidth(character), 0) << len(CLASSES)
        if traits != previous:
            found.append(hex(character << TRAIT_BITS | traits))
        previous = traits
    return found


def case_runs(change_case: Callable[[int], int]) -> list[str]:
    runs: list[list[int]] = []
    for character in range(UNICODE_END):
        change = change_case(character) - character
        if not change:
            continue
        if runs:
            first, last, stride, last_change = runs[-1]
            step = character - last
            if change == last_change and step <= 2 and (first == last or step == stride):
                runs[-1] = [first, character, step, change]
                continue
        runs.append([character, character, 1, change])
    return ["{%#x,%#x,%d,%d}" % tuple(run) for run in runs] + ["{0}"]


def print_array(declaration: str, items: list[str]) -> None:
    body = textwrap.fill(
        ", ".join(items),
        100,
        initial_indent="    ",
        subsequent_indent="    ",
        break_on_hyphens=False,
    )
    print(f"\nconst {declaration}[] = {{\n{body}\n}};")


def main() -> None:
    locale.setlocale(locale.LC_CTYPE, "C.UTF-8")
    libc = ctypes.CDLL(None)
    print("// Written by scripts/unicode_tables.py; do not edit.")
    print('#include "vm/libc/unicode.h"\n\n// clang-format off')
    print_array("uint32_t unicode_ranges", ranges(libc))
    print("const size_t unicode_range_count = COUNT_OF(unicode_ranges);")
    print_array("CaseRun unicode_to_lower", case_runs(libc.towlower))
    print_array("CaseRun unicode_to_upper", case_runs(libc.towupper))
    print("// clang-format on")


if __name__ == "__main__":
    main()
