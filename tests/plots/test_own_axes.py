"""Drawing into the caller's axes, with the caller's colours and labels."""

from io import BytesIO

import matplotlib.pyplot as plt
import numpy as np
import pytest
from support import quietly

import fdoc
from fdoc import plots

pytestmark = pytest.mark.slow


def solved(dim, n=8, scheme="DO-2-Simp"):
    return quietly(fdoc.Problem(1, dim=dim, bounds=(None, 0.2)), n, scheme)


def study(scheme="OD-2"):
    return fdoc.convergence(fdoc.example(2), scheme, [8, 16, 32])


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


DRAW = {
    "line": lambda ax: plots.solution(solved(1), ax=ax),
    "map": lambda ax: plots.solution([solved(2)], ax=ax, outline="active"),
    "surface": lambda ax: plots.solution({"u": solved(2).u}, ax=ax),
    "convergence": lambda ax: plots.convergence(study(), ax=ax),
    "curves": lambda ax: plots.curves({"a": ([1, 2], [1, 4])}, "x", "y", [2], ax=ax),
}


@pytest.mark.parametrize("layout", [None, "tight", "constrained", "subfigure"])
@pytest.mark.parametrize("kind", DRAW)
def test_the_rest_of_the_figure_is_left_alone(kind, layout):
    figure = plt.figure(figsize=(7, 3), layout=None if layout == "subfigure" else layout)
    parent = figure.subfigures(2)[1] if layout == "subfigure" else figure
    other = parent.add_subplot(121)
    ax = parent.add_subplot(122, projection="3d" if kind == "surface" else None)
    plt.sca(other)
    engine, place = figure.get_layout_engine(), other.get_position().bounds
    assert DRAW[kind](ax) is figure and plt.get_fignums() == [figure.number]
    assert ax.has_data() and not other.has_data() and plt.gca() is other
    assert tuple(figure.get_size_inches()) == (7, 3) and figure.get_layout_engine() is engine
    assert other.get_position().bounds == place and len(other.xaxis.get_ticklocs()) == 6
    assert not figure.legends and not parent.legends
    figure.savefig(BytesIO(), format="pdf")


@pytest.mark.parametrize(
    ("draw", "projection", "message"),
    [
        (
            lambda ax: plots.solution([solved(2)] * 2, ax=ax),
            None,
            "2 different axes, one for each field",
        ),
        (
            lambda ax: plots.solution(solved(3), ax=ax),
            None,
            "3 different axes, one for each field or slice",
        ),
        (lambda ax: plots.solution(solved(2), ax=ax, cmap="none"), None, "cmap"),
        (lambda ax: plots.solution([solved(2)] * 2, ax=[ax, ax]), None, "2 different axes"),
        (lambda ax: plots.solution(solved(2), ax=[]), None, "1 different axes"),
        (lambda ax: plots.solution([solved(2)] * 2, ax=[ax, None]), None, "not NoneType"),
        (lambda ax: plots.solution(solved(2), ax={"a": ax}), None, "Matplotlib Axes"),
        (lambda ax: plots.solution(solved(2), ax=ax, vmin=9), None, "vmin must be below"),
        (lambda ax: plots.convergence(study(), ax=[ax]), None, r"such as axes\[0\]"),
        (lambda ax: plots.convergence(study(), ax=ax.figure), None, "Matplotlib Axes"),
        (lambda ax: plots.convergence({"a": solved(2)}, ax=ax), None, "fdoc.convergence"),
        (DRAW["line"], "3d", "pass axes from"),
        (DRAW["map"], "3d", "pass axes from"),
        (DRAW["curves"], "3d", "pass axes from"),
        (DRAW["surface"], "polar", "pass axes from"),
    ],
)
def test_an_error_says_what_to_pass_and_draws_nothing(draw, projection, message):
    ax = plt.figure().add_subplot(projection=projection)
    with pytest.raises((TypeError, ValueError), match=message):
        draw(ax)
    assert not ax.has_data() and not ax.get_title() and len(ax.figure.axes) == 1


