import pickle
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pytest

import fdoc
from fdoc import plots

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def draw_and_close():
    yield
    for number in plt.get_fignums():
        plt.figure(number).canvas.draw()
    plt.close("all")


def images(figure):
    return [image for ax in figure.axes for image in ax.images]


def test_maps_have_x_across_and_share_a_scale_centred_on_zero():
    small, large = (fdoc.solve(fdoc.Problem(lambda x, y, c=c: c * x), 8) for c in (1, 3))
    first, second = images(plots.solution([small, large], "z"))
    assert (first.get_array() == small.z.T).all() and first.origin == "lower"
    assert first.get_clim() == second.get_clim() == (-large.z.max(), large.z.max())


def test_lines_and_slices():
    s = fdoc.solve(fdoc.example(1), 8)
    assert (plots.solution(s, "error").axes[0].lines[0].get_ydata() == s.error()).all()
    assert len(plots.solution(s).axes[0].lines) == 2  # with the exact control
    s = fdoc.solve(fdoc.Problem(lambda x, y, w: x * w, dim=3), 8)
    for image, k in zip(images(plots.solution(s)), (2, 4, 6), strict=True):
        assert (image.get_array() == s.u[:, :, k].T).all()


def test_zero_solution_on_the_smallest_grid():
    (image,) = images(plots.solution(fdoc.solve(fdoc.Problem(0), 2)))
    assert image.get_clim() == (-1, 1)


def test_convergence_has_reference_slopes():
    studies = [
        fdoc.convergence(fdoc.example(2), s, [16, 32]) for s in ("OD-2", "OD-4", "DO-2-Simp")
    ]
    lines = plots.convergence(studies).axes[0].lines
    slopes = [np.divide(*np.diff(np.log(line.get_data())[::-1]).ravel()) for line in lines[3:]]
    assert slopes == pytest.approx([2, 4])


def test_bad_arguments():
    one, two = (fdoc.solve(fdoc.example(k), 4) for k in (1, 2))
    with pytest.raises(ValueError, match="same dim"):
        plots.solution([one, two])
    with pytest.raises(ValueError, match="field must"):
        plots.solution(one, "w")
    with pytest.raises(TypeError, match="give arrays as"):
        plots.solution(two.u)
    with pytest.raises(ValueError, match="needs a problem with state_bounds"):
        plots.solution(one, "multiplier")
    with pytest.raises(ValueError, match="outline must"):
        plots.solution(one, outline=True)


@pytest.mark.parametrize("dim", [1, 2, 3])
@pytest.mark.filterwarnings("ignore:the grid is too coarse")  # a small picture will do
def test_multiplier_and_outline(dim):
    problem = fdoc.Problem(1, alpha=1e-5, dim=dim, state_bounds=(None, 0.5))
    s = fdoc.solve(problem, 8, "DO-4-Simp-Q2")
    figure = plots.solution(s, "multiplier", surface=False, outline="state_active")
    ax = figure.axes[0]
    if dim == 1:
        assert (ax.lines[0].get_ydata() == s.multiplier).all()
        assert (ax.lines[1].get_xdata() == s.x[s.state_active]).all()
    else:
        cut = (...,) if dim == 2 else (..., 2)
        assert (images(figure)[0].get_array() == s.multiplier[cut].T).all()
        x = ax.collections[0].get_paths()[0].vertices[:, 0]
        assert x.min() == pytest.approx(s.x[s.state_active[cut].any(axis=1)].min() - 1 / 16)


def test_exact_curve_is_a_snapshot_and_warns_when_stale():
    height = [1]
    s = fdoc.solve(fdoc.Problem(1, dim=1, exact={"u": lambda x: height[0] * x}), 8)
    height[0] = 2
    assert plots.solution(s).axes[0].lines[1].get_ydata() == pytest.approx(s.x)
    with pytest.warns(UserWarning, match="carried over"):
        plots.solution(fdoc.solve(replace(fdoc.example(1), alpha=1), 8))


def test_every_kind_of_figure_pickles():
    s, study = fdoc.solve(fdoc.example(2), 8), fdoc.convergence(fdoc.example(2), [4, 8])
    fine = FIGURES["envelope"]()
    for figure in (
        plots.solution(s),
        fine,
        plots.convergence(study),
        plots.stencils(),
        plots.weights(),
    ):
        assert len(pickle.loads(pickle.dumps(figure)).axes) == len(figure.axes)


