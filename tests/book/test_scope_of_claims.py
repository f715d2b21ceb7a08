"""Where the book's claims stop holding: the cases on either side of each hypothesis."""

import re
from dataclasses import replace

import nbformat
import numpy as np
import pytest
from scipy.interpolate import CubicSpline
from scipy.ndimage import binary_erosion
from scipy.optimize import nnls
from support import ROOT, gap, stacked, state_equation

import fdoc
from fdoc.operators import Delta_h, Q_h, R_h, interior, max_norm
from fdoc.schemes import Scheme

pytestmark = [
    pytest.mark.slow,
    pytest.mark.filterwarnings("ignore::fdoc.AccuracyWarning"),  # coarse on purpose
]
ROUNDING = 1e-9  # of a direct solve on these small grids, with room to spare


def error(problem, n, scheme, *args, **options):
    return max_norm(fdoc.solve(problem, n, scheme, *args, **options).error("u"))


def order(problem, scheme, ns, **options):
    return fdoc.convergence(problem, scheme, ns, **options).orders["u"][-1]


@pytest.mark.parametrize(
    ("alpha", "gamma", "ns", "expected"),
    [
        (1e-1, 1, [32, 64], 2.0),  # the landing page
        (1e-7, 1, [32, 64], 1.3),
        (1e-8, 1, [32, 64], -0.3),
        (1e-8, 1e4, [32, 64], 1.9),
        (1e-8, 1, [20, 40], -1.5),  # Chapter 4
        (1e-8, 1, [80, 160], 1.8),
    ],
)
def test_a_very_small_alpha_needs_a_finer_grid_or_a_larger_gamma(alpha, gamma, ns, expected):
    assert round(order(fdoc.example(2, alpha), "DO-2-Simp-Reg", ns, gamma=gamma), 1) == expected


def test_the_discretization_error_of_example_2_levels_off_as_alpha_falls():
    errors = [error(fdoc.example(2, alpha), 40, "DO-2-Trap") for alpha in (1e-6, 1e-8)]
    assert errors[1] == pytest.approx(errors[0], rel=0.01)


@pytest.mark.parametrize("number", [1, 2, 3])
@pytest.mark.parametrize("scheme", ["DO-2-Simp-Reg", "DO-4-Simp-Reg"])
def test_a_penalty_on_the_control_alone_converges_at_first_order(number, scheme):
    problem = fdoc.example(number)
    coarse, fine = (error(problem, n, scheme, 0.035 / n, penalty="control") for n in (160, 320))
    assert np.log2(coarse / fine) == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize(("power", "converges"), [(0, False), (0.5, True), (1.5, True), (2, False)])
def test_that_penalty_needs_a_gamma_between_h_squared_and_one(power, converges):
    coarse, fine = (
        error(fdoc.example(1), n, "DO-2-Simp-Reg", 0.1 / n**power, penalty="control")
        for n in (512, 8192)
    )
    assert (fine < coarse / 2) == converges


def test_the_matched_scheme_is_equivalent_to_an_od_scheme_but_does_not_commute():
    problem, n = fdoc.example(2), 6
    matrix = fdoc.kkt(problem, n, "DO-4-Simp-Q2")[0].toarray()
    gradient_rows = np.split(matrix, 3)[2]
    od_rows = np.kron([0, problem.alpha, -1], np.eye((n - 1) ** 2))
    assert not np.allclose(gradient_rows, od_rows)
    assert np.allclose(gradient_rows, Q_h(n) @ od_rows)


def test_modes_k_and_n_minus_k_are_aliases_only_on_the_coarser_grid():
    n, k = 12, 5
    low, high = (np.sin(mode * np.pi * np.arange(n + 1) / n) for mode in (k, n - k))
    assert abs(low @ high) < ROUNDING and np.allclose(low[::2], -high[::2])


