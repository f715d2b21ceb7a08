"""Curves on logarithmic axes."""

from __future__ import annotations  # so that help shows the aliases by name

import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import Formatter
from numpy.typing import ArrayLike

from ..doubts import warn
from ..grid import Array
from ..inputs.scalars import check_choice
from ..refinement import Convergence
from .labels import tell_apart
from .scale import with_gaps
from .style import COLOURS, MARKS, check_axes, inches, ink, legend, new_figure


def curves(
    data: Mapping[str, tuple[ArrayLike, ArrayLike]],
    xlabel: str,
    ylabel: str,
    slopes: Iterable[float] = (),
    *,
    ax: Axes | None = None,
) -> Figure:
    """Draw log-log curves from a dict of ``label: (x, y)``, in the axes ``ax`` if given.

    Each of the reference ``slopes`` is drawn where a curve has about that slope. A point that is
    not positive leaves a gap, with a warning.
    """
    drawn = {}
    for name, pair in data.items():
        x, y = np.array([with_gaps(values) for values in pair])
        if ((x <= 0) | (y <= 0)).any():
            warn(f"the curve {name!r} has values that are not positive, which log axes leave out")
        if (shown := (x > 0) & (y > 0)).any():
            drawn[name] = np.where(shown, (x, y), np.nan)  # a gap, so as not to join the neighbours
    if not drawn:
        raise ValueError("data has no positive values, so it cannot be drawn on log axes")
    axes: Any = new_figure(6.2, 4).subplots() if ax is None else ax
    check_axes(axes, "rectilinear")
    earlier = len(axes.get_legend_handles_labels()[0])  # those curves keep their styles
    for k, name in enumerate(data, earlier):
        if name in drawn:
            style = MARKS[k % len(MARKS)] | {"color": COLOURS[k % len(COLOURS)], "lw": 1.2}
            axes.loglog(*drawn[name], label=name, **style)
    for slope in slopes:
        _reference(axes, [np.log(points) for points in drawn.values()], slope)
    axes.set(xlabel=xlabel, ylabel=ylabel)
    axes.grid(alpha=0.25)
    if ax is None:
        legend(axes.figure, axes.get_legend_handles_labels()[0])
    else:
        _legend_inside(ax)
    return axes.figure.figure  # the whole figure, if the axes are in a subfigure


def _legend_inside(ax: Any) -> None:
    """A legend in as many columns as fit, and room for it under the curves."""
    style = {"fontsize": "small", "handlelength": 1.2, "columnspacing": 1}
    box = ax.legend(ncols=max(1, int(inches(ax) / inches(ax.legend(**style)))), **style)
    share = min(0.5, 0.05 + box.get_window_extent().height / ax.bbox.height)
    y = [y for line in ax.lines for y in line.get_ydata(orig=False) if 0 < y < np.inf]
    ax.update_datalim([(1, max(y) * (min(y) / max(y)) ** (1 / (1 - share)))], updatex=False)


def _reference(ax: Any, drawn: list[Array], slope: float) -> None:
    """A dotted line under the longest stretch of a curve that has about this slope."""
    stretches = []
    for x, y in drawn:
        near = np.abs(np.diff(y - slope * x)) <= 0.3 * np.abs(np.diff(x))
        stretches.append(np.array([x, y])[:, np.r_[near, False] | np.r_[False, near]])
    x, y = max(stretches, key=np.size)
    if x.size:
        ends = np.array([x.min(), x.max()])
        line = np.exp([ends, np.median(y - slope * x) - 1.2 + slope * ends])
        ax.loglog(*line, ":", color=ink(), alpha=0.65)
        text, middle = Formatter.fix_minus(f"slope {slope:g}"), np.sqrt(line.prod(axis=1))
        offset = (4 if slope > 0 else -46, -11)
        ax.annotate(text, middle, offset, textcoords="offset points", color=ink(), alpha=0.65)


def convergence(
    studies: Convergence | Iterable[Convergence] | Mapping[str, Convergence],
    field: str = "u",
    *,
    ax: Axes | None = None,
) -> Figure:
    """Draw errors against h, with a reference slope for each whole order that is observed.

    ``studies`` is one study, a list, or a dict from labels to studies. The default labels give the
    scheme and whatever else differs, such as α. ``ax`` is axes of your own to draw in.
    """
    names = list(studies) if isinstance(studies, Mapping) else []
    given = studies.values() if isinstance(studies, Mapping) else studies
    studies = [given] if isinstance(given, Convergence) else list(given)
    if not all(isinstance(study, Convergence) for study in studies):
        raise TypeError("studies must come from fdoc.convergence; for other data use plots.curves")
    data: dict[str, tuple[ArrayLike, ArrayLike]] = {}
    labels = tell_apart([one.scheme for one in studies], [one._settings for one in studies], ", ")
    for name, study in zip(names or labels, studies, strict=True):
        check_choice("field", field, study.errors)
        data[name] = 1 / np.array(study.ns), study.errors[field]
    last = [study.orders[field][-2:] for study in studies]  # an erratic order gets no slope
    slopes = {round(q[-1]) for q in last if q[-1] > 0.5 and not np.ptp(q) > 1}
    what = "change" if any(study.estimated for study in studies) else "error"
    axis = getattr(ax, "xaxis", None)  # sharex may hide its labels, so ask the formatter
    earlier = " ".join(axis.major.formatter.format_ticks(axis.get_ticklocs())) if axis else ""
    figure = curves(data, "$h$", f"{what} in ${field}$, max norm", sorted(slopes), ax=ax)
    ax = figure.axes[0] if ax is None else ax
    apart = max(0.14, 4.5 * rcParams["font.size"] / 72 / inches(ax))  # a label's share of x
    grids = {n for one in studies for n in one.ns[one.estimated :]}  # those with a value
    ns = sorted(grids.union(map(int, re.findall(r"1/(\d+)", earlier))))
    ticks = ns[:1]
    for n in ns:
        ticks += [n] * (n / ticks[-1] > (ns[-1] / ns[0]) ** apart)
    ax.set_xticks([1 / n for n in ticks], [f"1/{n}" for n in ticks])
    ax.set_xticks([], minor=True)
    return figure