def test_a_widget_canvas_stands_in_for_the_picture(monkeypatch):
    pytest.importorskip("IPython")
    figure, shown = plots.weights(), []
    plots.stencils()
    figure.canvas._repr_mimebundle_ = lambda: {"widget": 1}  # as under %matplotlib widget
    monkeypatch.setattr(plt, "show", lambda: shown.append(plt.gcf()))
    assert figure._repr_mimebundle_() == {"widget": 1} and shown == [figure]


def test_an_erratic_order_gets_no_reference_slope():
    def slopes(errors):
        study = fdoc.Convergence("OD-2", [8, 16, 32], {"u": np.array(errors)}, False)
        return [text.get_text() for text in fdoc.plots.convergence(study).axes[0].texts]

    assert slopes([1, 1 / 4, 1 / 16]) == ["slope 2"]
    assert slopes([1, 2, 1 / 16]) == []


def ramp(low, high, dim=2):
    return low + (high - low) * fdoc.coordinates(8, dim)[0]


@pytest.mark.parametrize(
    ("low", "high", "limits", "colours"),
    [
        (298, 305, (298, 305), "viridis"),
        (-305, -298, (-305, -298), "viridis"),
        (3e-9, 4e-9, (3e-9, 4e-9), "viridis"),
        (300, 300, (297, 303), "viridis"),
        (300, 300 + 1e-13, (297, 303), "viridis"),
        (1, 5, (-5, 5), "RdBu_r"),
        (-5, 2, (-5, 5), "RdBu_r"),
    ],
)
@pytest.mark.parametrize("dim", [2, 3])
def test_values_far_from_zero_get_their_own_range(low, high, limits, colours, dim):
    for image in images(plots.solution({"v": ramp(low, high, dim)}, surface=False)):
        assert image.get_clim() == pytest.approx(limits) and image.get_cmap().name == colours


@pytest.mark.parametrize("dim", [1, 2])
@pytest.mark.parametrize(("low", "high"), [(298, 305), (300.001, 300.002), (300, 300 + 1e-13)])
def test_ticks_far_from_zero_state_their_values(low, high, dim):
    figure = plots.solution({"v": ramp(low, high, dim)})
    figure.canvas.draw()
    for axis in [figure.axes[-1].yaxis] + [figure.axes[0].zaxis for _ in range(dim - 1)]:
        ticks = axis.get_ticklocs()  # get_ticklabels would upset an old Matplotlib's 3D layout
        labels = [float(text) for text in axis.get_major_formatter().format_ticks(ticks)]
        assert labels == pytest.approx(ticks, rel=1e-12)
        assert len(set(labels)) > 2 and min(labels) > 290


@pytest.mark.parametrize("gap", [np.nan, np.inf, -np.inf, np.ma.masked])
def test_a_gap_does_not_set_the_scale(gap):
    values = np.ma.array(ramp(-2, 7))
    values[3, 4] = 1e9  # stays under the mask
    values[3, 4] = gap
    before = values.copy()
    first, second = images(plots.solution({"v": values, "none": np.full((9, 9), np.nan)}))
    assert first.get_clim() == second.get_clim() == (-7, 7)
    assert np.argwhere(first.get_array().mask).tolist() == [[4, 3]]
    assert plots.solution({"v": values[:, 4]}).axes[0].get_ylim()[1] < 8
    curve = plots.curves({"v": (np.arange(2, 9), values[2:, 4])}, "x", "y").axes[0].lines[0]
    np.testing.assert_array_equal(curve.get_xdata(), [2, np.nan, 4, 5, 6, 7, 8])
    np.testing.assert_array_equal(values.data, before.data)


@pytest.mark.parametrize(
    ("x", "y"), [([1, 2, 4], [1, -2, 3]), ([1, 2, 4], [1, 0, 3]), ([1, -2, 4], [1, 2, 3])]
)
def test_a_point_that_log_axes_cannot_show_draws_a_warning_and_leaves_a_gap(x, y):
    data = {"a": ([1, 2, 4], [1, 2, 3]), "b": ([1, 2, 4], [-1, -2, -3]), "c": (x, y)}
    with pytest.warns(UserWarning, match="not positive") as caught:
        whole, broken = plots.curves(data, "x", "y").axes[0].lines
    assert [str(w.message).split()[2] for w in caught] == ["'b'", "'c'"]
    assert {w.filename for w in caught} == {__file__} and whole.get_label() == "a"
    np.testing.assert_array_equal(broken.get_xydata(), [(1, 1), (np.nan, np.nan), (4, 3)])


