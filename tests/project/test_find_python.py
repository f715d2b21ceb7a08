"""CI's choice of the oldest and the newest Python."""

import os
import subprocess
import sys

import pytest
from support import ROOT

pytestmark = pytest.mark.skipif(os.name == "nt", reason="needs sh")


def find(end, folder, pythons):
    """Run the script among stand-ins, each of which is a line of sh."""
    for name, line in pythons.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"#!/bin/sh\n{line}\n", "utf-8")
        path.chmod(0o755)
    environment = {"PATH": f"{folder}/shims:{folder}/usr/bin", "PYENV_ROOT": str(folder)}
    command = [sys.executable, ROOT / ".ci/find_python.py", end]
    return subprocess.run(command, env=environment, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("end", "expected"), [("oldest", "usr/bin/python3"), ("newest", "versions/3.100/bin/python3")]
)
def test_the_choice_is_among_all_that_run_and_are_new_enough(tmp_path, end, expected):
    pythons = {
        "shims/python3": "echo 3 11 10",
        "shims/python3.99": "echo 3 99 0",
        "shims/python3.101": "exit 127",
        "usr/bin/python3": "echo 3 11 2",  # as Debian's, behind another of the same name
        "versions/3.10/bin/python3": "echo 3 10 13",
        "versions/3.100/bin/python3": "echo 3 100 0",
    }
    assert find(end, tmp_path, pythons).stdout == f"{tmp_path / expected}\n"


def test_it_is_an_error_if_none_will_do(tmp_path):
    result = find("oldest", tmp_path, {"usr/bin/python3": "echo 3 9 2"})
    assert result.returncode and result.stdout == "" and "new enough" in result.stderr
