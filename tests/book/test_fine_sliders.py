"""The sliders' pictures of grids that are finer than their pixels."""

import numpy as np
import pytest
from browser import at_rest, settle
from pages import visit
from playwright.sync_api import expect
from reading import assert_map, points, slide

import fdoc
from fdoc.plots.scale import scale_of
from fdoc.plots.windows import envelope
from fdoc.widgets import assets, explore, sweep

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::fdoc.AccuracyWarning")]

ENVELOPE = "oscillates: envelope shown"


def warmth(page, canvas):
    """Red minus blue at each pixel, from the top row down."""
    read = """(canvas) => {
      const { width, height } = canvas;
      return [width, canvas.getContext("2d").getImageData(0, 0, width, height).data.join(" ")];
    }"""
    settle(page)
    width, text = page.locator(canvas).evaluate(read)
    pixels = np.array(text.split(), dtype=int).reshape(-1, width, 4)
    return pixels[..., 0] - pixels[..., 2]


def test_the_script_has_the_rule_of_the_plots(browser):
    x, y = fdoc.coordinates(150, 2)
    values = np.where(x < 0.5, np.cos(150 * np.pi * x) * y, 0.7)
    values[[100, 120], [30, 90]] = -0.2, 1.5
    values[60:90, 100:] = np.nan
    page = browser.new_page()
    call = "Array.from(envelope({ n: 150, values }, 64, { low: -1.5, high: 1.5 }).shown)"
    script = assets.bundle(assets.SCRIPTS / "windows.js")
    shown = page.evaluate(f"(values) => {{ {script}; return {call}; }}", values.ravel().tolist())
    page.close()
    np.testing.assert_array_equal(shown, envelope(values, 64, scale_of([values])).shown.ravel())


def test_a_map_that_narrows_shows_an_envelope_and_says_so(show):
    page = show(lambda: explore(2, 100, "DO-2-Simp"))
    nodes, notice = warmth(page, ".fdoc-cells"), page.locator(".fdoc-map .fdoc-notice")
    expect(notice).to_be_empty()
    page.add_style_tag(content=".fdoc-map .fdoc-picture { width: 130px }")
    expect(notice).to_have_text(ENVELOPE)
    shown = warmth(page, ".fdoc-cells")
    assert (shown == shown[::-1, ::-1]).all() and (shown == shown.T).all()
    assert np.abs(np.diff(shown)).max() < np.abs(np.diff(nodes)).max()
    page.select_option("[name=scheme]", "DO-2-Trap")  # which has no pattern to hide
    expect(notice).to_be_empty()


@pytest.mark.layout
def test_a_map_that_narrows_has_no_more_cells_than_pixels(show):
    page = show(lambda: explore(2, 100, "DO-2-Simp"))
    page.add_style_tag(content=".fdoc-map .fdoc-picture { width: 130px }")
    expect(page.locator(".fdoc-map .fdoc-notice")).to_have_text(ENVELOPE)
    assert len(warmth(page, ".fdoc-cells")) <= page.locator(".fdoc-cells").bounding_box()["width"]


def test_a_surface_says_when_it_shows_an_envelope(show):
    page = show(lambda: explore(2, 100, "DO-2-Simp"))
    notice = page.locator(".fdoc-surface .fdoc-notice")
    expect(notice).to_be_empty()
    slide(page, "n", 102)
    expect(notice).to_have_text(ENVELOPE)
    page.select_option("[name=scheme]", "DO-2-Trap")
    expect(notice).to_be_empty()


@pytest.mark.parametrize(("waves", "hidden"), [(8, 0), (40, 1), (150, 2)])
def test_only_a_picture_that_hides_a_wave_says_so(show, waves, hidden):
    """The map has more windows than the surface, and so holds a shorter wave."""
    problem = fdoc.Problem(lambda x, y: np.sin(2 * np.pi * waves * x) + 0 * y)
    page = show(lambda: sweep(lambda n: fdoc.solve(problem, n), n=[400], field="g"))
    at_rest(page)
    assert page.inner_text("body").count(ENVELOPE) == hidden


@pytest.mark.layout
def test_on_a_laptop_the_chapters_maps_hold_every_node(browser, served):
    page, faults = visit(browser, served, "notebooks/03_discretize_then_optimize")
    square, line = page.locator(".fdoc-live").all()
    for widget in (square, line):
        slide(widget, "n", 128)
    assert_map(square, fdoc.solve(fdoc.example(2), 128, "DO-2-Simp").u)
    square.get_by_text("More").click()
    square.locator("[name=example]").select_option("draw")  # three maps, and so the smallest
    expect(square.locator(".fdoc-cells")).to_have_count(3)
    at_rest(page)
    assert square.locator(".fdoc-cells").evaluate_all("a => a.map(e => e.width)") == [129] * 3
    assert ENVELOPE not in page.inner_text("article")
    page.close()
    assert faults == []


def spike(height):
    g = np.zeros((402, 402))
    g[57, 31] = height
    return sweep(lambda n: fdoc.solve(fdoc.Problem(g), n), n=[401], field="g")


@pytest.mark.parametrize("height", [1, -1])
def test_a_spike_is_on_the_map(show, height):
    page = show(lambda: spike(height))
    shown = height * warmth(page, ".fdoc-cells")[::-1].T
    found = np.argwhere(shown > 60) / len(shown)
    assert len(found) >= 4 and np.abs(found - np.divide((57, 31), 401)).max() < 0.015
    assert ENVELOPE not in page.inner_text("body")


@pytest.mark.layout
@pytest.mark.parametrize("height", [1, -1])
def test_a_spike_is_on_the_surface(show, height):
    page = show(lambda: spike(height))
    # The surface's heights run over 110 pixels from zero to either end.
    assert (height * warmth(page, ".fdoc-faces") > 30).any(axis=1).sum() > 60


@pytest.mark.parametrize(("n", "band"), [(128, False), (600, True)])
def test_a_line_too_fine_to_follow_says_so(show, n, band):
    page = show(lambda: sweep(lambda n: fdoc.solve(fdoc.example(1), n, "DO-2-Simp"), n=[n]))
    assert len(points(page, "data")) == n + 1
    assert (ENVELOPE in page.text_content(".fdoc-curve")) == band


def test_a_guide_runs_on_to_the_edge_of_its_plot(show):
    problem = fdoc.Problem(lambda x, y: 4 * x * (1 - x), alpha=1e-5, state_bounds=(None, 0.5))
    page = show(lambda: sweep(lambda n: fdoc.solve(problem, n), n=[8], field="z", view="section"))
    top = float(page.locator(".fdoc-section rect").get_attribute("y"))
    assert points(page, "target")[-1, 1] == pytest.approx(top, abs=1)
