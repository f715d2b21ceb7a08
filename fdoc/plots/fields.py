"""Solutions side by side in a figure of ours or in the caller's axes."""

from __future__ import annotations  # so that help shows the aliases by name

from collections.abc import Iterable, Iterator, Mapping
from itertools import cycle
from math import ceil
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import flatten
from matplotlib.colors import Colormap
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ..inputs.data import sample
from ..inputs.scalars import check_choice
from ..solution import Solution
from .labels import titles
from .panels import Panel, draw_line, draw_map, draw_surface
from .scale import Scale, scale_of, with_gaps
from .style import check_axes, fit_titles, legend, new_figure
from .subplots import add_colorbar, label_outer, offer_title

_LABELS = {"u": "$u_h$", "z": "$z_h$", "p": "$p_h$", "g": "$g$", "error": "$u_h - u$"}
_LABELS["multiplier"] = r"$\mu_h$"
_ACROSS = 3  # the most panels in a row


def solution(
    solutions: Solution | Iterable[Solution] | Mapping[str, Solution | ArrayLike],
    field: str = "u",
    *,
    surface: bool = True,
    label: str | None = None,
    outline: str | None = None,
    ax: Axes | Iterable[Axes] | None = None,
    cmap: str | Colormap | None = None,
    vmin: float | None = None,
    vmax: float | None = None,
    colorbar: bool = True,
) -> Figure:
    """Draw solutions side by side on one scale: as lines in 1D, maps in 2D, slices in 3D.

    More than three are wrapped into rows. The default titles give the scheme, the grid and
    whatever else differs, such as the regularization parameter α.

    Colours are centred on zero, unless all values are far from it, as a state in kelvin is. Values
    that are NaN, infinite or masked are left out, and grey in a map. A map that fills under a
    third of the scale states its largest absolute value.

    A map has every node in a PDF or SVG up to n = 2048, and in a PNG if the dpi gives each a pixel.
    A surface has them up to n = 200. Beyond that, each place shows the value near it that stands
    out most, so spikes and layers stay in sight, and a note says so if that hides a pattern.

    Args:
        solutions: One, a list, or a dict from titles to solutions or to arrays on all nodes.
        field: ``"u"``, ``"z"``, ``"p"``, ``"g"``, ``"multiplier"``, or ``"error"`` for u_h - u.
        surface: In 2D, whether to draw a surface with each colour map.
        label: The name of the values, in place of the field's.
        outline: ``"active"`` or ``"state_active"``, to mark the active set of u or of z. Above
            n = 256, a set that alternates from node to node is outlined as a whole.
        ax: Axes of your own, or an array or list with one for each field or slice; lines may
            share one. A 2D field is then a surface in 3D axes and a map in others.
        cmap: A Matplotlib colour map, or its name.
        vmin, vmax: The range of the colours, or in 1D of the y axis. Either may be given alone.
        colorbar: Whether to add a colour bar. For your own, use ``ax.images[0]``.
    """
    check_choice("field", field, _LABELS)
    if outline is not None:
        check_choice("outline", outline, ("active", "state_active"))
    if colorbar not in (True, False):
        raise TypeError(f"colorbar must be True, or False to add your own, not {colorbar!r}")
    if isinstance(solutions, Solution):
        solutions = [solutions]
    if not isinstance(solutions, Mapping):
        given = list(solutions)
        if not all(isinstance(s, Solution) for s in given):
            raise TypeError("solutions must come from fdoc.solve; give arrays as {'title': array}")
        solutions = dict(zip(titles(given), given, strict=True))
    panels = [_panel(title, s, field, outline) for title, s in solutions.items()]
    dims = {v.ndim if len(set(v.shape)) == 1 and len(v) > 2 else 0 for _, v, *_ in panels}
    if dims not in ({1}, {2}, {3}):
        raise ValueError("solutions must hold values of shape (n + 1,) * dim, all of the same dim")
    label = label or _LABELS[field]
    if dims == {3}:
        panels = [cut for panel in panels for cut in _slices(panel)]
    arrays = [v for p in panels for v in (p.values, p.exact) if v is not None]
    scale = scale_of(arrays, cmap, vmin, vmax)
    if ax is None:
        axes = _in_our_figure(panels, scale, label, surface and dims == {2})
    else:
        axes = _in_callers_axes(ax, panels, scale, label)
    if dims != {1} and colorbar:
        add_colorbar(axes, label)
    if dims == {1} and (vmin, vmax) != (None, None):
        for one in axes:
            one.set_ylim(vmin, vmax)
    return axes[0].figure.figure  # the whole figure, if the axes are in a subfigure


