"""Several fields in an array of the caller's axes: one scale, one colour bar, outer labels."""

from io import BytesIO

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.transforms import Bbox
from mpl_toolkits.axes_grid1 import make_axes_locatable
from support import quietly

import fdoc
from fdoc import plots

pytestmark = pytest.mark.slow


def fields(count, dim=2):
    x = fdoc.coordinates(8, dim)[0]
    return {f"field {k}": (k + 4) * x for k in range(count)}


def labelled(axes):
    """For each axes, its two labels, and whether each axis shows its numbers."""
    return [
        (ax.get_xlabel(), ax.get_ylabel(), bool(ax.get_xticklabels()), bool(ax.get_yticklabels()))
        for ax in np.ravel(axes)
    ]


@pytest.mark.parametrize("layout", [None, "tight", "later", "constrained", "subfigure"])
@pytest.mark.parametrize(
    ("shape", "size"), [((1, 1), (3.4, 2.6)), ((1, 3), (7, 2.4)), ((2, 2), (3.4, 3.4))]
)
def test_one_bar_is_as_tall_as_the_maps_and_covers_nothing(shape, size, layout):
    engine = {"later": None, "subfigure": "constrained"}.get(layout, layout)
    figure = plt.figure(figsize=size, layout=engine)
    parent = figure.subfigures(1, 2, width_ratios=(1, 30))[1] if layout == "subfigure" else figure
    axes = parent.subplots(*shape, squeeze=False)
    assert plots.solution(fields(axes.size), ax=axes) is figure
    if layout == "later":
        figure.tight_layout()
    figure.savefig(BytesIO())
    (bar,) = set(figure.axes) - set(axes.flat)
    assert [ax.get_title() for ax in axes.flat] == [*fields(axes.size)]
    assert {ax.images[0].get_clim() for ax in axes.flat} == {bar.get_ylim()}
    beside = axes[0] if layout in ("tight", "later") else axes.flat
    assert bar.bbox.intervaly == pytest.approx(Bbox.union([ax.bbox for ax in beside]).intervaly)
    assert all(ax.bbox.x1 < bar.bbox.x0 and ax.bbox.width > 70 for ax in axes.flat)  # pixels
    assert np.ptp([ax.bbox.width for ax in axes.flat]) < 1
    assert figure.bbox.count_contains(bar.get_tightbbox().corners()) == 4


@pytest.mark.parametrize("dim", [1, 2])
def test_only_the_outer_axes_have_labels(dim):
    axes = plt.figure().subplots(2, 2)
    plots.solution(fields(4, dim), ax=axes, label="$y$")
    assert labelled(axes) == [
        ("", "$y$", False, True),
        ("", "", False, False),
        ("$x$", "$y$", True, True),
        ("$x$", "", True, False),
    ]


def test_outer_means_among_the_axes_that_were_given():
    axes = plt.figure().subplots(2, 3)
    plots.solution(fields(2), ax=[axes[0, 1], axes[0, 2]])
    assert labelled(axes[0, 1:]) == [("$x$", "$y$", True, True), ("$x$", "", True, False)]


@pytest.mark.parametrize("sharey", [False, True, "row"])
def test_lines_share_their_limits_and_name_the_exact_solution_once(sharey):
    figure, axes = plt.subplots(2, 2, sharey=sharey)
    schemes = "OD-2", "OD-4", "DO-2-Simp", "DO-2-Trap"
    plots.solution([fdoc.solve(fdoc.example(1), 16, name) for name in schemes], ax=axes)
    ((low, high),) = {ax.get_ylim() for ax in axes.flat}
    assert low < -14 and high > 14 and len(figure.axes) == 4
    named = [t.get_text() for ax in axes.flat if ax.legend_ for t in ax.legend_.texts]
    assert named == ["computed", "exact"]


def test_a_surface_and_a_map_share_a_bar():
    figure = plt.figure()
    solid, flat = figure.add_subplot(121, projection="3d"), figure.add_subplot(122)
    plots.solution(fields(2), ax=(solid, flat), vmax=9)
    assert solid.collections[0].get_clim() == flat.images[0].get_clim() == (0, 9)
    assert len(figure.axes) == 3


