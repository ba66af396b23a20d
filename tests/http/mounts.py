"""Starts cloche with a view of the file system that is its own."""

import subprocess

import pytest
from service import CLOCHE

OWN_MOUNTS = "unshare --map-root-user --mount"


def launcher_with_own_mounts(folder, preparation):
    """A program to give to Daemon, which first runs the shell command."""
    if subprocess.run([*OWN_MOUNTS.split(), "mount", "-t", "tmpfs", "disk", folder]).returncode:
        pytest.skip("this system does not allow user namespaces")
    launcher = folder / "launch"
    launcher.write_text(
        f"""#!/bin/sh
exec {OWN_MOUNTS} sh -c '{preparation} && exec "$0" "$@"' {CLOCHE} "$@"
"""
    )
    launcher.chmod(0o700)
    return launcher
