"""The continuous optimal control problem."""

from __future__ import annotations  # so that a signature shows Data, not all that it stands for

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, fields
from functools import partial
from typing import Any

import numpy as np

from .inputs.data import SIDES, Data, Pair, accept, accept_pair
from .inputs.scalars import check_choice, check_diffusion, check_dim, check_wind, real

ZERO_ALPHA = "alpha must be positive, such as 1e-8; it may be 0 only if both bounds are finite"


@dataclass(frozen=True, eq=False, repr=False)
class Problem:
    """Minimize ½‖z - g‖² + ½α‖u‖² subject to -εΔz + b·∇z = u + f on the unit box.

    This is an optimal control problem with the state z and the distributed control u.

    Each datum is a number, a function such as ``g(x, y)``, or an array whose entry ``[i, j]``
    belongs to (i/n, j/n). **Build arrays from** :func:`coordinates`: a default ``numpy.meshgrid``
    gives the transpose, which cannot be detected. The labels of an xarray or pandas object are
    honoured, and draw a warning unless they are nodes of [0, 1]. An array covers all nodes or,
    except for ``boundary``, the interior ones, which can cost the compact fourth-order schemes two
    orders. Arrays are copied; a function is called in each solve. ``fdoc.pickling`` stores it.

    Args:
        target: The desired state, or target, g.
        source: The source f.
        alpha: The (Tikhonov) regularization parameter α > 0, or control cost. It may be 0 if both
            ``bounds`` are finite.
        dim: 1, 2 or 3.
        boundary: The Dirichlet data: the values of z on the boundary.
        bounds: ``(lower, upper)`` for the control. None leaves a side open, and so does an infinite
            value, or one that dwarfs the data, such as 1e20.
        exact: The exact solution, to measure errors against: a dict with any of the keys ``"z"``,
            ``"u"`` and ``"p"``. If it is carried over to changed data, its use draws a warning.
        state_bounds: ``(lower, upper)`` for the state, given like ``bounds``.
        diffusion: The constant diffusion coefficient ε > 0.
        wind: The constant convection velocity b, with one number for each axis; in 1D, a number.

    >>> import fdoc
    >>> fdoc.Problem(target=lambda x, y: x * y, alpha=1e-3, bounds=(0, None))
    Problem(target=<function>, alpha=0.001, dim=2, bounds=(0, inf))
    """

    target: Data
    source: Data = 0.0
    alpha: float = 0.1
    dim: int = 2
    boundary: Data = 0.0
    bounds: Pair | None = None
    exact: Mapping[str, Data] | None = None
    _: KW_ONLY
    state_bounds: Pair | None = None
    diffusion: float = 1.0
    wind: float | tuple[float, ...] | None = None

    def __post_init__(self) -> None:
        store = partial(object.__setattr__, self)
        store("dim", check_dim(self.dim))
        store("alpha", real("alpha", self.alpha))
        store("diffusion", check_diffusion(self.diffusion))
        if self.wind is not None:
            store("wind", check_wind(self.wind, self.dim))
        for name in ("target", "source", "boundary"):
            store(name, accept(name, getattr(self, name), self.dim))
        for name in ("bounds", "state_bounds"):
            store(name, accept_pair(name, getattr(self, name), self.dim))
        boxed = self.bounds and all(callable(s) or np.isfinite(s).all() for s in self.bounds)  # type: ignore[arg-type]
        if self.alpha < 0 or (self.alpha == 0 and not boxed):
            raise ValueError(f"{ZERO_ALPHA}, not {self.alpha}" if self.alpha else ZERO_ALPHA)
        if self.exact is not None:
            store("exact", Exact.of(self))

    def __repr__(self) -> str:
        shown = [
            f"{field.name}={_brief(getattr(self, field.name))}"
            for field in fields(self)
            if field.name in ("alpha", "dim") or not _same(getattr(self, field.name), field.default)
        ]
        return f"Problem({', '.join(shown)})"


class Exact(dict[str, Any]):
    """An exact solution that remembers the data for which it was given."""

    origin: dict[str, Any]
    changed: list[str]  # the arguments of Problem that differ from those

    @classmethod
    def of(cls, problem: Problem) -> Exact:
        """Check a problem's `exact`, which may have come from another problem."""
        given = problem.exact
        if not isinstance(given, Mapping):
            raise TypeError("exact must be a dict such as {'z': z, 'u': u}")
        for field in given:
            check_choice("each key of exact", field, ("z", "u", "p"))
        exact = cls({v: accept(f"exact {v}", given[v], problem.dim) for v in "zup" if v in given})
        data = {name: value for name, value in vars(problem).items() if name != "exact"}
        exact.origin = getattr(given, "origin", data)
        exact.changed = [name for name in data if not _same(data[name], exact.origin[name])]
        return exact


def arrays(problem: Problem) -> dict[str, Any]:
    """The data given as arrays, which tie a problem to one grid, by name."""
    data = {name: getattr(problem, name) for name in ("target", "source", "boundary")}
    for name in ("bounds", "state_bounds"):
        for side, value in zip(SIDES, getattr(problem, name) or (), strict=False):
            data[f"{side} in {name}"] = value
    return {name: value for name, value in data.items() if isinstance(value, np.ndarray)}


def _same(a: Any, b: Any) -> bool:
    if isinstance(a, tuple) and isinstance(b, tuple):
        return len(a) == len(b) and all(map(_same, a, b))
    return a is b or (not callable(a) and np.array_equal(a, b))


def _brief(value: Any) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(_brief, value))})"
    if isinstance(value, Mapping):
        return f"<{', '.join(value)}>"
    if isinstance(value, np.ndarray):
        return f"<array {value.shape}>"
    if callable(value):
        name = getattr(value, "__name__", "")
        return f"<function {name}>" if name.isidentifier() else "<function>"
    return repr(value).removesuffix(".0")
