"""Print the path of the oldest or the newest Python, on PATH or in pyenv, that fdoc can use."""

import argparse
import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

PYPROJECT = Path(__file__).resolve().parents[1] / "pyproject.toml"
ENDS = {"oldest": min, "newest": max}

# A pyenv shim may not run, a preview has no wheels, and a Python without ensurepip makes no venv.
PROBE = """
import ensurepip, sys
assert sys.implementation.name == "cpython" and sys.version_info.releaselevel == "final"
assert "t" not in sys.abiflags  # nor has a free-threaded one all the wheels
print(*sys.version_info[:3])
"""


def candidates() -> list[Path]:
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    folders = [*map(Path, os.get_exec_path()), *pyenv.glob("versions/*/bin")]
    paths = [path for folder in folders for path in folder.glob("python3*")]
    return [path for path in paths if re.fullmatch(r"python3(\.\d+)?", path.name)]


def version(python: Path) -> tuple[int, ...]:
    """Empty for a Python that we cannot use."""
    try:
        report = subprocess.check_output([python, "-c", PROBE], stderr=subprocess.DEVNULL)
    except (OSError, subprocess.CalledProcessError):
        return ()
    return tuple(map(int, report.split()))


def lowest_allowed() -> tuple[int, ...]:
    required = tomllib.loads(PYPROJECT.read_text("utf-8"))["project"]["requires-python"]
    return tuple(map(int, required.removeprefix(">=").split(".")))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("end", choices=ENDS)
    choose = ENDS[parser.parse_args().end]
    versions = {python: version(python) for python in candidates()}
    usable = [python for python in versions if versions[python] >= lowest_allowed()]
    if not usable:
        sys.exit("No Python on PATH or in pyenv is new enough and can make a venv.")
    print(choose(usable, key=versions.get).absolute())
