"""The error against h and the cross-section, read back from the book's pictures."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from browser import PATIENCE, settle
from reading import GRIDS, assert_curve, plotted, points, press, slide

import fdoc
from fdoc.widgets import drawing, explore, sweep

pytestmark = pytest.mark.filterwarnings("ignore::fdoc.AccuracyWarning")


@pytest.mark.parametrize(
    ("number", "scheme", "gamma", "field"),
    [
        (1, "DO-2-Simp", None, "u"),
        (2, "DO-4-Simp-Reg", None, "z"),
        (2, "DO-2-Simp-Reg", 1e-3, "p"),
        (3, "OD-4", None, "error"),
        (4, "DO-4-Simp-Q2", None, "u"),
        ("draw", "DO-4-Trap", None, "z"),
    ],
)
def test_the_curve_is_that_of_a_study(show, number, scheme, gamma, field):
    page = show(partial(explore, number, 40, scheme, gamma, field=field, view="convergence"))
    if number == "draw":
        problem = fdoc.Problem(partial(drawing.painted, drawing.START), alpha=1e-5)
    else:
        problem = fdoc.example(number)
    study = fdoc.convergence(problem, scheme, GRIDS, gamma=gamma)
    assert_curve(page, study, "u" if field == "error" else field)


def test_gamma_bends_the_curve_and_a_ring_marks_the_grid(show):
    page = show(partial(explore, 2, 40, "DO-2-Simp-Reg", 1e-6, view="convergence"))
    for power in (-6, -3, 0):
        slide(page, "gamma", power)
        study = fdoc.convergence(fdoc.example(2), "DO-2-Simp-Reg", GRIDS, gamma=10**power)
        assert_curve(page, study, "u")
    slide(page, "n", 16)
    picture = page.locator(".fdoc-convergence")
    ring = [float(picture.locator(".ring").get_attribute(axis)) for axis in ("cx", "cy")]
    assert ring == pytest.approx(points(picture, "errors")[GRIDS.index(16)])


def test_the_ring_moves_the_way_of_the_slider_and_the_numbers_are_named(show):
    page, places = show(partial(explore, 2, 16, view="convergence")), []
    for _ in range(3):
        press(page, "n", "ArrowRight")
        places.append(float(page.locator(".ring").get_attribute("cx")))
    assert (np.diff(places) > 0).all()
    label = page.locator(".fdoc-convergence text", has_text="1/16")
    assert float(label.get_attribute("x")) < places[0]
    assert "observed orders" in page.inner_text(".fdoc-convergence .fdoc-caption")


def test_the_cut_stays_until_the_example_changes(show):
    page = show(partial(explore, 4, 32, "DO-4-Simp", view="section"))
    row = page.input_value("[name=cut]")
    page.select_option("[name=scheme]", "DO-4-Simp-Reg")
    page.select_option("[name=field]", "z")
    slide(page, "alpha", -8)
    assert page.input_value("[name=cut]") == row
    slide(page, "cut", 16)  # where Example 2's control vanishes
    page.select_option("[name=field]", "u")
    page.select_option("[name=example]", "2")
    settle(page)
    assert page.input_value("[name=cut]") == "8"


def test_a_drag_solves_on_no_other_grid(show):
    page = show(partial(explore, 2, 8, "DO-2-Simp-Reg", 1e-6, view="convergence"))
    page.wait_for_selector(".errors", state="attached")
    page.clock.install(time=0)
    page.clock.pause_at(PATIENCE)  # a time that cannot have passed yet
    for _ in range(8):
        page.locator("[name=gamma]").press("PageUp")
        page.clock.run_for(100)
        assert page.locator(".errors").count() == 0
    page.clock.resume()
    page.wait_for_selector(".errors", state="attached")


def test_the_section_follows_its_slider(show):
    page = show(partial(explore, 3, 16, "DO-2-Simp"))
    page.get_by_label("surface", exact=True).press("ArrowRight")
    settle(page)
    problem, section = fdoc.example(3), page.locator(".fdoc-section")
    u = fdoc.solve(problem, 16, "DO-2-Simp").u

    def shows_row(j):
        assert section.locator(".fdoc-reading").inner_text() == f"{j}/16"
        assert plotted(section, "data") == pytest.approx(u[:, j], abs=1e-9)
        assert section.locator(".nodes").get_attribute("d").count("M") == 17
        exact = problem.exact["u"](np.linspace(0, 1, 129), j / 16)
        assert plotted(section, "exact") == pytest.approx(exact, abs=1e-9)

    shows_row(np.argmax((u**2).sum(axis=0)))
    press(page, "cut", "ArrowRight")
    shows_row(3)


def bounded(bound):
    problem = replace(fdoc.example(4), bounds=(-bound, bound))
    return {s: fdoc.solve(problem, 16, s) for s in ("DO-4-Trap", "DO-4-Simp-Reg")}


def test_a_comparison_has_one_section_for_all(show):
    section = show(partial(sweep, bounded, view="section", bound=[5, 3])).locator(".fdoc-section")
    slide(section.page, "cut", 3)
    assert section.locator(".fdoc-legend span").all_inner_texts() == [*bounded(5)]
    for k, s in enumerate(bounded(5).values()):
        assert plotted(section, "data", k) == pytest.approx(s.u[:, 3], abs=5 / 2000)
    assert plotted(section, "upper") == pytest.approx([5] * 17)


def test_an_exact_layer_shows_between_the_nodes(show):
    def layer(x):
        return 1 - x - np.exp(-100 * x)

    problem = fdoc.Problem(1, alpha=1e-2, dim=1, exact={"z": layer})
    page = show(partial(sweep, lambda n: fdoc.solve(problem, n), field="z", n=[8, 16]))
    drawn = plotted(page.locator(".fdoc-curve"), "exact")
    assert drawn == pytest.approx(layer(np.linspace(0, 1, 401)), abs=1e-3)


@pytest.fixture(params=["section", "convergence"])
def on_a_phone(show, request):
    page = show(partial(explore, "draw", view=request.param))
    page.set_viewport_size({"width": 340, "height": 800})
    slide(page, "alpha", -1)
    return page


def test_each_view_passes_axe(on_a_phone):
    assert Axe().run(on_a_phone, ".fdoc-sliders").response["violations"] == []


@pytest.mark.layout
def test_each_view_fits_a_phone(on_a_phone):
    assert on_a_phone.evaluate("document.documentElement.scrollWidth <= innerWidth")
