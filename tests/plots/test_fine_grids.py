"""Pictures of grids that are finer than their pixels, read back from the pixels."""

import re
import shutil
import subprocess
from base64 import b64decode
from dataclasses import replace
from io import BytesIO

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.text import Text
from mpl_toolkits.mplot3d.proj3d import proj_transform
from scipy import ndimage

import fdoc
from fdoc import plots

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::fdoc.AccuracyWarning")]
SHADES = np.linspace(-1, 1, 101)


@pytest.fixture(autouse=True)
def notes(monkeypatch):
    """The notes that were drawn. They are kept off the picture, so that all its pixels are data."""
    drawn, draw = [], Text.draw

    def record(text, renderer):
        if not text.get_text().startswith("oscillates"):
            return draw(text, renderer)
        drawn.append(text.get_window_extent(renderer))

    monkeypatch.setattr(Text, "draw", record)
    return drawn


def checkerboard(n, example=2):
    return fdoc.solve(fdoc.example(example), n, "DO-2-Simp")


def spike(n, height=1.0, ground=0.0, at=(0.37, 0.61)):
    values = np.full((n + 1, n + 1), ground)
    values[tuple(round(t * n) for t in at)] = height
    return values


def render(figure, dpi=120):
    figure.savefig(png := BytesIO(), dpi=dpi)
    png.seek(0)
    return plt.imread(png)[::-1, :, :3]


def inside(pixels, ax):
    """The pixels of these axes, within their frame, with y first."""
    (left, bottom), (right, top) = ax.get_position().get_points() * pixels.shape[1::-1]
    return pixels[round(bottom) + 1 : round(top) - 1, round(left) + 1 : round(right) - 1]


def read(pixels, ax):
    """A map's values as shares of its scale, as a reader takes them from the colours."""
    colours = ax.images[0].get_cmap()((SHADES + 1) / 2)[:, :3].astype(np.float32)
    return SHADES[(2 * inside(pixels, ax) @ colours.T - (colours**2).sum(axis=1)).argmax(axis=-1)]


def mapped(values, dpi=120):
    figure = plots.solution({"v": values}, surface=False)
    ax = figure.axes[0]
    ax.set_frame_on(False)
    return read(render(figure, dpi), ax)


def roughness(shown):
    return max(np.abs(np.diff(shown, axis=axis)).max() for axis in (0, 1))


@pytest.mark.parametrize(("n", "dpi"), [(320, 120), (570, 120), (600, 200), (140, 50)])
def test_a_checkerboard_shows_as_its_symmetric_envelope(n, dpi):
    shown = mapped(checkerboard(n).u, dpi)
    waves = [np.sin(np.linspace(0, 2 * np.pi, pixels)) for pixels in shown.shape]
    three_pixels = 3 * 2 * np.pi / len(shown) + 0.03  # of the wave's slope, and a shade or two
    assert np.abs(shown - np.outer(*waves)).max() < 2 * three_pixels
    assert np.abs(shown + shown[::-1]).max() < three_pixels
    assert np.abs(shown + shown[:, ::-1]).max() < three_pixels
    assert (shown.min(), shown.max()) == (-1, 1)


@pytest.mark.parametrize(("n", "period"), [(331, 2), (701, 3), (701, 7)])
def test_a_pattern_of_both_signs_makes_no_other(n, period):
    x, y = fdoc.coordinates(n, 2)
    values = np.cos(2 * np.pi * n * x / period) * np.sin(np.pi * x) * np.sin(np.pi * y)
    assert roughness(mapped(values)[5:-5, 5:-5]) < 0.1


def test_a_pattern_far_from_zero_shows_as_its_upper_envelope():
    i, j = np.indices((501, 501))
    shown = mapped(300 + (i + j) % 2 * i / 500)[5:-5, 5:-5]
    assert np.abs(shown - np.linspace(-1, 1, shown.shape[1])).max() < 0.1


