"""What a figure says and shows once it is saved: in any style, format and number of panels."""

import subprocess
from io import BytesIO

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.text import Text
from support import quietly

import fdoc
from fdoc import plots

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::fdoc.AccuracyWarning")]
STYLES = ["default", "seaborn-v0_8", "ggplot", "dark_background"]


def problem(**settings):
    return fdoc.Problem(**{"target": lambda *x: np.prod(x, axis=0)} | settings)


def varied(name, values, **fixed):
    return [quietly(problem(**{name: value}, **fixed), 8) for value in values]


def schemes(example, names=fdoc.SCHEMES):
    return [quietly(fdoc.example(example), 8, name) for name in names]


def render(figure):
    figure.savefig(png := BytesIO())
    png.seek(0)
    return plt.imread(png)[..., :3]


def titles(solutions):
    return [ax.get_title() for ax in plots.solution(solutions, surface=False).axes[:-1]]


@pytest.mark.parametrize(
    ("name", "values", "lines"),
    [
        ("alpha", [1e-2, 1e-5], [r"$\alpha$ = $0.01$", r"$\alpha$ = $10^{-5}$"]),
        ("alpha", [1 / 3, 2.5e-7], [r"$\alpha$ = $0.3333$", r"$\alpha$ = $2.5 \times 10^{-7}$"]),
        ("alpha", [1, 1.000001], [r"$\alpha$ = $1$", r"$\alpha$ = $1.000001$"]),
        ("diffusion", [1, 2], [r"$\varepsilon$ = $1$", r"$\varepsilon$ = $2$"]),
        ("wind", [None, (1, -2)], ["", "$b$ = ($1$, $-2$)"]),
        ("bounds", [None, (0, None)], ["", r"bounds = ($0$, $\infty$)"]),
        ("target", [1, 2], ["$g$ = $1$", "$g$ = $2$"]),
        ("target", [np.add, np.subtract], ["(1)", "(2)"]),
    ],
)
def test_titles_name_what_differs(name, values, lines):
    shown = titles(varied(name, values))
    assert [title.removeprefix("DO-4-Trap, $h$ = 1/8").strip() for title in shown] == lines


def test_gamma_is_named_unless_it_is_the_papers():
    def penalized(n, gamma=None):
        return quietly(problem(), n, "DO-4-Simp-Reg", gamma)

    assert "gamma" not in "".join(titles([penalized(4), penalized(8)]))
    first, second = titles([penalized(8), penalized(8, 0.5)])
    assert first.endswith(r"$\gamma$ = $64$") and second.endswith(r"$\gamma$ = $0.5$")


def test_legends_name_what_differs():
    def study(alpha=0.1, **options):
        return fdoc.convergence(problem(alpha=alpha), "DO-2-Simp-Reg", [4, 8], **options)

    def labels(*studies):
        texts = plots.convergence(studies).legends[0].get_texts()
        return [text.get_text().removeprefix("DO-2-Simp-Reg") for text in texts]

    assert labels(study(), study(1)) == [r", $\alpha$ = $0.1$", r", $\alpha$ = $1$"]
    assert labels(study(), study(gamma=2)) == ["", r", $\gamma$ = $2$"]
    assert labels(study(), study(penalty="control")) == [", penalty = both", ", penalty = control"]
    by_hand = fdoc.Convergence("DO-2-Simp-Reg", [4, 8], {"u": np.array([4, 1])}, False)
    assert labels(study(), by_hand) == [" (1)", " (2)"]


ALPHAS = [1e-2, 1e-3, 1e-4]
LONG = "a label that is far longer than the width of its panel"
CROWDED = {
    "alphas": lambda: plots.solution(varied("alpha", ALPHAS), surface=False),
    "pale": lambda: plots.solution(dict(enumerate(varied("alpha", ALPHAS))), surface=False),
    "Simpson": lambda: plots.solution(schemes(2, [s for s in fdoc.SCHEMES if "Simp" in s])),
    "ten maps": lambda: plots.solution(schemes(2), surface=False),
    "seven": lambda: plots.solution({f"{k}\n": np.eye(9) for k in range(7)}, surface=False),
    "ten lines": lambda: plots.solution(schemes(1)),
    "slices": lambda: plots.solution(varied("alpha", ALPHAS[:2], dim=3)),
    "long titles": lambda: plots.solution({LONG + k: np.eye(5) for k in "ab"}, surface=False),
    "long names": lambda: plots.solution(
        [quietly(problem(alpha=a), 100, "DO-4-Simp-Reg") for a in ALPHAS], surface=False
    ),
    "long legend": lambda: plots.curves(
        {f"{LONG} {k}": ([1, 2], [1, k]) for k in range(1, 13)}, *"xy"
    ),
}


@pytest.mark.parametrize("kind", CROWDED)
def test_nothing_is_cut_off_or_crowded_out(kind):
    figure = CROWDED[kind]()
    pixels = render(figure)
    assert pixels[[0, -1]].min() == pixels[:, [0, -1]].min() == 1  # a white margin
    boxes = [ax.title.get_window_extent() for ax in figure.axes if ax.get_title()]
    for box in boxes:
        assert box.count_overlaps(boxes) == 1 and box.y1 < figure.bbox.y1
    assert min(min(ax.bbox.size) for ax in figure.axes if ax.lines or ax.images) > 170  # pixels


