"""What the landing page and Chapters 1 to 4 say and no cell checks, and the edits they invite."""

import nbformat
import numpy as np
import pytest
from support import ROOT

import fdoc
from fdoc.operators import interior, max_norm

pytestmark = [
    pytest.mark.slow,
    pytest.mark.filterwarnings("ignore::fdoc.AccuracyWarning"),  # coarse on purpose
]


def run(chapter, old="", new="", until=None):
    """The variables that a chapter's cells leave, with one edit, and without the sliders."""
    (path,) = ROOT.glob(f"notebooks/{chapter:02}_*.ipynb")
    cells = [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    code = "\n".join(cell for cell in cells if "%pip" not in cell and "explore" not in cell)
    code = code[: code.index(until)] if until else code
    assert old in code
    names = {}
    exec(code.replace(old, new, 1), names)
    return names


def test_alpha_scales_the_exact_control_but_fades_the_computed_checkerboard():
    usual, small = (fdoc.example(2, alpha) for alpha in (0.1, 1e-8))
    nodes = fdoc.coordinates(40)
    assert np.allclose(usual.alpha * usual.exact["u"](*nodes), 1e-8 * small.exact["u"](*nodes))
    controls = [fdoc.solve(problem, 40, "DO-2-Simp-Reg", 1e-6).u for problem in (usual, small)]
    contrasts = [u[10, 10] / u[11, 11] for u in controls]  # of two neighbours at a crest
    assert contrasts == pytest.approx([4.0, 1.55], abs=0.05)


def test_the_opening_panel_of_chapter_2():
    grids = [4, 32, 64]
    second, fourth = (fdoc.convergence(fdoc.example(3), s, grids) for s in ("OD-2", "OD-4"))
    assert [second.orders["u"][-1], fourth.orders["u"][-1]] == pytest.approx([2, 4], abs=0.1)
    assert max_norm(fdoc.example(3).exact["u"](*fdoc.coordinates(4))) < 1e-14  # the dip


@pytest.mark.parametrize("n", [32, 128])
def test_the_crest_of_example_1_keeps_its_zigzag(n):
    u = fdoc.solve(fdoc.example(1), n, "DO-2-Simp").u
    assert [u[n // 4 + 1], u[n // 4]] == pytest.approx([7.5, 15], rel=0.02)


def test_the_answers_to_exercise_4_4():
    names = run(4)
    assert round(names["height"], 1) == 17.7
    assert round(names["coarse"] / names["fine"]) == 4


@pytest.mark.parametrize(("penalty", "difference"), [("gamma * L @ L", 0), ("0 * L", 12.4)])
def test_chapter_4_runs_to_its_end_with_another_penalty(penalty, difference, capsys):
    run(4, "weights(n, dim) + gamma * L", f"weights(n, dim) + {penalty}")
    printed = capsys.readouterr().out.split("the two controls differ by at most ")[1]
    assert float(printed.split()[0]) == pytest.approx(difference, abs=0.05)


def test_chapter_1_runs_to_its_end_with_another_target():
    names = run(1, "return np.exp(-40 * ((x - 0.65)", "return -np.exp(-9 * ((x - 0.3)")
    assert names["solutions"][0].z.max() < 0.1  # the spot is now cold


@pytest.mark.parametrize("alpha", [1, 1e-2, 1e-4])
def test_the_adjoint_method_of_chapter_3_shows_the_same_for_another_alpha(alpha, capsys):
    edit = "fdoc.example(2), 40", f"fdoc.example(2, {alpha}), 40"
    names = run(3, *edit, until="def extra_terms")
    printed = capsys.readouterr().out
    assert "DO gradient: order 2.0\nOD gradient: order 1.0" in printed
    assert printed.count("has vanished") == printed.count("has not vanished") == 1
    six_digits = 1e-6 / alpha  # of a control whose height is about 1/α
    for route, solution in [("DO", names["simp"]), ("OD", names["trap"])]:
        assert names["ends"][route] == pytest.approx(interior(solution.u), abs=six_digits)
