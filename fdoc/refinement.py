"""Convergence studies."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .discrete import Discrete, scheme_for
from .grid import Array
from .operators import max_norm
from .problem import Problem, arrays
from .schemes import Scheme
from .solution import Solution
from .solvers import solve
from .solvers.limits import check_method
from .solvers.plain import by_sines
from .solvers.run import solve_discrete
from .tables import Table

#: A solve leaves this many roundings in a field, and GROWTH more for each unit of n, or of n² if it
#: factorizes. Polynomial solutions show at most 0.6 of that, up to n = 1000.
ROUNDINGS, GROWTH = 20, 0.2


def observed_orders(ns: ArrayLike, errors: ArrayLike) -> Array:
    """The slope of log error against log h from each grid to the next; NaN where there is none."""
    logs = np.log(np.where(np.greater(errors, 0), errors, np.nan))
    return np.r_[np.nan, -np.diff(logs) / np.diff(np.log(ns))]


class Convergence(Table):
    """The result of :func:`convergence`. It shows as a table; ``fdoc.pickling`` stores it."""

    #: The scheme's name.
    scheme: str
    #: The grids.
    ns: list[int]
    #: Whether the errors are differences between nested grids, for want of an exact solution.
    estimated: bool
    #: For ``"z"``, ``"u"`` and ``"p"``, the error in the max norm on each grid. An estimate is
    #: the difference from the grid before, and NaN on the first.
    errors: dict[str, Array]
    #: For each field, the observed order from the grid before. It is NaN where there is none, as
    #: when the scheme is exact for the problem, and both errors are only rounding.
    orders: dict[str, Array]
    _settings: dict[str, Any] = {}  # of the problem and the solves, for a plot's default labels

    def __init__(
        self,
        scheme: str,
        ns: list[int],
        errors: dict[str, Array],
        estimated: bool,
        noise: dict[str, Array] | None = None,
    ) -> None:
        self.scheme, self.ns, self.errors, self.estimated = scheme, ns, errors, estimated
        self.orders = {}
        header, columns, caption = ["h"], [[f"1/{n}" for n in ns]], f"{scheme}, max norm"
        exact_in = []
        for field, error in errors.items():
            self.orders[field] = orders = observed_orders(ns, error)
            rounding = error <= (noise[field] if noise else 0)
            if (on_both_grids := rounding[1:] & rounding[:-1]).any():
                orders[1:][on_both_grids] = np.nan
                exact_in.append(field)
            header += [f"{'change in' if estimated else 'error in'} {field}", "order"]
            columns += [error.tolist(), orders.tolist()]
        if exact_in:
            caption += f"; no order where {', '.join(exact_in)} came out exact but for rounding"
        formats = ["", *[".1e", "z.1f"] * len(errors)]
        super().__init__(header, zip(*columns, strict=True), caption, formats)


def convergence(
    problem: Problem, scheme: str = "DO-4-Trap", ns: Iterable[int] | None = None, **options: Any
) -> Convergence:
    """Solve on each grid, and measure the errors and observed orders.

    With ``problem.exact`` any distinct grids will do, and the fields it names are reported.
    Without it, each n must be the same multiple of the one before, such as 20, 40, 80, and the
    change from grid to grid estimates the error. ``options`` go to :func:`solve`. For the default
    scheme, write ``convergence(problem, [20, 40, 80])``. Coarse grids are expected to be poor, so
    only the finest gets the two-grid check. Any grid warns if a bound falls between its nodes.

    >>> import fdoc
    >>> study = fdoc.convergence(fdoc.example(2), "DO-4-Trap", [20, 40])
    >>> study.orders["u"].round(1)
    array([nan,  4.])
    """
    if ns is None and not isinstance(scheme, str):
        scheme, ns = "DO-4-Trap", scheme
    if ns is None or isinstance(ns, str) or not np.iterable(ns):
        raise TypeError(f"ns must be a list of grids, such as [20, 40, 80], not {ns!r}")
    gamma, penalty = options.get("gamma"), options.get("penalty", "both")
    schemes = [scheme_for(problem, n, scheme, gamma, penalty) for n in ns]
    method = options.get("method", "auto")
    for chosen in schemes:
        check_method(problem, chosen, method)
    ns = [chosen.n for chosen in schemes]
    if not ns or len(set(ns)) < len(ns):
        raise ValueError(f"ns must list distinct grids, such as [20, 40, 80], not {ns}")
    if len(ns) > 1 and (tied := arrays(problem)):
        raise ValueError(f"{next(iter(tied))} is an array, which fits one grid; pass a function")

    finest = max(ns)

    def solve_on(chosen: Scheme) -> Solution:
        if chosen.n == finest:
            return solve(problem, chosen.n, scheme, **options)
        discrete = Discrete.of(problem, chosen, options.get("lift", True))
        return solve_discrete(problem, discrete, method)

    fields = list(problem.exact or "zup")
    if not problem.exact:
        _check_nested(ns)
    rows, noise, coarser = [], [], None
    for chosen in schemes:
        s = solve_on(chosen)
        if problem.exact or coarser:
            rows.append([measure(s, field, coarser) for field in fields])
        else:
            rows.append([np.nan] * len(fields))
        levels = _rounding(s, chosen, factorized=not by_sines(chosen, method))
        noise.append([levels[field] for field in fields])
        coarser = None if problem.exact else s

    def by_field(table: list[list[float]]) -> dict[str, Array]:
        return dict(zip(fields, np.array(table).T, strict=True))

    study = Convergence(schemes[0].name, ns, by_field(rows), not problem.exact, by_field(noise))
    if "p" in fields and (schemes[0].gamma_u or schemes[0].family.coupled):
        study._caption += "; the p of this scheme does not converge to the true adjoint state"
    settings = {name: getattr(problem, name) for name in ("alpha", "dim", "diffusion", "wind")}
    settings["gamma"] = None if gamma is None else schemes[0].gamma_u
    study._settings = settings | {"penalty": penalty, "lift": options.get("lift", True)}
    return study


def _check_nested(ns: list[int]) -> None:
    ratio = ns[1] // ns[0] if len(ns) > 1 else 0
    if ratio < 2 or any(fine != ratio * coarse for coarse, fine in pairwise(ns)):
        raise ValueError(
            f"without an exact solution, ns must grow by one whole factor, such as "
            f"[20, 40, 80], not {ns}; or pass Problem(exact=...)"
        )


def measure(s: Solution, field: str, coarser: Solution | None = None) -> float:
    """A field's error in the max norm, or with a nested coarser grid, its change from there."""
    if coarser is None:
        return max_norm(s.error(field))
    shared = (slice(None, None, s.n // coarser.n),) * s.problem.dim
    return max_norm(getattr(s, field)[shared] - getattr(coarser, field))


def _rounding(s: Solution, scheme: Scheme, factorized: bool) -> dict[str, float]:
    """What rounding alone leaves in z, u and p.

    A mode of K with the eigenvalue k passes an error from z to u with the gain k/(1 + αk²), and
    from u to z with α times that. The gain is at most k, 1/√α and 1/αk.
    """
    alpha, n = s.problem.alpha, scheme.n
    gain = 1 / max(1 / scheme.stiffness, math.sqrt(alpha), alpha * scheme.softness)
    z_max, u_max = max_norm(s.z), max_norm(s.u)
    z_size = z_max + alpha * gain * u_max
    u_size = u_max + gain * z_max
    p_size = alpha * u_size * (1 + 4 * scheme.dim * n**2 * scheme.gamma_u)  # the norm of W_u
    share = np.finfo(float).eps * (ROUNDINGS + GROWTH * (n**2 if factorized else n))
    return {"z": share * z_size, "u": share * u_size, "p": share * p_size}