MARKED = {
    "curves": lambda: plots.curves({"a": ([1, 2], [1, 4])}, "x", "y", [2]),
    "bound": lambda: plots.solution(quietly(problem(dim=1, bounds=(0, 0.2)), 8), outline="active"),
}


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("kind", MARKED)
def test_markers_and_reference_slopes_show_in_any_style(kind, style):
    with plt.style.context(style):
        figure = MARKED[kind]()
        figure.legends.clear()
        render(figure)
        figure.set_layout_engine("none")
        for line in figure.axes[0].lines:
            before = render(figure)
            line.set(**{"marker": ""} if line.get_marker() == "o" else {"visible": False})
            assert np.abs(render(figure) - before).max() > 0.4  # of black against white


@pytest.mark.parametrize("style", STYLES)
def test_no_style_draws_its_grid_across_a_map(style):
    with plt.style.context(style):
        for figure in (plots.solution({"v": np.ones((5, 5))}, surface=False), plots.weights(2)):
            pixels, ax = render(figure)[::-1], figure.axes[0]
            (left, bottom), (right, top) = ax.bbox.shrunk(0.9, 0.3).padded(-5).get_points()
            assert np.ptp(pixels[int(bottom) : int(top), int(left) : int(right), 0]) == 0


def test_every_label_of_ours_compiles_with_tex(needs_tex, tmp_path):
    bounded = quietly(problem(alpha=1e-5, state_bounds=(None, 0.1), wind=(1, -1)), 8)
    free = varied("diffusion", [30])
    with plt.rc_context({"axes.unicode_minus": False}):  # Matplotlib teaches TeX that one sign
        figures = [
            plots.solution([bounded, *free], "p"),
            plots.solution(bounded, "multiplier"),
            plots.solution(schemes(1, ["OD-2"]), "error"),
            plots.solution({"v": np.indices((31,) * 3)[0] % 2}),
            plots.convergence([fdoc.convergence(problem(alpha=a), [4, 8]) for a in (1, 1e-5)]),
            plots.curves({"a": ([1, 2], [2, 1])}, "x", "y", [-1]),
            plots.stencils(),
            plots.weights(),
        ]
        for figure in figures:
            figure.draw_without_rendering()
    texts = "\n\n".join({text.get_text() for figure in figures for text in figure.findobj(Text)})
    assert texts.isascii() and r"\mu" in texts and "max $|p_h|$" in texts
    start = r"\documentclass{article}\newcommand{\mathdefault}[1]{#1}\begin{document}"
    (tmp_path / "a.tex").write_text(start + texts + r"\end{document}")
    subprocess.run(["pdflatex", "-interaction=batchmode", "a.tex"], cwd=tmp_path, check=True)


@pytest.mark.parametrize(
    ("label", "line"), [("$z$", "max $|z|$ = 0.084"), ("temperature", "max norm = 0.084")]
)
def test_a_pale_map_names_what_it_measures(label, line):
    fields = {"pale": -0.084 * np.eye(5), "full": np.eye(5)}
    assert plots.solution(fields, surface=False, label=label).axes[0].get_xlabel() == f"$x$\n{line}"


def fine_image():
    figure = plots.solution({"v": np.ones((401, 401)) - 2 * np.eye(401)}, surface=False)
    return figure, figure.axes[0].images[0]


@pytest.mark.parametrize(
    "change",
    [
        {"alpha": np.full((401, 401), 0.5)},
        {"data": np.zeros((500, 300))},
        {"data": np.zeros((300, 300), int)},
        {"data": np.zeros((401, 401, 3))},
    ],
)
def test_a_fine_image_can_be_changed_like_any_other(change):
    figure, image = fine_image()
    before = render(figure)
    image.set(**change)
    assert np.abs(render(figure) - before).max() > 0.3
    for kind, start in {"pdf": b"%PDF", "svg": b"<?xml"}.items():
        figure.savefig(file := BytesIO(), format=kind)
        assert file.getvalue().startswith(start)


def test_an_array_of_alphas_hides_its_own_nodes():
    figure, image = fine_image()
    image.set_alpha(np.tril(np.ones((401, 401)), -1))  # above the diagonal, which is blue
    pixels = render(figure)[::-1]
    (left, bottom), (right, top) = image.axes.bbox.padded(-5).get_points().astype(int)
    shown = pixels[bottom:top, left:right]
    assert shown[0, -1].min() == 1 and shown[-1, 0].max() < 0.5
    assert (shown[..., 2] <= shown[..., 0]).all()


def test_other_units_keep_the_detail_of_a_map():
    figure, image = fine_image()
    image.axes.set_axis_off()
    before = render(figure)
    figure.set_layout_engine("none")
    image.set_extent((0, 50, 0, 50))
    image.axes.set(xlim=(0, 50), ylim=(0, 50))
    assert np.mean(render(figure) != before) < 0.001