@pytest.mark.parametrize(
    ("n", "height", "ground"), [(512, 1, 0), (355, -1, 0), (1001, -0.4, 1), (512, 0, -1)]
)
def test_a_spike_or_a_pit_shows_in_its_place(n, height, ground):
    shown = mapped(spike(n, height, float(ground)))
    found = np.argwhere(np.abs(shown - height) < 0.03) / len(shown)
    assert len(found) >= 4 and np.abs(found - (0.61, 0.37)).max() < 0.015


@pytest.mark.parametrize("slope", [1, -0.4])
def test_a_slanting_ridge_is_unbroken(slope):
    i, j = np.indices((778, 778))
    ridge = mapped(-1.0 * (j == np.rint(389 + slope * (i - 389)))) == -1
    assert ndimage.label(ridge)[1] == 1 and ridge.any(axis=0).all()


@pytest.mark.parametrize(("n", "dpi"), [(640, 120), (1280, 72), (640, 250)])
def test_a_layer_has_four_walls(n, dpi):
    figure = plots.solution(fdoc.solve(fdoc.Problem(1, alpha=1e-10), n), surface=False)
    pixels = inside(render(figure, dpi), figure.axes[0])
    red = pixels[..., 0] - pixels[..., 2] > 0.25
    for turns in range(4):
        assert np.rot90(red, turns)[: len(red) // 30, 8:-8].any(axis=0).all()


def painted(pixels, ax, points):
    """Whether a surface has colour at each of these points in space."""
    x, y, _ = proj_transform(*np.transpose(points), ax.get_proj())
    coloured = ndimage.maximum_filter(np.ptp(pixels, axis=-1) > 0.15, 5)
    return [coloured[round(j), round(i)] for i, j in ax.transData.transform(np.c_[x, y])]


@pytest.mark.parametrize("n", [640, 1280])
def test_a_surface_has_its_walls_and_its_top(n):
    s = fdoc.solve(fdoc.Problem(1, alpha=1e-10), n)
    figure, wall, top = plots.solution(s), s.u[n // 2].max(), s.u.max()
    pixels, ax = render(figure), figure.axes[0]
    crests = [(0, 0.5, wall), (1, 0.5, wall), (0.5, 0, wall), (0.5, 1, wall), (1, 1, top)]
    assert painted(pixels, ax, [*crests, (0.5, 1, top)]) == [True] * 5 + [False]


@pytest.mark.parametrize(("n", "height"), [(128, 1), (513, -1)])
def test_a_surface_has_its_spike(n, height):
    figure = plots.solution({"v": spike(n, height)})
    points = [(0.37, 0.61, height), (0.61, 0.37, height)]
    assert painted(render(figure), figure.axes[0], points) == [True, False]


@pytest.mark.parametrize("n", [90, 400])
def test_small_axes_keep_a_spike_and_make_no_false_pattern(n):
    figure = plt.figure(figsize=(4.5, 1.2), dpi=120)
    axes = [figure.add_subplot(1, 3, k, projection="3d" if k == 3 else None) for k in (1, 2, 3)]
    for ax, values in zip(axes, (checkerboard(n).u, spike(n), spike(n)), strict=True):
        plots.solution({"": values}, ax=ax)
    pixels = render(figure)
    assert roughness(read(pixels, axes[0])[1:-1, 1:-1]) < 0.3  # a checkerboard's jumps are 0.5
    assert read(pixels, axes[1]).max() == 1
    assert painted(pixels, axes[2], [(0.37, 0.61, 0.9)]) == [True]


def test_a_surface_has_both_extremes_of_a_pattern():
    x, y = fdoc.coordinates(400, 2)
    bump = np.exp(-50 * ((x - 0.5) ** 2 + (y - 0.5) ** 2))
    figure = plots.solution({"v": bump * np.cos(400 * np.pi * (x + y))})
    assert all(painted(render(figure), figure.axes[0], [(0.5, 0.5, 1), (0.5, 0.5, -1)]))


def test_slices_keep_a_thread_and_own_up_to_a_pattern(notes):
    values = np.zeros((161,) * 3)
    values[50, 70] = -1
    values[100:140:2, :, 80] = 1
    figure = plots.solution({"v": values})
    pixels = render(figure, 60)
    assert [read(pixels, ax).min() for ax in figure.axes[:3]] == [-1] * 3
    assert 1 / 3 < notes[-1].x0 / pixels.shape[1] < notes[-1].x1 / pixels.shape[1] < 2 / 3
    assert len(notes) == 2  # once for the layout, and once for the file


@pytest.mark.parametrize(("n", "dpi"), [(128, 60), (280, 120), (600, 300)])
def test_a_png_has_every_node_that_its_dpi_has_a_pixel_for(n, dpi, notes):
    stripes = np.indices((n + 1, n + 1))[0] % 2 * 2 - 1
    changes = np.count_nonzero(np.diff(mapped(stripes, dpi)[9]))
    assert n - 3 <= changes <= n and not notes  # we read no pixel under the frame


@pytest.mark.parametrize("inches", [0.6, 1.2, 1.6, 3])
@pytest.mark.parametrize("projection", [None, "3d"])
def test_a_hidden_pattern_gets_a_note_that_fits(projection, inches, notes):
    figure = plt.figure(figsize=(inches, inches), dpi=100)
    ax = figure.add_axes((0, 0, 1, 1), projection=projection)
    plots.solution(checkerboard(400), ax=ax, colorbar=False)
    figure.canvas.draw()
    (box,) = notes
    assert ax.bbox.count_contains(box.corners()) == 4 and not ax.child_axes


@pytest.mark.parametrize(
    ("n", "words"), [(40, []), (100, []), (128, ["spikes merge"]), (202, ["envelope shown"])]
)
def test_the_note_on_a_surface_says_what_is_drawn_and_lies_behind_it(n, words):
    ax = plots.solution(checkerboard(n)).axes[0]
    assert [text.get_text().removeprefix("oscillates: ") for text in ax.texts] == words
    assert (len(ax.collections[0].get_array()) == n**2) == (words != ["envelope shown"])
    assert all(text.zorder < ax.collections[0].zorder for text in ax.texts)


@pytest.mark.parametrize(("n", "inches"), [(40, 3.4), (64, 7)])
def test_spikes_in_plain_sight_get_a_mesh_and_no_note(n, inches):
    axes = plt.figure(figsize=(inches, inches / 3)).subplots(1, 3, subplot_kw={"projection": "3d"})
    plots.solution([checkerboard(n)] * 3, ax=axes)
    assert not any(ax.texts for ax in axes) and axes[1].collections[0].get_linewidth() > 0


def outline(marked):
    """The points of the outline that a solution with this active set gets."""
    s = replace(fdoc.solve(fdoc.Problem(1), len(marked) - 1), active=marked)
    lines = plots.solution(s, outline="active", surface=False).axes[0].collections[-1]
    return np.concatenate([path.vertices for path in lines.get_paths()])


@pytest.mark.parametrize("pattern", ["checkerboard", "stripes", "none"])
def test_a_pattern_of_active_nodes_is_outlined_as_a_whole_and_a_plain_set_exactly(pattern):
    n, radius = 1024, 0.2
    (x, y), (i, j) = fdoc.coordinates(n), np.indices((n + 1, n + 1))
    some = {"checkerboard": i * j % 2 == 1, "stripes": j % 2 == 1, "none": True}[pattern]
    points = outline((np.hypot(x - 0.3, y - 0.6) < radius) & some)
    reach = 1 / n if pattern == "none" else 3 / 256  # a cell, or a window and its two neighbours
    assert len(points) < 2 * n and np.abs(np.hypot(*(points - (0.3, 0.6)).T) - radius).max() < reach


def test_smooth_fields_layers_and_spikes_get_no_note(notes):
    layer = fdoc.solve(fdoc.Problem(1, alpha=1e-10), 400)
    for values in (fdoc.solve(fdoc.example(2), 400).u, layer.u, layer.u[200], spike(400)):
        render(plots.solution({"v": values}))
    assert not notes


def test_a_curve_keeps_its_extremes():
    values = np.zeros(100_002)
    values[[1, 70_001]] = 1, -1
    figure = plots.solution({"v": values})
    pixels = inside(render(figure), figure.axes[0])
    blue = pixels[..., 2] - pixels[..., 0] > 0.2
    for x, value in [(0, 1), (0.7, -1)]:
        across, up = figure.axes[0].transLimits.transform((x, 0.98 * value)) * blue.shape[::-1]
        assert blue[round(up), round(across) - 3 : round(across) + 3].any()


def test_a_map_keeps_its_nodes_for_a_closer_look():
    values = checkerboard(600).u
    figure = plots.solution({"v": values}, surface=False)
    render(figure)
    ax = figure.axes[0]
    assert (ax.images[0].get_array() == values.T).all()
    ax.set(xlim=(0.24, 0.26), ylim=(0.24, 0.26))
    shown = read(render(figure), ax)
    assert [np.mean(np.abs(shown - share) < 0.03) > 0.2 for share in (0.25, 0.5, 1)] == [True] * 3


def test_a_gap_stays_grey_and_hides_no_spike():
    values = spike(600)
    values[:222] = np.nan  # up to the spike
    figure = plots.solution({"v": values}, surface=False)
    pixels, ax = render(figure), figure.axes[0]
    assert inside(pixels, ax)[50, 50] == pytest.approx([0.6] * 3, abs=0.01)
    assert (read(pixels, ax)[3:-3, 3:-3] == 1).any()


def embedded(figure, **options):
    """The first picture in a saved SVG."""
    figure.savefig(svg := BytesIO(), format="svg", **options)
    code = re.search(rb"base64,([^\"]+)", svg.getvalue())[1]
    return plt.imread(BytesIO(b64decode(code)))


@pytest.mark.parametrize("n", [40, 570])
def test_an_svg_holds_the_nodal_values(n, notes):
    figure = plots.solution(checkerboard(n), surface=False)
    image = figure.axes[0].images[0]
    colours = image.to_rgba(image.get_array(), bytes=True) / 255
    assert np.allclose(embedded(figure, dpi=30, bbox_inches="tight"), colours) and not notes


@pytest.mark.parametrize(("n", "whole"), [(2048, True), (2049, False)])
def test_a_pdf_holds_every_node_up_to_the_documented_limit(n, whole, notes):
    figure = plots.solution({"v": np.indices((n + 1, n + 1))[0] % 2}, surface=False)
    figure.savefig(pdf := BytesIO(), format="pdf")
    assert (b"/Width %d" % (n + 1) in pdf.getvalue()) == whole == (not notes)
    assert "n = 2048" in plots.solution.__doc__


def test_a_rasterized_map_follows_the_dpi(notes):
    figure = plots.solution(checkerboard(570), surface=False)
    figure.axes[0].images[0].set_rasterized(True)
    assert len(embedded(figure, dpi=100)) < 300 and notes


@pytest.mark.layout
@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="needs Poppler")
def test_a_pdf_at_a_journals_width_shows_three_checkerboards(tmp_path):
    figure, axes = plt.subplots(1, 3, figsize=(7, 2.2), layout="constrained")
    for ax, n in zip(axes, (40, 80, 128), strict=True):
        plots.solution(checkerboard(n), ax=ax)
    figure.savefig(tmp_path / "a.pdf")
    subprocess.run(["pdftoppm", "-png", "-r", "600", "-singlefile", "a.pdf", "a"], cwd=tmp_path)
    pixels = plt.imread(tmp_path / "a.png")[::-1, :, :3]
    for ax in axes:
        shown = read(pixels, ax)[9:-9, 9:-9]
        assert len(shown) > 0.9 * 600 and roughness(shown) == pytest.approx(0.5, abs=0.05)
