"""Runs the fuzz targets. `fuzzing.py SECONDS TARGET...` is what `make fuzz` does."""

import subprocess
import sys
from pathlib import Path

from direct import BUILD, ROOT
from seeds import LARGEST_SEED_BYTES, SEEDS

SANITIZED = BUILD / "sanitized"
# Inputs that once showed a fault, in a folder for each target.
FINDINGS = ROOT / "tests/fuzz/corpus"


def fuzz_command(target: str, folder: Path, *options: str) -> list[str]:
    """Seeds `folder`, where the corpus grows and where an input that fails is left."""
    corpus = folder / "corpus"
    corpus.mkdir(parents=True, exist_ok=True)
    seeds = [seed for seed in SEEDS[target]() if len(seed) <= LARGEST_SEED_BYTES]
    assert len(seeds) >= 10, f"{target} has lost its seeds"
    for number, seed in enumerate(seeds):
        (corpus / f"seed-{number}").write_bytes(seed)
    return [
        str(SANITIZED / f"tests/fuzz/fuzz_{target}"),
        f"-max_len={LARGEST_SEED_BYTES}",
        f"-artifact_prefix={folder}/",
        *options,
        str(corpus),
        *map(str, FINDINGS.glob(target)),
    ]


def main(seconds: str, *targets: str) -> int:
    failed = []
    for target in targets:
        options = (f"-max_total_time={seconds}", "-timeout=30", "-print_final_stats=1")
        if subprocess.run(fuzz_command(target, BUILD / "fuzz" / target, *options)).returncode:
            failed.append(target)
    for target in failed:
        print(f"{target} failed: fix it, then move the input from {BUILD / 'fuzz' / target}")
        print(f"to {FINDINGS / target}, named for the fault", flush=True)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
