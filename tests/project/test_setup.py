"""The Makefile's environment and goals, and the rule for imports."""

import os
import shutil
import subprocess
import sys
import sysconfig

import pytest
from support import ROOT

pytestmark = pytest.mark.slow
needs_make = pytest.mark.skipif(os.name == "nt" or not shutil.which("make"), reason="needs make")


def python(path, version, venv_status=0):
    """A stand-in that reports this version. Its venv is a copy of itself, and its pip is idle."""
    path.parent.mkdir(parents=True, exist_ok=True)
    script = f"""#!/bin/sh
case "$1 $2" in
  -c*) exec "{sys.executable}" -c "import sys; sys.version_info = {version}; $2" ;;
  "-m venv") mkdir -p .venv/bin; cp "$0" .venv/bin/python; exit {venv_status} ;;
esac
"""
    path.write_text(script, "utf-8")
    path.chmod(0o755)
    return path


def set_up(folder, interpreter=None, goal=".venv/installed"):
    (folder / "tests").mkdir(exist_ok=True)
    for name in ("Makefile", "requirements.txt", "tests/requirements.txt", "pyproject.toml"):
        shutil.copy2(ROOT / name, folder / name)
    command = ["make", *goal.split()] + [f"PYTHON={interpreter}"] * bool(interpreter)
    environment = {"PATH": f"{folder}{os.pathsep}{os.environ['PATH']}"}  # none of our own make's
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


@needs_make
def test_an_old_or_missing_python_is_refused_before_anything_is_made(tmp_path):
    for interpreter in (python(tmp_path / "old", (3, 10, 9)), tmp_path / "missing"):
        result = set_up(tmp_path, interpreter)
        assert result.returncode and "3.11 or later" in result.stderr and "PYTHON=" in result.stderr
        assert not (tmp_path / ".venv").exists()


@needs_make
@pytest.mark.parametrize(("version", "kept"), [((3, 10, 9), False), ((3, 11, 0), True)])
def test_unless_a_python_is_named_only_a_venv_that_is_too_old_is_replaced(tmp_path, version, kept):
    existing = python(tmp_path / ".venv/bin/python", version)
    python(tmp_path / "python3", (3, 12, 0))
    set_up(tmp_path).check_returncode()
    assert (str(version) in existing.read_text("utf-8")) == kept


@needs_make
def test_a_named_python_replaces_a_venv_of_another_series(tmp_path):
    set_up(tmp_path, python(tmp_path / "first", (3, 11, 0))).check_returncode()
    assert "up to date" in set_up(tmp_path, python(tmp_path / "same", (3, 11, 9))).stdout
    assert set_up(tmp_path, tmp_path / "missing").returncode
    assert "(3, 11, 0)" in (tmp_path / ".venv/bin/python").read_text("utf-8")
    result = set_up(tmp_path, python(tmp_path / "other", (3, 13, 0)))
    assert "Replacing .venv with one for Python 3.13" in result.stdout
    assert "pip install" in result.stdout
    assert "(3, 13, 0)" in (tmp_path / ".venv/bin/python").read_text("utf-8")


@needs_make
@pytest.mark.parametrize("goal", ["book", "lab", "notebooks", "quick", "test"])
def test_only_the_tests_install_the_test_tools(tmp_path, goal):
    planned = set_up(tmp_path, goal=f"--dry-run {goal}").stdout
    assert "pip install -r requirements.txt" in planned
    assert ("-r tests/requirements.txt" in planned) == (goal in ("quick", "test"))


@needs_make
def test_publishing_waits_for_all_of_make_test_but_the_layout(tmp_path):
    def tools_run_by(goal):
        planned = set_up(tmp_path, goal=f"--dry-run {goal}").stdout.splitlines()
        return [line for line in planned if line.startswith(".venv/bin/") and "||" not in line]

    *linters, pytest_command = tools_run_by("test")
    assert linters and pytest_command == ".venv/bin/pytest"
    assert tools_run_by("test-no-layout") == [*linters, '.venv/bin/pytest -m "not layout"']


@needs_make
def test_a_half_made_venv_is_not_kept(tmp_path):
    assert set_up(tmp_path, python(tmp_path / "new", (3, 12, 0), venv_status=1)).returncode
    assert not (tmp_path / ".venv").exists()


@pytest.mark.parametrize(
    ("line", "allowed"),
    [
        ("from .doubts import warn", True),
        ("import fdoc.widgets", False),
        ("def late():\n    import fdoc.widgets", False),
        ("def late():\n    from . import widgets", False),
        ("def late():\n    from fdoc import solve", False),
    ],
)
def test_an_import_that_climbs_is_caught(tmp_path, line, allowed):
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    shutil.copytree(ROOT / "fdoc", tmp_path / "fdoc")
    with (tmp_path / "fdoc/grid.py").open("a", encoding="utf-8") as grid:
        print(line, file=grid)
    linter = shutil.which("lint-imports", path=sysconfig.get_path("scripts"))
    result = subprocess.run([linter, "--no-cache"], cwd=tmp_path, capture_output=True)
    assert (result.returncode == 0) == allowed
    assert (b"fdoc.grid is not allowed to import" in result.stdout) != allowed
