"""Helpers that several test modules share."""

import sys
import warnings
from pathlib import Path

import nbformat
import numpy as np
import pytest

import fdoc
from fdoc.operators import interior

ROOT = Path(__file__).parents[1]
BUILD = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build"]
REPOSITORY = "owner/name"  # of the build that the tests serve
#: How the first line of a notebook's folded check ends.
OWN_NUMBERS = "the book's own numbers; it may fail after an edit"
CONVERGENT = [name for name in fdoc.ALL_SCHEMES if not name.endswith("Simp")]


def import_piqp():
    """Where the lock has PIQP, its absence is a failure."""
    if sys.version_info >= (3, 15):
        return pytest.importorskip("piqp", reason="PIQP has no wheel for Python 3.15 or later")
    import piqp

    return piqp


def prose(path):
    """The Markdown cells of a notebook."""
    cells = nbformat.read(path, 4).cells
    return "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def quietly(*args, **options):
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return fdoc.solve(*args, **options)


def rng_for(*key):
    """A generator seeded by a test's parameters."""
    return np.random.default_rng(list(repr(key).encode()))


def random_problem(rng, n, dim, alphas=(-14, 8), **more):
    target, source, boundary = rng.normal(size=(3,) + (n + 1,) * dim)
    return fdoc.Problem(target, source, 10 ** rng.uniform(*alphas), dim, boundary, **more)


def random_gamma(rng, scheme):
    if not scheme.endswith("Reg"):
        return None
    return rng.choice([None, 0.0, 1e12, *10 ** rng.uniform(-8, 12, 5)])


def gap(a, b):
    """The relative difference in the max norm."""
    return np.abs(a - b).max() / (np.abs(b).max() or 1)


def assert_same(a, b, tolerance):
    for field in "zup":
        assert gap(getattr(a, field), getattr(b, field)) <= tolerance, (field, a)


def stacked(solution):
    return np.concatenate([interior(getattr(solution, field)) for field in "zup"])


def state_equation(problem, n):
    """The K and B of DO-4-Trap."""
    rows = fdoc.kkt(problem, n, "DO-4-Trap")[0][: (n - 1) ** problem.dim].toarray()
    K, minus_B, _ = np.split(rows, 3, axis=1)
    return K, -minus_B
