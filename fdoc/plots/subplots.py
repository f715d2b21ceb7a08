"""The titles, labels and colour bar of axes side by side."""

from dataclasses import dataclass
from typing import Any

from matplotlib.transforms import Bbox

from .style import inches

_GAP, _ROOM = 0.1, 0.6  # the inches before a colour bar, and for it and its labels


def offer_title(ax: Any, text: str) -> str:
    """Replace any title but the caller's. Return the text if it shows."""
    if {*map(ax.get_title, ("left", "center", "right"))} - {"", getattr(ax, "_fdoc_title", "")}:
        return ""
    width = ax.get_position().width * inches(ax.figure)
    ax._fdoc_title = text if width > 1.4 else text.replace(", $h$", "\n$h$")
    title = ax.set_title(ax._fdoc_title)
    if ", $h$" in text:  # a default title, of about 25 letters
        title.set_size(min(title.get_size(), max(7, 5 * width)))
    return text


def label_outer(axes: list[Any], ylabel: str) -> None:
    """Label the first of these axes in each row, and the last in each column."""
    corners = [ax.figure.transSubfigure.transform(ax.get_position(True).p0).round() for ax in axes]
    for ax, (x, y) in zip(axes, corners, strict=True):
        if any(left < x and bottom == y for left, bottom in corners):
            ax.tick_params(labelleft=False)
        else:
            ax.set_ylabel(ylabel)
        if any(left == x and bottom < y for left, bottom in corners):
            ax.tick_params(labelbottom=False)
        else:
            ax.set_xlabel("$x$")


def add_colorbar(axes: list[Any], label: str) -> None:
    figure, picture = axes[-1].figure, (axes[-1].images or axes[-1].collections)[-1]
    axes = [ax for ax in axes if ax.figure is figure]  # a bar lies within one subfigure
    cells = Bbox.union([ax.get_position(original=True) for ax in axes])
    width = max(cells.width * inches(figure), 2 * (_GAP + _ROOM))  # the maps keep half
    parents = axes if len(axes) > 1 else axes[0]  # subplots_adjust keeps the room of one
    room = {"pad": _GAP / width, "fraction": _ROOM / width, "panchor": False}
    bar = figure.colorbar(picture, ax=parents, label=label, **room)
    bar.formatter.set_useOffset(False)
    bar.ax.set_axes_locator(_Beside(axes))


@dataclass
class _Beside:
    """Keeps a colour bar beside these axes, and as tall. Its aspect ratio sets its width."""

    axes: list[Any]

    def __call__(self, bar: Any, renderer: Any) -> Bbox:
        if not (bar.get_in_layout() and all(ax.figure for ax in self.axes)):  # moved, or orphaned
            return bar.get_position(original=True)
        maps = Bbox.union([ax.get_position() for ax in self.axes])
        figure, gap, x = bar.figure, _GAP / inches(bar.figure), maps.x1
        room = Bbox([maps.p0, (max(x + 2 * gap, bar.get_position(original=True).x0), maps.y1)])
        # Bars and side panels have a locator. Of two bars of ours, the earlier makes way.
        earlier = figure.axes[: figure.axes.index(bar) + 1]
        skipped = {*self.axes, *(a for a in earlier if isinstance(a.get_axes_locator(), _Beside))}
        for ax in set(figure.axes) - skipped:
            if ax.get_axes_locator() and ax.figure is figure and room.overlaps(ax.get_position()):
                x = max(x, (ax.get_tightbbox(renderer).x1 - figure.bbox.x0) / figure.bbox.width)
        return Bbox.from_bounds(x + gap, maps.y0, 1, maps.height)

    def get_subplotspec(self) -> Any:
        """Only tight_layout asks. It finds room beside one cell, so the bar joins that."""
        for ax in self.axes:
            if cell := ax.get_subplotspec():
                ax.set_subplotspec(cell)  # or the room that the bar took would count as free
        self.axes = [max(self.axes, key=lambda ax: ax.get_position().x1)]
        return self.axes[0].get_subplotspec()
