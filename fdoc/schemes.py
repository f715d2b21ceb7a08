"""The table of schemes, and each one's matrices K, B and W."""

import math
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import reduce
from itertools import combinations

import numpy as np
from scipy import sparse

from .grid import Array
from .inputs.scalars import check_choice, check_even, real
from .operators import Delta_h, I_h, Q_h
from .stencils import Polynomial, assemble, fitted, quadratic, tau


@dataclass(frozen=True)
class Family:
    """A row of the table: a scheme before it has a grid."""

    name: str
    approach: str
    order: int
    simpson: bool = False
    penalized: bool = False
    matched: bool = False  # the differences are those of quadratic elements

    def __post_init__(self) -> None:
        """Refuse a row for which there are no matrices, as the solvers would give numbers."""
        if self.approach not in ("OD", "DO") or self.order not in (2, 4):
            raise ValueError(f"{self.name}: approach must be 'OD' or 'DO', and order 2 or 4")
        if self.approach == "OD" and (self.simpson or self.penalized):
            raise ValueError(f"{self.name}: OD has no discrete objective to weight or penalize")
        if self.matched and (self.order != 4 or not self.simpson or self.penalized):
            raise ValueError(f"{self.name}: matched needs order 4, Simpson's rule and no penalty")
        rule = "" if self.approach == "OD" else "-Simp" if self.simpson else "-Trap"
        suffix = "-Reg" if self.penalized else "-Q2" if self.matched else ""
        if self.name != (spelt := f"{self.approach}-{self.order}{rule}{suffix}"):
            raise ValueError(f"{self.name}: the rest of this row describes {spelt}")

    @property
    def compact(self) -> bool:
        """Whether B averages over neighbours, and so reaches the boundary."""
        return self.order == 4 and not self.matched

    @property
    def coupled(self) -> bool:
        """Whether W couples each mode of K to its aliases, which is what makes a checkerboard."""
        return self.simpson and not self.matched

    @property
    def trapezoidal(self) -> str:
        """The plain trapezoidal scheme of the same order."""
        return f"DO-{self.order}-Trap"

    def paper_gamma(self, n: int) -> float:
        """The paper's rule for γ."""
        return 1.0 if self.order == 2 else float(n) ** 2


FAMILIES = {
    family.name: family
    for family in [
        Family("OD-2", "OD", 2),
        Family("OD-4", "OD", 4),
        Family("DO-2-Trap", "DO", 2),
        Family("DO-2-Simp", "DO", 2, simpson=True),
        Family("DO-4-Trap", "DO", 4),
        Family("DO-4-Simp", "DO", 4, simpson=True),
        Family("DO-2-Trap-Reg", "DO", 2, penalized=True),
        Family("DO-2-Simp-Reg", "DO", 2, simpson=True, penalized=True),
        Family("DO-4-Trap-Reg", "DO", 4, penalized=True),
        Family("DO-4-Simp-Reg", "DO", 4, simpson=True, penalized=True),
        Family("DO-4-Simp-Q2", "DO", 4, simpson=True, matched=True),
    ]
}
ALL_SCHEMES = tuple(FAMILIES)
SCHEMES = tuple(name for name, family in FAMILIES.items() if not family.matched)


def family_of(scheme: str) -> Family:
    """The row for a scheme's name, given in any letter case."""
    if not isinstance(scheme, str):
        raise TypeError(f"scheme must be a name such as 'DO-4-Trap', not {type(scheme).__name__}")
    known = {name.lower(): family for name, family in FAMILIES.items()}
    if scheme.lower() not in known:
        nearest = known[get_close_matches(scheme.lower(), known, n=1, cutoff=0)[0]]
        raise ValueError(
            f"scheme {scheme!r} is unknown; did you mean {nearest.name!r}? "
            f"The schemes are {', '.join(ALL_SCHEMES)}"
        )
    return known[scheme.lower()]


