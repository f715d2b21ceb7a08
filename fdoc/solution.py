"""What a solve returns."""

from __future__ import annotations  # so that a signature shows Array, not all that it stands for

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .doubts import Doubt, issue
from .grid import Array, Mask, faces, nodes
from .inputs.data import is_interior, may_change, sample
from .inputs.scalars import check_choice
from .problem import Problem


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """The result of :func:`solve`: a snapshot, which never calls your functions again.

    Arrays have shape ``(n + 1,) * dim``, boundary included; ``[i, j]`` belongs to (x_i, y_j).

    It can be pickled, to store it or to return it from a worker process; see ``fdoc.pickling``.
    """

    #: The problem that was solved.
    problem: Problem
    #: The number of intervals per axis, 1/h.
    n: int
    #: The scheme's name, in the paper's spelling.
    scheme: str
    #: The γ that was used; None for a scheme without a penalty.
    gamma: float | None
    #: The state.
    z: Array
    #: The control.
    u: Array
    _adjoint: Callable[[], Array]
    _data: dict[str, Any]  # see `snapshot`
    #: The active set, True at the interior nodes where u is on a bound; None without ``bounds``.
    active: Mask | None = None
    #: The contact set, True at the interior nodes where z is on a bound; None without any.
    state_active: Mask | None = None
    #: The mass h^dim λ of the multiplier of ``state_bounds`` at each node; None without them.
    #: It is positive at an upper bound, negative at a lower one, and zero off ``state_active``.
    #: Where ``bounds`` are active too, it and ``p`` need not be unique.
    multiplier: Array | None = None
    #: With bounds of either kind, the number of Newton steps on this grid; otherwise None.
    iterations: int | None = None
    _residual: float | Callable[[], float] | None = None

    @cached_property
    def residual(self) -> float | None:
        """With bounds of either kind, the relative KKT residual; otherwise None."""
        return self._residual() if callable(self._residual) else self._residual

    @cached_property
    def p(self) -> Array:
        """The scheme's own adjoint state, which need not approximate the continuous one.

        It does at the scheme's order for ``OD-2``, ``OD-4``, ``DO-2-Trap`` and ``DO-4-Simp-Q2``,
        and at second order for ``DO-4-Trap``. For plain Simpson and every ``-Reg`` scheme it
        does not converge to it; with ``-Reg`` and no bounds or convection, use ``alpha * u``.

        With convection, those orders need a grid that resolves the boundary layers. Above a cell
        Péclet number of 1 the p of ``DO-4-Trap`` can be a checkerboard, even where its z and u are
        good. Reading it then gives an :class:`AccuracyWarning`; ``OD-4`` has the same z and u, and
        a better p.
        """
        with np.errstate(all="ignore"):
            return check_finite(self._adjoint())

    @property
    def x(self) -> Array:
        """The nodes of one axis."""
        return nodes(self.n)

    @property
    def g(self) -> Array:
        """The desired state. Where it was given without boundary values, it takes those of z."""
        target = self._data["g"]
        g = np.array(sample("target", target, self.n, self.problem.dim))
        for face in faces(g.ndim) if is_interior(target, self.n) else ():
            g[face] = self.z[face]
        return g

    @property
    def tracking_error(self) -> float:
        """The L² norm of the misfit z - g, by the trapezoidal rule whatever the scheme."""
        return l2(self.z - self.g)

    @property
    def control_cost(self) -> float:
        """The L² norm of u, by the same rule."""
        return l2(self.u)

    @property
    def J(self) -> float:
        """The objective ½ tracking_error² + ½ α control_cost², without any H¹ penalty.

        As it uses the trapezoidal rule, it is in general second order in h, whatever the scheme.
        """
        return (self.tracking_error**2 + self.problem.alpha * self.control_cost**2) / 2

    def error(self, field: str = "u") -> Array:
        """The computed minus the exact ``"z"``, ``"u"`` or ``"p"``, at every node."""
        check_choice("field", field, ("z", "u", "p"))
        exact = self._exact(field)
        if exact is None:
            raise ValueError(
                f"the exact {field} is unknown; pass Problem(exact={{'{field}': ...}})"
            )
        error = getattr(self, field) - sample(f"exact {field}", exact, self.n, self.problem.dim)
        for face in faces(error.ndim) if is_interior(exact, self.n) else ():
            error[face] = 0
        return error

    def _exact(self, field: str) -> Any:
        """The exact field as a datum, or None."""
        exact = self._data.get(field)
        if isinstance(exact, Exception):
            raise exact
        if exact is not None and (changed := getattr(self.problem.exact, "changed", None)):
            message = (
                f"exact was carried over from a problem that differs in {' and '.join(changed)}, "
                "so errors against it may mean nothing; pass exact=None, or "
                "exact=dict(problem.exact) if it still holds"
            )
            issue(Doubt(message, "The exact solution belongs to another problem."))
        return exact

    def __repr__(self) -> str:
        gamma = "" if self.gamma is None else f", gamma={self.gamma:g}"
        return (
            f"<Solution {self.scheme}, n={self.n}, dim={self.problem.dim}, "
            f"alpha={self.problem.alpha:g}{gamma}>"
        )


def snapshot(problem: Problem, g: Array) -> dict[str, Any]:
    """The target and the exact fields, with the user's functions replaced by their values now."""
    data: dict[str, Any] = {"g": g if may_change(problem.target) else problem.target}
    for field, exact in (problem.exact or {}).items():
        try:
            n, name = len(g) - 1, f"exact {field}"
            with np.errstate(all="ignore"):
                data[field] = sample(name, exact, n, g.ndim) if may_change(exact) else exact
        except Exception as error:  # a faulty exact solution matters only to those who use it
            data[field] = error
    return data


def check_finite(v: Array) -> Array:
    """Refuse a result that overflowed."""
    if not np.isfinite(v).all():
        raise ValueError("the solution overflows float64; rescale the data, alpha or gamma")
    return v


def l2(v: Array) -> float:
    """The L² norm of an array on all nodes, by the trapezoidal rule."""
    weights = np.full(len(v), 1 / (len(v) - 1))
    weights[[0, -1]] /= 2
    inside = v[..., 1:-1]  # einsum sums its squares without storing them
    total = np.einsum("...i,...i", inside, inside) + (v[..., 0] ** 2 + v[..., -1] ** 2) / 2
    for _ in range(v.ndim - 1):
        total = total @ weights
    return float(np.sqrt(total / (len(v) - 1)))