def test_lines_in_one_axes_can_be_told_apart():
    left, right = plt.figure().subplots(1, 2)
    left.set_yscale("log")
    for scheme in ("OD-2", "OD-4"):
        plots.solution(solved(1, scheme=scheme), ax=left)
        plots.convergence(study(scheme), ax=right)
    assert legend(left) == ["OD-2, $h$ = 1/8", "OD-4, $h$ = 1/8"] and left.get_title() == ""
    assert legend(right) == ["OD-2", "OD-4"]
    for ax in (left, right):
        assert len({line.get_color() for line in ax.get_legend_handles_labels()[0]}) == 2


@pytest.mark.parametrize("n", [16, 400])
@pytest.mark.parametrize("together", [True, False])
def test_lines_that_agree_get_different_open_markers(together, n):
    ax = plt.subplots()[1]
    solutions = [fdoc.solve(fdoc.example(1), n, name) for name in ("OD-2", "OD-4", "DO-4-Trap")]
    for some in [solutions] if together else solutions:
        plots.solution(some, ax=ax)
    curves = [line for line in ax.lines if line.get_label().endswith(f"1/{n}")]
    assert [line.get_marker() for line in curves] == ["o", "s", "D"] and not ax.get_title()
    assert set(legend(ax)) == {"exact", *(line.get_label() for line in curves)}
    for line, s in zip(curves, solutions, strict=True):
        assert line.get_markerfacecolor() == "none" and (line.get_ydata() == s.u).all()
        assert n / line.get_markevery() < 48 and line.get_markevery() % 2


def test_markers_that_the_caller_chose_stay():
    ax = plt.subplots()[1]
    (plain,) = ax.plot([0, 1])
    plots.solution(solved(1), ax=ax)
    ax.lines[1].set_marker("x")
    plots.solution(solved(1), ax=ax)
    assert [line.get_marker() for line in ax.lines] == ["None", "x", "s"] and plain.get_ms() == 6


def test_the_legend_names_the_curve_beside_the_exact_one():
    ax = plt.subplots()[1]
    plots.solution({"mine": fdoc.solve(fdoc.example(1), 8)}, ax=ax)
    assert legend(ax) == ["mine", "exact"]


def test_the_legend_names_the_active_nodes_once():
    ax = plt.subplots()[1]
    plots.solution({"a": solved(1), "b": solved(1)}, ax=ax, outline="active")
    assert legend(ax) == ["a", "on a bound", "b"]


@pytest.mark.parametrize("kind", ["convergence", "curves"])
@pytest.mark.parametrize("gap", [None, np.nan, np.inf])
def test_an_earlier_line_may_have_a_gap(kind, gap):
    ax = plt.subplots()[1]
    ax.plot([0.1, 0.2, 0.3], [1, gap, 3])
    DRAW[kind](ax).savefig(BytesIO())
    assert 0 < ax.get_ylim()[0] < 1 < 3 < ax.get_ylim()[1] < 100


def test_a_constant_does_not_crop_the_axes_that_share_its_scale():
    left, right = plt.figure().subplots(1, 2, sharey=True)
    left.plot([0, 500])
    plots.solution({"v": np.full(9, 300)}, ax=right)
    assert left.get_ylim()[0] <= 0 and left.get_ylim()[1] >= 500


def test_a_dict_labels_the_studies():
    coarse, fine = study("OD-2"), study("OD-4")
    lines = plots.convergence({"coarse": coarse, 4: fine}).axes[0].lines
    assert [line.get_label() for line in lines[:2]] == ["coarse", "4"]
    assert (lines[1].get_ydata() == fine.errors["u"]).all()


@pytest.mark.parametrize("cmap", ["cividis", plt.colormaps["cividis"]])
def test_cmap_reaches_map_surface_and_bar(cmap):
    figure = plots.solution({"v": np.indices((9, 9))[0] % 2}, cmap=cmap)
    surface, flat, bar = figure.axes
    parts = [*surface.collections, *flat.images, bar.collections[-1]]
    assert {part.get_cmap().name for part in parts} == {"cividis"}
    assert plt.get_cmap(cmap).get_bad()[3] == 0  # the caller's own has not turned grey


