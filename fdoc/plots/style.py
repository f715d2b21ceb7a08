"""The figure and colours that all plots share."""

from typing import Any

import matplotlib.figure
import matplotlib.pyplot as plt
from matplotlib.layout_engine import ConstrainedLayoutEngine

COLOURS = ["#2166ac", "#c4302b", "#1b7837", "#d08000", "#762a83", "#555555"]
MAP = "RdBu_r"
HOLLOW: dict[str, Any] = {"mfc": "none", "mew": 1}  # some styles give markers no edge
MARKS = [HOLLOW | {"marker": m, "ms": (7, 5, 4)[k % 3]} for k, m in enumerate("osD^v<>" * 3)]
_GAP, _MARGINS = 0.1, 1.3  # the inches between two titles, and beside all the panels
_LABELS = 0.09  # the inches above and below a row of panels, for each point of the labels' size


class Figure(matplotlib.figure.Figure):
    """A figure that a notebook shows once: as a cell's value, and not again when the cell ends."""

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        if "inline" in plt.get_backend():
            plt.close(self)
        elif hasattr(self.canvas, "_repr_mimebundle_") and plt.fignum_exists(self.number):
            from IPython.utils.capture import capture_output

            with capture_output():  # %matplotlib widget forgets a figure once it has been shown
                plt.figure(self)
                plt.show()
            return self.canvas._repr_mimebundle_()
        return {}

    def tight_layout(self, *, pad: float = 1.08, rect: Any = None, **pads: Any) -> None:
        """Lay out with the figure's own engine, as Matplotlib's cannot place our legends."""
        engine = self.get_layout_engine()
        if not isinstance(engine, ConstrainedLayoutEngine):
            return super().tight_layout(pad=pad, rect=rect, **pads)
        # These pads are in font sizes between two axes; the engine's are in inches around each.
        half = plt.rcParams["font.size"] / 72 / 2
        x, y = half * pad / self.get_size_inches()  # the rest of the margin
        left, bottom, right, top = (0, 0, 1, 1) if rect is None else rect
        engine.set(rect=(left + x, bottom + y, right - left - 2 * x, top - bottom - 2 * y))
        for k in ("h_pad", "w_pad"):
            engine.set(**{k: half * (pad if pads.get(k) is None else pads[k])})
        engine.execute(self)


def new_figure(width: float, height: float) -> matplotlib.figure.Figure:
    # Around square axes, the plain constrained layout leaves titles and labels too little room.
    return plt.figure(figsize=(width, height), dpi=120, layout="compressed", FigureClass=Figure)


def check_axes(ax: Any, *projections: str) -> None:
    if not isinstance(ax, plt.Axes):
        raise TypeError(f"ax must be Matplotlib Axes, such as axes[0], not {type(ax).__name__}")
    if ax.name not in projections:
        raise ValueError(f"ax has the projection {ax.name!r}; pass axes from plt.subplots()")


def ink() -> Any:
    return plt.rcParams["text.color"]  # which shows on the background in any style


def inches(artist: Any) -> float:
    """The width of a figure or of a part."""
    return float(artist.get_window_extent().width / artist.figure.dpi)


def fit_titles(figure: Any, rows: int, columns: int) -> None:
    """Enlarge a figure of ours whose titles are wider than their panels, or have many lines."""
    titles = [ax.title for ax in figure.axes]
    widest = max(map(inches, titles)) + _GAP
    width, height = figure.get_size_inches()
    free = height - rows * _LABELS * figure.axes[0].xaxis.label.get_size()
    gap = max(_GAP, widest - free / figure.axes[0].get_gridspec().nrows)  # between square panels
    more = max(title.get_text().count("\n") * 1.2 * title.get_size() / 72 for title in titles)
    figure.set_size_inches(max(width, columns * widest + gap + _MARGINS), height + rows * more)
    figure.get_layout_engine().set(wspace=columns * gap / figure.get_figwidth())


def legend(figure: Any, lines: list[Any]) -> None:
    """A legend under a figure of ours, in as many columns as fit."""
    for columns in range(2 if len(lines) == 4 else 3, 0, -1):
        figure.legends.clear()
        box = figure.legend(handles=lines, loc="outside lower center", ncols=columns, frameon=False)
        if inches(box) < figure.get_figwidth():
            break
    more = max(0, box.get_window_extent().height / figure.dpi - 0.5)  # beyond two rows
    figure.set_size_inches(max(figure.get_figwidth(), inches(box)), figure.get_figheight() + more)