def test_a_3d_field_takes_three_axes():
    axes = plt.figure().subplots(1, 3)
    s = quietly(fdoc.Problem(lambda x, y, w: x * w, dim=3), 8)
    plots.solution(s, ax=axes)
    for ax, k in zip(axes, (2, 4, 6), strict=True):
        assert (ax.images[0].get_array() == s.u[:, :, k].T).all()


def test_the_bar_can_be_left_to_the_caller():
    assert len(plots.solution(fields(2), surface=False, colorbar=False).axes) == 2
    figure, axes = plt.subplots(1, 2)
    cells = [ax.get_position(original=True).bounds for ax in axes]
    plots.solution(fields(2), ax=axes, colorbar=False)
    assert [ax.get_position(original=True).bounds for ax in figure.axes] == cells
    assert figure.colorbar(axes[0].images[0], ax=axes).ax.get_ylim() == (-5, 5)


NEIGHBOURS = {
    "bar": lambda ax: ax.figure.colorbar(ax.contour([0, 1], [0, 1], np.eye(2)), ax=ax, label="z"),
    "panel": lambda ax: make_axes_locatable(ax).append_axes("right", 0.6, pad=0.5),
    "ours again": lambda ax: plots.solution(fields(1), ax=ax),
}


@pytest.mark.parametrize("layout", [None, "tight", "constrained", "compressed"])
@pytest.mark.parametrize("neighbour", NEIGHBOURS)
def test_our_bar_makes_way_for_what_the_caller_adds(neighbour, layout):
    figure, ax = plt.subplots(layout=layout)
    plots.solution(fields(1), ax=ax)
    NEIGHBOURS[neighbour](ax)
    figure.savefig(BytesIO())
    _, ours, other = figure.axes
    assert ax.bbox.x1 < other.bbox.x0 and other.get_tightbbox().x1 < ours.bbox.x0
    assert ours.get_tightbbox().x1 < figure.bbox.x1


@pytest.mark.parametrize("layout", [None, "tight", "constrained", "compressed"])
@pytest.mark.parametrize("neighbour", ["bar", "panel"])
def test_our_bar_keeps_clear_of_what_was_there_before(neighbour, layout):
    figure, ax = plt.subplots(layout=layout)
    NEIGHBOURS[neighbour](ax)
    plots.solution(fields(1), ax=ax)
    figure.savefig(BytesIO())
    _, other, ours = figure.axes
    assert not other.bbox.overlaps(ours.bbox) and ours.get_tightbbox().x1 < figure.bbox.x1


def test_our_bar_ignores_axes_that_only_hold_a_common_label():
    figure, (left, right) = plt.subplots(1, 2)
    plots.solution(fields(1), ax=left)
    figure.add_subplot(frameon=False)
    figure.savefig(BytesIO())
    assert left.bbox.x1 < figure.axes[2].bbox.x0 < right.bbox.x0


def test_our_bar_does_not_pass_the_next_subplot():
    figure = plt.figure(layout="constrained")
    for k in (1, 2):
        plots.solution(fields(1), ax=figure.add_subplot(1, 2, k))
    figure.savefig(BytesIO())
    assert figure.axes == sorted(figure.axes, key=lambda ax: ax.bbox.x0)


def test_the_caller_can_move_our_bar():
    figure = plots.solution(fields(1), ax=plt.gca())
    figure.axes[-1].set_position((0.9, 0.2, 0.1, 0.3))
    figure.savefig(BytesIO())
    assert figure.axes[-1].get_position().intervaly == pytest.approx((0.2, 0.5))


def test_the_caller_can_remove_a_map():
    figure = plots.solution(fields(2), surface=False)
    figure.axes[0].remove()
    figure.savefig(BytesIO())
    flat, bar = figure.axes
    assert flat.bbox.x1 < bar.bbox.x0


@pytest.mark.parametrize("size", [(7, 2.2), (3.4, 1.5)])
def test_the_default_titles_stay_apart(size):
    figure, axes = plt.subplots(1, 3, figsize=size, layout="constrained")
    schemes = "DO-2-Trap", "DO-2-Simp", "DO-2-Simp-Reg"
    plots.solution([fdoc.solve(fdoc.example(2), 128, name) for name in schemes], ax=axes)
    figure.savefig(BytesIO())
    boxes = [ax.title.get_window_extent() for ax in axes] + [figure.axes[-1].bbox]
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)
