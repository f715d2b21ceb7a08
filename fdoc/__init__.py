"""Finite differences for elliptic optimal control, after Liu and Wang (2019).

The paper is in a few files. Read them in this order:

1. ``grid.py``: the nodes.
2. ``operators.py``: the paper's matrices Δ_h, F_h, R_h and Q_h, and its norms.
3. ``problem.py``: the continuous problem; ``examples.py`` has the paper's four.
4. ``schemes.py``: the table of schemes, each a choice of three matrices K, B and W.
5. ``discrete.py``: the KKT system of a problem under a scheme.
6. ``solvers/sparse.py``: its factorization. Chapter 4 of the book has all this in one function.

Then ``solvers/__init__.py`` has ``solve``, which gets the same answer faster from
``solvers/sine.py``, and returns it as in ``solution.py``. ``refinement.py`` measures orders, and
``paper.py`` recomputes the paper's tables.

A first reading can skip the rest:

- ``stencils.py``: the matrices along one axis, with a wind too.
- ``boxes.py`` and ``solvers/bounds/``: bounds on the control and the state.
- ``accuracy/`` and ``doubts.py``: when and how ``solve`` warns.
- ``inputs/`` and ``pickling/``: checks on what users type, and the format of stored results.
- ``tables/``, ``plots/`` and ``widgets/``: ways to show a result.
"""

from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from . import operators, pickling  # noqa: F401 (pickling sets its hooks)
from .doubts import AccuracyWarning
from .examples import example
from .inputs.arrays import coordinates
from .problem import Problem
from .refinement import Convergence, convergence
from .schemes import ALL_SCHEMES, SCHEMES
from .solution import Solution
from .solvers import kkt, solve

__version__ = "0.7.0"
__all__ = [
    "ALL_SCHEMES",
    "SCHEMES",
    "AccuracyWarning",
    "Convergence",
    "Problem",
    "Solution",
    "convergence",
    "coordinates",
    "example",
    "kkt",
    "operators",
    "solve",
]
_LAZY = ("paper", "plots", "widgets")  # so that `import fdoc` needs only NumPy and SciPy


def __getattr__(name: str) -> ModuleType:
    if name in _LAZY:
        return import_module(f"fdoc.{name}")
    raise AttributeError(f"module 'fdoc' has no attribute {name!r}")


def __dir__() -> list[str]:
    # inspect.getmembers, and so help(fdoc), imports all that is listed here.
    needs = {"plots": "matplotlib", "widgets": "anywidget"}
    return sorted({*globals(), *(name for name in _LAZY if find_spec(needs.get(name, "fdoc")))})
