"""The sliders under real keys and pointers, in JupyterLab."""

import numpy as np
import pytest
from browser import jupyterlab
from playwright.sync_api import expect
from reading import (
    GRIDS,
    assert_curve,
    move_h_alpha_and_gamma,
    paint_with_keys,
    plotted,
    scale_top,
)

import fdoc

NOTEBOOK = {
    "checkerboard": 'import fdoc\nfdoc.widgets.explore(2, 40, "DO-2-Simp-Reg", 1e-6)',
    "drawing": 'fdoc.widgets.explore("draw")',
    "own": """
problem = fdoc.example(2, alpha=3e-3)
own = fdoc.widgets.explore(problem, 8, "DO-2-Simp-Reg", 500, field="error")
own""",
    "looped": 'looped = fdoc.widgets.explore("draw", 8)\nlooped',
    "loop": """
for alpha in (1e-1, 1e-3, 2.2e-5):
    looped.controls["alpha"].value = alpha""",
    "slow": """
import pathlib, time

def slow(scheme, n):
    while n == 12 and not pathlib.Path("go").exists():
        time.sleep(0.05)
    return fdoc.solve(fdoc.example(1), n, scheme)

fdoc.widgets.sweep(slow, scheme=["DO-4-Simp-Reg", "OD-2"], n=[8, 12])""",
    "views": """
fdoc.widgets.explore(2, 16, "DO-2-Simp", view="convergence")""",
    "folded": """
import ipywidgets

folded = fdoc.widgets.explore(2, 124, show=["alpha", "n"])
c, play = folded.controls, ipywidgets.Play(124, min=4, max=128, step=2, interval=1)
ipywidgets.jslink((play, "value"), (c["n"], "value"))
display(folded, play)
c["alpha"].max = 3
c["alpha"].value = 100""",
    "typed": 'fdoc.widgets.explore(1, 64, "DO-2-Simp-Reg", 1e-3)',
    "plate": """
import numpy as np

def plate(level, n):
    target = lambda x, y: np.sin(np.pi * x) * np.sin(np.pi * y)
    return fdoc.solve(fdoc.Problem(target, alpha=1e-3, state_bounds=(None, level)), n, "DO-2-Trap")

fdoc.widgets.sweep(plate, field="z", view="section", level=[0.4, 0.1, 0.001], n=[16, 32])""",
    "report": """
alpha, gamma = own.controls["alpha"].value, own.controls["gamma"].value
print("now:", alpha, gamma, looped.solution.problem.alpha)""",
}


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    """The outputs of the cells in NOTEBOOK, by name, after Run All."""
    with jupyterlab(browser, tmp_path_factory.mktemp("lab"), NOTEBOOK.values()) as page:
        page.wait_for_selector(".jp-OutputArea-output:has-text('now:')")
        yield {name: page.locator(".jp-CodeCell").nth(k) for k, name in enumerate(NOTEBOOK)}


def test_sliders_in_jupyterlab(lab):
    cell = lab["checkerboard"]
    cell.locator(".fdoc-readout:has-text('h = 1/40')").wait_for()
    move_h_alpha_and_gamma(cell, [cell.locator(".noUi-handle").nth(k) for k in range(3)])
    paint_with_keys(lab["drawing"])


def test_jupyterlab_shows_values_without_changing_them(lab):
    expect(lab["own"].locator(".widget-readout")).to_have_text(["8", "0.003", "500"])
    expect(lab["looped"].locator(".widget-readout").nth(1)).to_have_text("0.000022")
    # The kernel answers in order, so after this move it has read all that was sent before.
    lab["own"].locator(".noUi-handle").first.press("ArrowRight")
    expect(lab["own"].locator(".fdoc-readout")).to_contain_text("h = 1/10")
    expect(lab["own"].locator(".fdoc-readout")).to_contain_text("max error")
    report = lab["report"]
    report.locator(".cm-content").click()
    report.page.evaluate("jupyterapp.commands.execute('notebook:run-cell')")
    expect(report.locator(".jp-InputPrompt")).to_have_text(f"[{len(NOTEBOOK) + 1}]:")
    expect(report.locator(".jp-OutputArea-output")).to_have_text("now: 0.003 500.0 2.2e-05")


