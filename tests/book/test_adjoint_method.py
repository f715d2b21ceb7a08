"""What Chapter 3 and the report say of the adjoint method, on the chapter's data and on others."""

from dataclasses import dataclass

import numpy as np
import pytest
from scipy import sparse
from scipy.linalg import eigvalsh
from scipy.optimize import minimize
from scipy.sparse.linalg import splu, spsolve
from support import gap

import fdoc
from fdoc.operators import Delta_h, F_h, I_h, Q_h, R_h, interior, max_norm

pytestmark = pytest.mark.slow

N = 40
PROBLEMS = {
    "the chapter's": fdoc.example(2),
    "small alpha": fdoc.example(2, alpha=1e-4),
    "boundary values": fdoc.example(3),
    "layers": fdoc.example(4),
    "1D": fdoc.example(1),
}
EXACT = 1e-6  # of a slope: the difference of two large objectives loses several digits
INEXACT = 1e-4  # a hundred times that
VANISHED = 1e-5  # the chapter's threshold: L-BFGS-B compares objectives, so gets half the digits
SAME_CONTROL = 1e-4  # likewise, and ten times more for the Hessian's condition number

on_every_problem = pytest.mark.parametrize("problem", PROBLEMS.values(), ids=PROBLEMS)
at_both_orders = pytest.mark.parametrize("order", [2, 4])


@dataclass
class Reduced:
    """The reduced objective with the weight M, and what each route takes for its gradient."""

    problem: fdoc.Problem
    order: int
    M: sparse.csr_array
    lift: bool = True

    def __post_init__(self):
        dim = self.problem.dim
        K, B = (-Delta_h(N, dim), I_h) if self.order == 2 else (F_h(N, dim), R_h)
        self.solve, self.B = splu(K.tocsc()).solve, B(N, dim)
        self.solve_M = splu(self.M.tocsc()).solve
        nodes = fdoc.coordinates(N, dim)
        source, target = self.problem.source, self.problem.target(*nodes)
        f = source(*nodes) if callable(source) else np.full_like(target, source)
        self.Bf, self.Bg = (B(N, dim, full=True) @ v.ravel() for v in (f, target))
        self.g = spsolve(self.B.tocsc(), self.Bg) if self.lift else interior(target)
        self.zero = np.zeros_like(self.g)

    def state(self, u):
        return self.solve(self.B @ u + self.Bf)

    def J(self, u):
        misfit = self.state(u) - self.g
        return (misfit @ self.M @ misfit + self.problem.alpha * u @ self.M @ u) / 2

    def do(self, u):
        p = self.solve(self.M @ (self.g - self.state(u)))
        return self.problem.alpha * u - self.solve_M(self.B @ p)

    def od(self, u):
        return self.problem.alpha * u - self.solve(self.Bg - self.B @ self.state(u))

    def defect(self, gradient, v=None):
        """The relative error of a slope. A central difference is exact for a quadratic."""
        v = np.random.default_rng(0).standard_normal(self.g.size) if v is None else v
        slope = (self.J(v) - self.J(-v)) / 2
        return abs(gradient(self.zero) @ self.M @ v / slope - 1)

    def descend(self, gradient):
        alpha, u = self.problem.alpha, self.zero
        largest = alpha + 2 / (self.problem.dim * np.pi**2) ** 2  # twice the continuous ‖S‖²
        for _ in range(int(30 * largest / alpha)):  # reduces the error by e⁻³⁰
            u = u - gradient(u) / largest
        return u

    def quasi_newton(self, gradient):
        options = {"jac": lambda u: self.M @ gradient(u), "method": "L-BFGS-B", "tol": 1e-14}
        return minimize(self.J, self.zero, **options).x


def simpson(problem, order=2):
    return Reduced(problem, order, Q_h(N, problem.dim))


def control(problem, scheme):
    return interior(fdoc.solve(problem, N, scheme).u)


@on_every_problem
@at_both_orders
def test_only_the_do_gradient_is_that_of_simpsons_objective(problem, order):
    reduced = simpson(problem, order)
    assert reduced.defect(reduced.do) < EXACT
    assert reduced.defect(reduced.od) > INEXACT


def test_one_smooth_direction_hides_the_defect():
    reduced = simpson(fdoc.example(2))
    x, y = fdoc.coordinates(N)
    assert (
        reduced.defect(reduced.od, interior(np.sin(2 * np.pi * x) * np.sin(2 * np.pi * y))) < EXACT
    )


@on_every_problem
@pytest.mark.parametrize(("order", "weight"), [(2, I_h), (4, I_h), (4, R_h)])
def test_the_od_gradient_is_exact_for_a_weight_that_commutes(problem, order, weight):
    reduced = Reduced(problem, order, weight(N, problem.dim))
    assert reduced.defect(reduced.od) < EXACT
    assert gap(reduced.quasi_newton(reduced.od), control(problem, f"OD-{order}")) < SAME_CONTROL


def test_the_nine_point_gradient_needs_the_lifted_target():
    reduced = Reduced(fdoc.example(3), 4, I_h(N), lift=False)
    assert reduced.defect(reduced.od) > INEXACT


@on_every_problem
def test_a_fixed_step_leads_each_gradient_to_the_control_of_its_scheme(problem):
    reduced = simpson(problem)
    rounding = 1e-9  # of solves on this grid, with room to spare
    assert gap(reduced.descend(reduced.do), control(problem, "DO-2-Simp")) < rounding
    assert gap(reduced.descend(reduced.od), control(problem, "OD-2")) < rounding


def test_the_chapters_step_length_is_safe():
    S, Q = np.linalg.inv(-Delta_h(16).toarray()), Q_h(16).toarray()
    assert 0 < eigvalsh(S @ Q @ S, Q).max() < 0.01


@on_every_problem
@at_both_orders
def test_a_line_search_stops_early_with_the_od_gradient(problem, order):
    reduced = simpson(problem, order)
    do, od = (
        max_norm(gradient(reduced.quasi_newton(gradient))) / max_norm(gradient(reduced.zero))
        for gradient in (reduced.do, reduced.od)
    )
    assert do < VANISHED < od


def test_for_a_small_alpha_it_stops_far_from_the_right_control():
    problem = fdoc.example(2, alpha=1e-4)
    reduced, exact = simpson(problem), interior(problem.exact["u"](*fdoc.coordinates(N)))
    searched, fixed = reduced.quasi_newton(reduced.od), reduced.descend(reduced.od)
    assert max_norm(searched - exact) > 10 * max_norm(fixed - exact)
