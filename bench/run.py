"""Runs every benchmark in this folder, or those named, one after another."""

import subprocess
import sys
from pathlib import Path

FOLDER = Path(__file__).resolve().parent
NOT_BENCHMARKS = {"measure", "run"}


def main(wanted: list[str]) -> int:
    known = sorted({path.stem for path in FOLDER.glob("*.py")} - NOT_BENCHMARKS)
    for name in wanted:
        if name not in known:
            print(f"there is no benchmark '{name}'; there are: {', '.join(known)}", file=sys.stderr)
            return 2
    failed = [
        name
        for name in wanted or known
        if subprocess.run([sys.executable, FOLDER / f"{name}.py"]).returncode != 0
    ]
    if failed:
        print(f"failed: {', '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
