"""The figures that the how-to states and no cell computes, and the edits that it invites."""

from dataclasses import replace

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pytest
from support import ROOT, gap

import fdoc
from fdoc.operators import max_norm
from fdoc.tables import Table

pytestmark = pytest.mark.slow


def gaussian(centre, sigma=0.01):
    def source(x, y):
        squared = (x - centre) ** 2 + (y - centre) ** 2
        return np.exp(-squared / (2 * sigma**2)) / (2 * np.pi * sigma**2)

    return fdoc.Problem(0, source, alpha=1e-3)


def test_a_source_narrower_than_a_cell_is_wrong_in_silence():
    coarse, fine = (fdoc.solve(gaussian(0.3), n).J for n in (20, 400))  # a warning would fail
    assert round(coarse / fine) == 16


@pytest.mark.parametrize("centre", [0.3, 0.305, 0.5])
def test_a_spacing_of_one_standard_deviation_is_enough(centre):
    coarse, fine = (fdoc.solve(gaussian(centre), n).J for n in (100, 400))
    assert coarse == pytest.approx(fine, rel=0.01)


def test_a_jump_on_nodes_is_decided_by_rounding():
    def asymmetry(along):
        u = fdoc.solve(fdoc.Problem(np.outer(along, along), alpha=1e-4), 40).u
        return gap(u[::-1], u)

    (x,) = fdoc.coordinates(40, 1)
    inside = abs(x - 0.5) < 0.2
    assert inside[28] and not inside[12]
    assert round(100 * asymmetry(inside)) == 25
    between_nodes, averages = abs(x - 0.5) < 0.21, np.clip((0.2 - abs(x - 0.5)) * 40 + 0.5, 0, 1)
    assert max(asymmetry(between_nodes), asymmetry(averages)) < 1e-12  # rounding


@pytest.mark.parametrize("name", ["target", "source"])
@pytest.mark.parametrize(("number", "order"), [(2, 4), (3, 2)])  # 2 has f = g = 0 on the boundary
def test_an_array_of_interior_nodes_may_cost_two_orders(name, number, order):
    problem, errors = fdoc.example(number), []
    for n in (128, 256):
        inside = getattr(problem, name)(*fdoc.coordinates(n))[1:-1, 1:-1]
        s = fdoc.solve(replace(problem, **{name: inside}, exact=dict(problem.exact)), n)
        errors.append(max(max_norm(s.error(field)) for field in "zu"))
    assert np.log2(errors[0] / errors[1]) == pytest.approx(order, abs=0.2)


def test_a_character_reaches_latex_as_a_formula_and_a_command_as_text():
    code = Table(["α"], [[r"$\alpha$"]]).to_latex()
    assert r"$\alpha$ \\" in code and r"\$\textbackslash{}alpha\$" in code


EDITS = {
    "target=letter,": "target=fdoc.coordinates(64)[0],",
    'mother, "DO-4-Trap"': 'mother, "DO-2-Trap"',
    "solve(flat, 40)": "solve(flat, 640)",
    "rees = fdoc.Problem(target=corner, boundary=corner,": "rees = fdoc.Problem(target=letter,",
    "solve(square, 64)": "solve(square, 16)",
    "solve(rees, 32)": "solve(rees, 12)",
    "n = 48": "n = 30",
    "np.zeros_like(x), np.ones_like(x)": "9 * x, np.where(seen, y, np.nan)",
    "seen = (abs(x - 0.5) < 0.26) &": "seen = 0.5 * (abs(x - 0.5) < 0.26) *",
}


def test_the_page_runs_to_its_end_after_the_edits_that_it_invites(tmp_path, monkeypatch, capsys):
    cells = nbformat.read(ROOT / "notebooks/your_own_problem.ipynb", 4).cells
    code = "\n".join(c.source for c in cells if c.cell_type == "code" and c.id != "install-fdoc")
    for old, new in EDITS.items():
        assert old in code
        code = code.replace(old, new)
    monkeypatch.chdir(tmp_path)
    exec(code, {})
    printed = capsys.readouterr().out
    assert "AccuracyWarning" not in printed and printed.count("the same control: True") == 2
    assert (tmp_path / "three_rules.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("problem", [fdoc.example(2), fdoc.example(4), fdoc.Problem(1, alpha=1)])
def test_the_recipe_for_surfaces_above_maps_cuts_off_no_label_and_repeats_no_title(problem):
    cells = nbformat.read(ROOT / "notebooks/your_own_problem.ipynb", 4).cells
    (recipe,) = (cell.source for cell in cells if cell.id == "surfaces-above-maps")
    schemes = "DO-2-Trap", "DO-2-Simp", "DO-2-Simp-Reg"
    solutions = {name: fdoc.solve(problem, 40, name) for name in schemes}
    exec(recipe, {"plt": plt, "plots": fdoc.plots, "compared": solutions})
    figure = plt.gcf()
    figure.canvas.draw()
    pixels = np.asarray(figure.canvas.buffer_rgba())
    assert pixels[[0, -1]].min() == pixels[:, [0, -1]].min() == 255  # a white margin
    assert [ax.get_title() for ax in figure.axes] == [*schemes, "", "", "", ""]
    assert figure.get_figwidth() == 7