def _slices(panel: Panel) -> Iterator[Panel]:
    title, v, marked, _ = panel
    n = len(v) - 1
    for k in (max(1, n // 4), n // 2, min(n - 1, 3 * n // 4)):
        yield Panel(f"{title}\n$x_3$ = {k / n:.3g}", v[:, :, k], marked[:, :, k])


def _panel(title: str, s: Any, field: str, outline: str | None) -> Panel:
    if not isinstance(s, Solution):
        values = with_gaps(s)
        return Panel(title, values, np.zeros(values.shape, bool))
    if field == "multiplier" and s.multiplier is None:
        raise ValueError("field='multiplier' needs a problem with state_bounds")
    values = s.error("u") if field == "error" else getattr(s, field)
    marked = getattr(s, outline) if outline else None
    exact = s._exact(field) if values.ndim == 1 and field in "zup" else None
    if exact is not None:  # our own examples' formulas can be drawn between the nodes too
        fine = max(400, 2 * s.n)
        exact = sample(field, exact, fine, 1) if callable(exact) else values - s.error(field)
    return Panel(title, values, np.zeros(values.shape, bool) if marked is None else marked, exact)


def _draw(placed: list[tuple[Any, Panel]], scale: Scale, label: str) -> None:
    first, lines = placed[0][0], placed[0][1].values.ndim == 1
    label_outer([ax for ax, _ in placed if ax.name != "3d"], label if lines else "$y$")
    for ax, panel in placed:
        if lines:
            if ax is not first and ax not in ax.get_shared_y_axes():
                ax.sharey(first)
            draw_line(ax, panel, scale)
        elif ax.name == "3d":
            draw_surface(ax, panel.values, scale, label)
        else:
            draw_map(ax, panel, scale, label)


def _in_callers_axes(given: Any, panels: list[Panel], scale: Scale, label: str) -> list[Any]:
    axes = list(flatten([given]))
    lines = panels[0].values.ndim == 1
    for ax in axes:
        check_axes(ax, "rectilinear", "3d")
    shared = lines and len(axes) == 1 < len(panels)
    if not (shared or len(panels) == len(axes) == len(set(axes))):
        raise ValueError(f"ax must hold {len(panels)} different axes, one for each field or slice")
    placed = list(zip(cycle(axes), panels))
    if any(ax.name == "3d" and (lines or panel.marked.any()) for ax, panel in placed):
        raise ValueError("ax is 3D: for a 1D field or an outline, pass axes from plt.subplots()")
    # A title would speak for only one of several lines, so their legend takes over.
    crowded = [ax for ax in axes if lines and (shared or ax.get_legend_handles_labels()[0])]
    _draw(placed, scale, label)
    named: set[str] = set()
    for ax, panel in placed:
        title = offer_title(ax, "" if ax in crowded else str(panel.title))
        handles, names = ax.get_legend_handles_labels()
        if lines and {*names} - named - {title}:
            brief = {title: "computed"} if len(axes) > 1 else {}  # as in a figure of ours
            ax.legend(handles, [brief.get(name, name) for name in names], fontsize="small")
            named.update(names)
    return axes


def _in_our_figure(panels: list[Panel], scale: Scale, label: str, surface: bool) -> list[Any]:
    rows = ceil(len(panels) / _ACROSS)
    columns = ceil(len(panels) / rows)  # the rows are filled as evenly as can be
    shape = (rows * (1 + surface), columns)
    if panels[0].values.ndim == 1:
        figure = new_figure(min(8, 5.5 * columns), 0.9 + 2.4 * rows)
    elif surface and columns == 1:
        figure, shape = new_figure(8, 3.4), (1, 2)
    else:
        across = columns if rows == 1 else _ACROSS  # panels that wrap are all of one size
        height = min(3.1, 7 / across + (0.05 if surface else 0.45)) * shape[0]
        figure = new_figure(min(3.4, 7.3 / across) * columns + 0.7, height)
    placed = {}
    for k, panel in enumerate(panels):
        place = k + 1 + surface * columns * (k // columns)  # each row of maps is under its surfaces
        ax = figure.add_subplot(*shape, place, projection="3d" if surface else None)
        ax.set_title(panel.title, fontsize=11)
        placed[ax] = panel._replace(title="computed")  # a line's name in the legend
        if surface:
            placed[figure.add_subplot(*shape, place + columns)] = panel
    _draw([*placed.items()], scale, label)
    fit_titles(figure, rows, shape[1])
    if len(lines := {line.get_label(): line for ax in placed for line in ax.lines}) > 1:
        legend(figure, [*lines.values()])
    return [ax for ax in placed if ax.name != "3d"]
