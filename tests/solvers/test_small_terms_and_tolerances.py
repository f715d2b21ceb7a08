"""Terms and tolerances that hardly move an everyday result, and so need tests of their own."""

from functools import reduce

import numpy as np
import pytest
import sympy as sp
from support import assert_same, gap, rng_for, state_equation

import fdoc
from fdoc import Problem, solve
from fdoc.solvers.sparse import System
from fdoc.stencils import tau

N = 8


@pytest.mark.parametrize("wind", [(7, -5), (6, -5, 4), (90, 20, -50)])
def test_from_a_peclet_number_of_1_the_compact_scheme_is_a_product_of_1d_ones(wind):
    # In the first two it is the whole wind that passes 1, not its part along any axis.
    Ks, Bs = zip(*(state_equation(Problem(0, dim=1, wind=[b]), 4) for b in wind), strict=True)
    K, B = state_equation(Problem(0, dim=len(wind), wind=wind), 4)
    terms = [reduce(np.kron, [*Bs[:i], Ks[i], *Bs[i + 1 :]]) for i in range(len(wind))]
    assert gap(K, sum(terms)) < 1e-13 and gap(B, reduce(np.kron, Bs)) < 1e-13


@pytest.mark.parametrize("peclet", [1e-6, 0.01, 0.049, 0.051, 0.2, 0.9, 30])
def test_tau_keeps_its_digits_at_any_peclet_number(peclet):
    P = sp.Float(peclet, 50)
    exact = float((sp.coth(P) - 1 / P) / P) / (4 * N**2)
    assert tau(N, 1, 2 * N * peclet) == pytest.approx(exact, rel=1e-12, abs=0)


def test_an_interior_source_is_zero_on_the_boundary_and_an_interior_bound_is_open():
    inside = rng_for().uniform(1, 2, (N - 1, N - 1))
    assert_same(solve(Problem(1, inside), N), solve(Problem(1, np.pad(inside, 1)), N), 0)
    u = solve(Problem(1, bounds=(inside, None)), N).u
    assert (u[1:-1, 1:-1] >= inside).all() and not u[0].any()


def test_an_interior_exact_solution_says_nothing_of_the_boundary():
    s = solve(Problem(1, boundary=1, exact={"z": np.ones((N - 1, N - 1))}), N)
    assert np.abs(s.error("z")).max() < 1e-13


def test_a_factorization_that_misses_the_equations_gives_no_answer(monkeypatch):
    exact = System.solve
    monkeypatch.setattr(System, "solve", lambda *arguments: exact(*arguments) * (1 + miss))
    miss = 1e-13
    solve(fdoc.example(2), N, method="sparse")
    miss = 1e-7
    with pytest.raises(RuntimeError, match="only to a relative residual"):
        solve(fdoc.example(2), N, method="sparse")


def test_the_boundary_may_cross_a_state_bound_by_rounding_only():
    solve(Problem(1, state_bounds=(lambda x, y: np.sin(np.pi * x) * y * (1 - y), None)), N)
    with pytest.raises(ValueError, match="break state_bounds by 1e-10"):
        solve(Problem(1, boundary=1 + 1e-10, state_bounds=(None, 1)), N)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("name", "field"), [("bounds", "u"), ("state_bounds", "z")])
def test_a_bound_that_is_crossed_by_a_hair_is_enforced(name, field, sign):
    bound = np.abs(getattr(solve(Problem(sign), N), field)).max() * (1 - 1e-9)
    s = solve(Problem(sign, **{name: (-bound, bound)}), N)
    assert np.abs(getattr(s, field)).max() <= bound


def test_labels_a_twentieth_of_a_cell_off_are_not_the_nodes():
    xr = pytest.importorskip("xarray")
    x = np.arange(N + 1) / N
    x[3] += 0.005 / N
    Problem(xr.DataArray(x, {"x": x}), dim=1)
    x[3] += 0.045 / N
    with pytest.warns(UserWarning, match="not the nodes.*interpolate"):
        Problem(xr.DataArray(x, {"x": x}), dim=1)


def test_a_function_may_differ_at_a_single_node_by_rounding_only():
    solve(Problem(lambda x, y: np.float32(x / 3) if np.ndim(x) else x / 3), N)
    with pytest.raises(ValueError, match="at one node alone"):
        solve(Problem(lambda x, y: x + 1e-3 * np.max(y)), N)


def test_a_huge_number_counts_as_an_open_bound_but_a_large_one_does_not():
    solve(Problem(1, bounds=(None, lambda x, y: 1e6 + x)), N)
    with pytest.warns(fdoc.AccuracyWarning, match="upper in bounds is open at every interior node"):
        solve(Problem(1, bounds=(None, lambda x, y: 1e20 + x)), N)