def test_fine_lines_leave_the_axes_as_they_are():
    figure, ax = plt.subplots()
    place = ax.get_position().bounds
    for n in (200, 400, 800, 1600):
        plots.solution(quietly(fdoc.example(1), n, "DO-2-Simp"), ax=ax)
    figure.savefig(BytesIO())
    assert ax.get_position().bounds == place and figure.axes == [ax] and not ax.child_axes


@pytest.mark.parametrize("place", ["left", "center"])
@pytest.mark.parametrize("kind", DRAW)
def test_the_callers_title_stays(kind, place):
    ax = plt.figure().add_subplot(projection="3d" if kind == "surface" else None)
    ax.set_title("mine", loc=place)
    DRAW[kind](ax)
    DRAW[kind](ax)
    assert "".join(map(ax.get_title, ("left", "center", "right"))) == "mine"


def test_a_new_map_replaces_our_own_title():
    ax = plt.subplots()[1]
    for title in ("old", "new"):
        plots.solution({title: np.eye(5)}, ax=ax, colorbar=False)
    assert ax.get_title() == "new"


def test_a_label_shows_whatever_the_axes_hold():
    ruled, titled = plt.figure().subplots(2)
    ruled.axhline(0)
    titled.set_title("mine")
    for ax in (ruled, titled):
        plots.solution({"label": solved(1)}, ax=ax)
    assert ruled.get_title() == "label" and legend(titled) == ["label"]


@pytest.mark.parametrize("size", [(3.4, 2.2), (3.4, 2.6), (7, 2.6)])
@pytest.mark.parametrize("together", [True, False])
def test_a_legend_of_six_schemes_covers_no_slope_and_no_point(size, together):
    studies = [study(f"DO-{k}-{rule}") for k in (2, 4) for rule in ("Trap", "Simp", "Simp-Reg")]
    figure, ax = plt.subplots(figsize=size, layout="constrained")
    for some in [studies] if together else studies:
        plots.convergence(some, ax=ax)
    figure.draw_without_rendering()
    box = ax.get_legend().get_window_extent()
    assert {text.get_text() for text in ax.texts} == {"slope 2", "slope 4"}
    assert not box.count_overlaps([text.get_window_extent() for text in ax.texts])
    assert not any(box.count_contains(ax.transData.transform(l.get_xydata())) for l in ax.lines)
    assert ax.bbox.x0 < box.x0 and box.x1 < ax.bbox.x1


def test_the_ticks_of_a_study_stay_apart_in_small_axes():
    ax = plt.figure(figsize=(2, 2)).subplots()
    plots.convergence(fdoc.convergence(fdoc.example(1), 2 ** np.arange(4, 11)), ax=ax)
    boxes = [label.get_window_extent() for label in ax.get_xticklabels()]
    assert len(boxes) > 1 and all(box.count_overlaps(boxes) == 1 for box in boxes)


@pytest.mark.parametrize("rows", [1, 2])
def test_a_second_study_keeps_the_ticks_of_the_first(rows):
    axes = plt.figure().subplots(rows, sharex=True, squeeze=False)
    ax, lowest = axes[0, 0], axes[-1, 0]
    plots.convergence(fdoc.convergence(fdoc.example(1), "OD-4", [32, 64, 128]), ax=ax)
    plots.convergence(study(), ax=ax)
    assert [t.get_text() for t in lowest.get_xticklabels()] == [f"1/{8 * 2**k}" for k in range(5)]


def test_the_legend_names_the_exact_solution_once():
    ax = plt.subplots()[1]
    for scheme in ("DO-2-Trap", "DO-2-Simp"):
        plots.solution(fdoc.solve(fdoc.example(1), 16, scheme), ax=ax)
    assert legend(ax).count("exact") == 1 and len(legend(ax)) == 3


def test_an_exact_solution_that_is_known_only_at_the_nodes_says_so():
    ax = plt.subplots()[1]
    plots.solution(fdoc.solve(fdoc.Problem(0, dim=1, exact={"u": np.zeros_like}), 8), ax=ax)
    assert "exact, at the nodes" in legend(ax)