@pytest.mark.parametrize(("scheme", "expected"), [("DO-4-Simp-Q2", 4), ("DO-4-Trap", 1)])
def test_only_the_matched_scheme_keeps_its_order_at_a_point_contact_in_1d(scheme, expected):
    def target(x):  # of Exercise 11.2
        m = np.minimum(x, 1 - x)
        return (2 + 0.02 * np.pi**4) * np.sin(np.pi * x) - 3 * m + 4 * m**3

    exact = {"u": lambda x: 2 * np.pi**2 * np.sin(np.pi * x) - 24 * np.minimum(x, 1 - x)}
    problem = fdoc.Problem(target, alpha=1e-2, dim=1, state_bounds=(None, 1), exact=exact)
    assert round(order(problem, scheme, [32, 64]), 1) == expected


def test_the_matched_scheme_loses_its_order_at_a_point_contact_in_2d():
    problem = fdoc.Problem(fdoc.example(2).exact["z"], alpha=1e-2, state_bounds=(None, 0.18))
    assert abs(order(problem, "DO-4-Simp-Q2", [16, 32, 64])) < 0.1


@pytest.mark.parametrize(("curvature", "source"), [(0, 0), (0.4, 0), (0.4, 0.1)])
def test_inside_the_contact_set_the_bound_determines_the_control(curvature, source):
    def bound(x, y):
        return 0.1 - curvature / 2 * (x - 0.5) ** 2

    problem = fdoc.Problem(
        lambda x, y: np.sin(2 * np.pi * x * y), source, alpha=1e-3, state_bounds=(None, bound)
    )
    s = fdoc.solve(problem, 32, "DO-2-Trap")
    assert max_norm(s.u[binary_erosion(s.state_active)] + source - curvature) < ROUNDING


@pytest.mark.parametrize("alpha", [1e-2, 1e-4])
@pytest.mark.parametrize("n", [16, 32, 64, 128])
def test_without_a_slater_point_the_multiplier_grows_without_bound(alpha, n):
    problem = fdoc.Problem(0, source=1, alpha=alpha, dim=1, state_bounds=(None, 0))
    s = fdoc.solve(problem, n, "DO-2-Trap")
    assert max_norm(s.z) < ROUNDING and max_norm(interior(s.u) + 1) < ROUNDING
    assert s.multiplier.sum() == pytest.approx(2 * alpha * n)


@pytest.mark.parametrize("rho", [1e-1, 1e-2, 1e-3])
@pytest.mark.parametrize(("source", "exceeds"), [(0, False), (10, True)])
def test_the_lavrentiev_state_exceeds_a_constant_bound_only_with_a_source(rho, source, exceeds):
    alpha, bound, target = 1e-3, 0.1, 1
    S = np.linalg.inv(-Delta_h(12).toarray())
    z_f = S @ np.full(len(S), source)
    # In the slack, bound - z - ρu ≥ 0, this is a nonnegative least squares problem.
    T = np.linalg.inv(S + rho * np.eye(len(S)))
    tight = T @ (bound - z_f)  # the control with no slack
    residual = np.r_[S @ tight + z_f - target, alpha**0.5 * tight]
    slack, _ = nnls(np.vstack([S @ T, alpha**0.5 * T]), residual)
    z = S @ (tight - T @ slack) + z_f
    assert slack.min() == 0 and (z.max() > bound) == exceeds


@pytest.mark.parametrize("scheme", ["OD-2", "OD-4", "DO-2-Trap", "DO-4-Simp-Q2", "DO-4-Trap"])
def test_the_projection_formula_holds_at_the_nodes(scheme):
    problem, n = replace(fdoc.example(4), bounds=(-1, 3)), 16
    s = fdoc.solve(problem, n, scheme)
    p = R_h(n) @ interior(s.p) if scheme == "DO-4-Trap" else interior(s.p)
    assert s.active.any() and gap(interior(s.u), np.clip(p / problem.alpha, -1, 3)) < ROUNDING