FIGURES = {
    "line": lambda: plots.solution(fdoc.solve(fdoc.example(1), 8)),
    "surface": lambda: plots.solution({"a": ramp(0, 1), "b": ramp(0, 2)}),
    "slices": lambda: plots.solution({"v": ramp(0, 1, 3)}),
    "envelope": lambda: plots.solution({"v": np.indices((401, 401))[0] % 2}),
    "convergence": lambda: plots.convergence(fdoc.convergence(fdoc.example(2), [4, 8])),
    "stencils": plots.stencils,
    "weights": plots.weights,
}


@pytest.mark.parametrize("kind", FIGURES)
@pytest.mark.filterwarnings("error::UserWarning")
def test_tight_layout_works_and_keeps_to_its_rectangle(kind):
    figure = FIGURES[kind]()
    plt.tight_layout()
    plt.tight_layout(rect=(0, 0.1, 1, 0.8), w_pad=2)
    figure.canvas.draw()
    assert all(0.1 <= y <= 0.8 for ax in figure.axes for y in ax.get_position().intervaly)


@pytest.mark.parametrize("pad", [0, 4])
@pytest.mark.parametrize("kind", ["line", "convergence"])
def test_the_pad_of_tight_layout_is_the_margin(kind, pad):
    figure = FIGURES[kind]()
    figure.legends.clear()
    figure.tight_layout(pad=pad)
    figure.canvas.draw()
    box = figure.get_tightbbox()
    margins = [*box.p0, *(figure.get_size_inches() - box.p1)]
    assert margins == pytest.approx([pad * plt.rcParams["font.size"] / 72] * 4, abs=0.03)


@pytest.mark.parametrize(
    ("given", "limits", "colours"),
    [
        ({"vmin": 0, "vmax": 100}, (0, 100), "viridis"),
        ({"vmin": 0}, (0, 80), "viridis"),
        ({"vmax": np.float32(50)}, (-10, 50), "viridis"),
        ({"vmin": -5, "vmax": 5}, (-5, 5), "RdBu_r"),
        ({"vmin": 0, "cmap": "Reds"}, (0, 80), "Reds"),
    ],
)
def test_vmin_and_vmax_set_the_colours_of_maps_and_surfaces(given, limits, colours):
    figure = plots.solution({"a": ramp(-10, 20), "b": ramp(0, 80)}, **given)
    for ax in figure.axes[:-1]:
        (picture,) = ax.images or ax.collections
        assert picture.get_clim() == limits and picture.get_cmap().name == colours
    assert figure.axes[-1].get_ylim() == limits


def test_vmin_and_vmax_set_the_y_axis_of_lines():
    lines = {"a": ramp(-10, 20, 1), "b": ramp(0, 80, 1)}
    assert [ax.get_ylim() for ax in plots.solution(lines, vmin=0, vmax=5).axes] == [(0, 5)] * 2
    assert [ax.get_ylim() for ax in plots.solution(lines, vmin=0).axes] == [(0, 84.5)] * 2


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"vmin": 1, "vmax": 1}, "vmin must be below vmax"),
        ({"vmin": 3}, "the range is 3 to 2"),
        ({"vmax": np.nan}, "vmax must be a finite number"),
        ({"vmin": "0"}, "vmin must be a real number"),
        ({"vmin": (0, 1)}, "vmin must be a real number"),
        ({"colorbar": "horizontal"}, "colorbar must be True, or False"),
    ],
)
@pytest.mark.parametrize("dim", [1, 2])
def test_a_bad_range_or_bar_is_refused_before_a_figure_opens(given, message, dim):
    with pytest.raises((TypeError, ValueError), match=message):
        plots.solution({"v": ramp(0, 2, dim)}, **given)
    assert not plt.get_fignums()


def test_a_pale_map_states_its_size():
    fields = {"large": ramp(0, 9), "half": ramp(0, 4), "pale": ramp(-0.02, 0)}
    labels = [ax.get_xlabel() for ax in plots.solution(fields, surface=False).axes[:3]]
    assert labels == ["$x$", "$x$", "$x$\nmax $|u_h|$ = 0.02"]