def test_jupyterlab_takes_typing_a_link_and_a_drag(lab):
    cell = lab["folded"]
    alpha, n = (cell.locator(".widget-readout").nth(k) for k in range(2))
    code = cell.locator(".fdoc-code")
    expect(code).to_contain_text("alpha=100.0), 124,")
    cell.locator(".widget-play button").first.click()
    expect(code).to_contain_text("alpha=100.0), 128,")
    typing = [(n, "24", "Enter"), (alpha, "0.003", "Enter"), (alpha, "0.0011", "Tab")]
    for readout, text, key in [*typing, (alpha, "0.001", "Enter")]:
        readout.fill(text)
        readout.press(key)
        expect(code).to_contain_text(f"alpha={text})" if readout is alpha else ", 24,")
        expect(readout).to_have_text(text)
    cell.locator(".noUi-handle").nth(1).hover()
    cell.page.mouse.down()
    cell.page.mouse.move(0, cell.locator(".noUi-handle").nth(1).bounding_box()["y"])
    expect(code).to_contain_text("alpha=0.001), 4,")  # before the hand lets go
    cell.page.mouse.up()
    expect(cell.get_by_label("scheme")).to_be_hidden()
    cell.get_by_text("More", exact=True).press("Enter")
    expect(cell.get_by_label("scheme")).to_be_visible()


def type_in(readout, text, key="Enter"):
    readout.click()
    readout.press("ControlOrMeta+a")
    readout.press_sequentially(text)
    readout.press(key)


def test_jupyterlab_reads_typed_text_whole_or_not_at_all(lab):
    cell = lab["typed"]
    readouts = cell.locator(".widget-readout")
    n, alpha, gamma = (readouts.nth(k) for k in range(3))
    type_in(n, "1/50")
    type_in(alpha, "10^-4", "Tab")
    expect(readouts).to_have_text(["50", "0.0001", "0.001"])
    type_in(n, "0.03", "Tab")
    type_in(alpha, "2,5e-3")
    type_in(gamma, "1/40")  # the kernel answers in order, so it has read the others by then
    expect(cell.locator(".fdoc-code")).to_contain_text('0.0001), 50, "DO-2-Simp-Reg", gamma=0.025)')
    expect(readouts).to_have_text(["50", "0.0001", "0.025"])


def test_a_sweep_in_jupyterlab_takes_a_typed_stop_and_keeps_its_scale_and_cut(lab):
    cell = lab["plate"]
    readouts, cut = cell.locator(".widget-readout"), cell.locator("[name=cut]")
    row = cut.input_value()
    type_in(readouts.last, "17")
    readouts.last.press("Enter")  # with nothing typed
    type_in(readouts.first, "0.1")
    expect(cell.locator(".fdoc-readout")).to_contain_text("max z = 0.1")
    expect(readouts).to_have_text(["0.1", "16"])
    assert scale_top(cell) == 0.4 and cut.input_value() == row
    assert "own scale" not in cell.inner_text()
    type_in(readouts.first, "1e-3")
    type_in(readouts.last, "1/32")
    expect(readouts).to_have_text(["0.001", "32"])
    expect(cell.locator(".fdoc-title").first).to_contain_text("own scale")


@pytest.mark.layout
def test_jupyterlab_has_room_for_a_whole_name(lab):
    name = lab["slow"].locator(".widget-readout").first
    expect(name).to_have_text("DO-4-Simp-Reg")
    assert name.evaluate("e => e.scrollWidth <= e.clientWidth")
    assert name.evaluate("e => e.parentNode.scrollWidth <= e.parentNode.clientWidth")


def test_jupyterlab_shows_a_slow_solve(lab):
    cell = lab["slow"]
    sign = cell.get_by_text("Solving…", exact=True)
    expect(cell.locator(".widget-readout").first).to_have_text("DO-4-Simp-Reg")
    expect(sign).to_be_hidden()
    cell.locator(".noUi-handle").last.press("ArrowRight")
    expect(sign).to_be_visible()
    cell.page.evaluate("jupyterapp.serviceManager.contents.save('go', {type: 'directory'})")
    expect(cell.locator(".fdoc-readout")).to_contain_text("h = 1/12")
    expect(sign).to_be_hidden()


def test_jupyterlab_shows_no_gamma_for_a_scheme_without_one(lab):
    cell = lab["views"]
    expect(cell.locator(".fdoc-aside")).to_contain_text("This scheme has no penalty")
    expect(cell.locator(".widget-readout:visible")).to_have_text(["16", "0.1"])


def test_views_in_jupyterlab(lab):
    cell = lab["views"]
    for scheme in ("DO-2-Simp", "DO-4-Trap"):
        cell.get_by_label("scheme").select_option(scheme)
        assert_curve(cell, fdoc.convergence(fdoc.example(2), scheme, GRIDS), "u")
    cell.get_by_role("radio", name="error against h").press("ArrowLeft")
    cell.locator("polyline.exact").wait_for(state="attached")
    cell.locator("[name=cut]").press("ArrowRight")
    section, x = cell.locator(".fdoc-section"), np.linspace(0, 1, 129)
    assert plotted(section, "data") == pytest.approx(fdoc.solve(fdoc.example(2), 16).u[:, 5])
    assert plotted(section, "exact") == pytest.approx(
        fdoc.example(2).exact["u"](x, 5 / 16), abs=1e-9
    )