@pytest.mark.parametrize("scheme", ["DO-2-Trap", "DO-4-Trap"])
def test_between_the_nodes_the_projected_adjoint_is_an_order_better_than_the_control(scheme):
    problem = fdoc.Problem(lambda x: np.sin(np.pi * x), alpha=1e-3, dim=1, bounds=(None, 8))
    fine, ns = fdoc.solve(problem, 2**14), range(16, 256, 7)  # the errors are erratic
    errors = []
    for s in (fdoc.solve(problem, n, scheme) for n in ns):
        p = np.pad(R_h(s.n, 1) @ interior(s.p), 1) if scheme == "DO-4-Trap" else s.p
        projected = np.minimum(np.interp(fine.x, s.x, p) / problem.alpha, 8)
        errors.append([max_norm(u - fine.u) for u in (np.interp(fine.x, s.x, s.u), projected)])
    assert -np.polyfit(np.log(ns), np.log(errors), 1)[0] == pytest.approx([1, 2], abs=0.25)


def test_the_default_schemes_own_adjoint_loses_two_orders_between_the_nodes():
    free, x = fdoc.example(1), np.linspace(0, 1, 5001)

    def u(x):
        return np.clip(free.exact["u"](x), -5, 5)

    def source(x):  # its kinks cancel those of u
        return free.source(x) + free.exact["u"](x) - u(x)

    problem, ns, errors = replace(free, source=source, bounds=(-5, 5), exact=None), [80, 640], []
    for s in (fdoc.solve(problem, n) for n in ns):
        adjoints = s.p, np.pad(R_h(s.n, 1) @ interior(s.p), 1)
        controls = [np.clip(CubicSpline(s.x, p)(x) / free.alpha, -5, 5) for p in adjoints]
        errors.append([max_norm(control - u(x)) for control in controls])
    assert -np.polyfit(np.log(ns), np.log(errors), 1)[0] == pytest.approx([2, 4], abs=0.25)


def test_with_convection_the_projection_formula_takes_the_transpose_of_b():
    free, n = fdoc.Problem(lambda x, y: 1 + x * y, alpha=1e-3, wind=(8, 6)), 12
    s = fdoc.solve(replace(free, bounds=(None, 15)), n)
    _, B = state_equation(free, n)
    right, wrong = (np.minimum(M @ interior(s.p) / free.alpha, 15) for M in (B.T, R_h(n)))
    assert s.active.any() and gap(interior(s.u), right) < ROUNDING < gap(interior(s.u), wrong)


SWITCH = np.pi / 4


def attainable():
    """The target is the state of the control that switches from 1 to -1."""

    def twice_integrated(x):
        return np.maximum(x - SWITCH, 0) ** 2 - x**2 / 2

    def target(x):
        return twice_integrated(x) - x * twice_integrated(1)

    return fdoc.Problem(target, alpha=0, dim=1, bounds=(-1, 1))


def away_from_the_switch(s):
    return (abs(s.x - SWITCH) > 2 / s.n) & (s.x > 0) & (s.x < 1)


@pytest.mark.parametrize("n", [32, 64, 256])
def test_an_attainable_target_draws_a_warning_although_the_control_is_right(n):
    with pytest.warns(fdoc.AccuracyWarning, match="the grid is too coarse.*J is"):
        s = fdoc.solve(attainable(), n)
    assert max_norm((s.u - np.sign(SWITCH - s.x))[away_from_the_switch(s)]) < ROUNDING


def test_an_attainable_target_can_leave_nodes_out_of_the_active_set():
    missed = 0
    for s in (fdoc.solve(attainable(), n, "DO-2-Trap") for n in (32, 64, 128)):  # rounding decides
        away = away_from_the_switch(s)
        assert max_norm(abs(s.u[away]) - 1) < ROUNDING
        missed += np.sum(~s.active[away])
    assert missed > 0