def gammas(family: Family, n: int, gamma: float | None, penalty: str) -> tuple[float, float]:
    """Check that a scheme can take these arguments, and give the γ of W_z and of W_u."""
    check_choice("penalty", penalty, ("both", "control"))
    if family.simpson:
        check_even(n, family.name)
    if not family.penalized:
        if gamma is not None or penalty != "both":
            given = "penalty" if gamma is None else "gamma"
            other = f"DO-{family.order}-{'Simp' if family.simpson else 'Trap'}-Reg"
            raise ValueError(f"{family.name} has no H¹ penalty: leave out {given}, or use {other}")
        gamma = 0.0
    elif gamma is None:
        gamma = family.paper_gamma(n)
    elif (gamma := real("gamma", gamma)) < 0:
        raise ValueError(f"gamma must be >= 0, or None for the paper's rule, not {gamma}")
    return gamma if penalty == "both" else 0.0, gamma


@dataclass(frozen=True)
class Scheme:
    """Minimize ½(z - g)ᵀ W_z (z - g) + ½ α uᵀ W_u u subject to K z = B (u + f), on one grid.

    K stands for -εΔ + b·∇. An OD scheme has the z and u of W = I_h.
    """

    family: Family
    n: int
    dim: int
    gamma_z: float
    gamma_u: float
    eps: float
    wind: tuple[float, ...]

    @property
    def name(self) -> str:
        """The name, in the paper's spelling."""
        return self.family.name

    @property
    def peclet(self) -> list[float]:
        """The cell Péclet number |b| h / 2ε along each axis."""
        return [abs(b) / (2 * self.eps * self.n) for b in self.wind]

    @property
    def stiffness(self) -> float:
        """Roughly K's diagonal: the control that moves z by 1 at a single node."""
        return 2 * self.dim * self.eps * self.n**2 + sum(map(abs, self.wind)) * self.n

    @property
    def softness(self) -> float:
        """Roughly, the control that moves z by 1 across the whole domain."""
        return self.eps * self.dim * math.pi**2 + math.hypot(*self.wind)

    def against_the_wind(self) -> "Scheme":
        """The scheme of the adjoint equation, whose K and B are our transposes."""
        return replace(self, wind=tuple(-b for b in self.wind))

    def K(self, full: bool = False) -> sparse.csr_array:
        """The state equation's matrix; with `full` it has a column for every node."""
        return self._assemble(self._polynomials()[0], full)

    def B(self, full: bool = False) -> sparse.csr_array:
        """The matrix applied to the state equation's right-hand side."""
        return self._assemble(self._polynomials()[1], full)

    def W(self, gamma: float) -> sparse.csr_array:
        """The weight M - γ Δ_h of a term of the objective, where M is I_h or Q_h."""
        M = (Q_h if self.family.simpson else I_h)(self.n, self.dim)
        return M - gamma * Delta_h(self.n, self.dim) if gamma else M

    def symbols(self, *axes: Array) -> tuple[Array, Array, Array | float]:
        """Without wind, the eigenvalues of -Δ_h, K and B, from 1D ones that broadcast together.

        For the matched scheme they are those of its own Laplacian, and of Q⁻¹K and Q⁻¹B.
        """
        L = reduce(np.add, axes)
        K, h2 = L if self.eps == 1 else self.eps * L, self.n**-2.0
        if not self.family.compact:
            return L, K, 1.0
        for i in range(1, self.dim):
            K = K - reduce(np.add, axes[:i]) * (self.eps * h2 / 6 * axes[i])
        return L, K, 1 - h2 / 12 * L

    def _polynomials(self) -> tuple[Polynomial, Polynomial]:
        """K and B in terms of the 1D matrices K_i. Without wind these are F_h and R_h."""
        axes = range(self.dim)
        K: Polynomial = {(i,): 1.0 for i in axes}
        B: Polynomial = {(): 1.0}
        if self.family.compact:
            t = [tau(self.n, self.eps, b) for b in self.wind]
            theta = min(1, math.hypot(*self.peclet))  # damps oscillations; in 3D K needs it
            B |= {(i,): -t[i] for i in axes}
            for i, j in combinations(axes, 2):
                K[i, j], B[i, j] = -t[i] - t[j], theta * t[i] * t[j]
            if self.dim == 3:
                K[0, 1, 2] = B[0, 1] + B[0, 2] + B[1, 2]
                B[0, 1, 2] = -theta * math.prod(t)
        return K, B

    def _assemble(self, terms: Polynomial, full: bool) -> sparse.csr_array:
        stencil = quadratic if self.family.matched else fitted
        matrix = assemble(terms, [stencil(self.n, self.eps, b) for b in self.wind], full)
        return Q_h(self.n, self.dim) @ matrix if self.family.matched else matrix