def drop_zeta(monkeypatch):
    """ζ is computed from the cell Péclet numbers, and nothing else in K and B uses that list."""
    monkeypatch.setattr(Scheme, "peclet", [0.0])


@pytest.mark.parametrize("wind", [(1, 1), (1, 0.5), (1, 0)])
def test_in_2d_the_scheme_is_stable_without_zeta(monkeypatch, wind):
    drop_zeta(monkeypatch)
    for n in (8, 16, 32):
        K, B = state_equation(fdoc.Problem(1, diffusion=1e-5, wind=wind), n)
        assert np.linalg.norm(np.linalg.solve(K, B), 2) < 1  # the longest time of transit


@pytest.mark.parametrize("alpha", [1e-1, 1e-3, 1e-5])
def test_in_2d_zeta_damps_the_oscillation_of_the_control(monkeypatch, alpha):
    def checkerboard():
        u = fdoc.solve(fdoc.Problem(1, alpha=alpha, diffusion=1e-4, wind=(1, 0.7)), 32).u
        return np.linalg.norm(np.diff(np.diff(u[1:-1, 1:-1], axis=0), axis=1))

    damped = checkerboard()
    drop_zeta(monkeypatch)
    assert damped < checkerboard()


@pytest.mark.parametrize("wind", [(1, 1, 1), (1, 0.5, 0.25)])
def test_in_3d_zeta_keeps_the_state_equation_solvable(monkeypatch, wind):
    problem, n = fdoc.Problem(1, dim=3, diffusion=1e-4, wind=wind), 8
    assert np.linalg.matrix_rank(state_equation(problem, n)[0]) == (n - 1) ** 3
    drop_zeta(monkeypatch)
    assert np.linalg.matrix_rank(state_equation(problem, n)[0]) < (n - 1) ** 3


@pytest.mark.parametrize("wind", [(0.3, 0), (8, -60)])
def test_with_convection_only_the_second_order_scheme_commutes(wind):
    problem, n = fdoc.Problem(lambda x, y: 1 + x * y, source=1, wind=wind), 6
    size = (n - 1) ** 2
    (do, do_rhs), (od, od_rhs) = (fdoc.kkt(problem, n, name) for name in ("DO-2-Trap", "OD-2"))
    assert np.allclose(do.toarray(), od.toarray()) and np.allclose(do_rhs, od_rhs)
    upstream = fdoc.kkt(replace(problem, wind=tuple(-b for b in wind)), n, "OD-2")[0]
    assert np.allclose(do.toarray()[size:-size, -size:], upstream.toarray()[:size, :size])

    do, od = (fdoc.solve(problem, n, name) for name in ("DO-4-Trap", "OD-4"))
    matrix, rhs = fdoc.kkt(problem, n, "DO-4-Trap")
    assert gap(matrix @ stacked(do), rhs) < ROUNDING < gap(do.p, od.p)
    assert max(gap(do.z, od.z), gap(do.u, od.u)) < ROUNDING


@pytest.mark.parametrize(("alpha", "diffusion"), [(1e-7, 1e-4), (1e-7, 1e-2), (1e-1, 1e-3)])
def test_the_dashed_control_in_the_last_panel_of_chapter_12_is_exact(alpha, diffusion):
    code = "\n".join(
        c.source for c in nbformat.read(ROOT / "notebooks/12_convection.ipynb", 4).cells
    )
    names = {"np": np, "fdoc": fdoc}
    for name in ("layers", "sine", "both_orders"):
        exec(re.search(rf"(?m)^def {name}\(.*\n(( .*)?\n)+", code)[0], names)
    problem = names["both_orders"](alpha, diffusion)["DO-4-Trap"].problem
    n = 16384 if diffusion < 1e-3 else 2048  # resolves the layers, and stays above rounding
    assert round(order(problem, "DO-4-Trap", [n // 2, n])) == 4  # a wrong limit would give 0
