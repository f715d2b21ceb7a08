"""One field in one axes: as a line, a colour map or a surface."""

import re
from typing import Any, NamedTuple

import numpy as np
from matplotlib.ticker import Formatter, ScalarFormatter

from ..grid import Array, Mask, nodes
from ..operators import max_norm
from .pixels import Map, note
from .scale import Scale, scale_of
from .style import COLOURS, HOLLOW, MARKS, inches, ink
from .windows import envelope, oscillates

_FINEST_SURFACE = 200  # the paper's finest grid; its vector file takes megabytes
_SURFACE_WINDOWS = 64  # more are slow to draw
_OUTLINE_WINDOWS = 256  # about one to a pixel
_PALE = 1 / 3  # a map that fills less of the scale states its size


class Panel(NamedTuple):
    title: str
    values: Array
    marked: Mask  # the nodes to outline
    exact: Array | None = None


def draw_line(ax: Any, panel: Panel, scale: Scale) -> None:
    name, v, marked, exact = panel
    x, style = nodes(len(v) - 1), ".-" if len(v) < 130 else "-"
    used = [str(line.get_color()) for line in ax.lines]  # the caller's axes may hold other lines
    colour = min(COLOURS, key=used.count)
    (line,) = ax.plot(x, v, style, c=colour, lw=1, ms=min(6, 120 * inches(ax) / len(v)), label=name)
    line._fdoc_every = len(v) // 24 | 1  # odd, or a zigzag would be marked on one side
    ours = [line for line in ax.lines if hasattr(line, "_fdoc_every")]
    for k, line in enumerate(ours):  # curves that agree must not hide each other
        if len(ours) > 1 and line.get_marker() in (".", "None"):
            line.set(markevery=line._fdoc_every, **MARKS[k % len(MARKS)])
    once = dict.fromkeys(ax.get_legend_handles_labels()[1], "_nolegend_")
    if exact is not None:
        known = "exact" if len(exact) > len(v) else "exact, at the nodes"  # it may hide a layer
        label = once.get(known, known)
        ax.plot(nodes(len(exact) - 1), exact, "--", color=COLOURS[1], lw=1, label=label)
    if marked.any():
        label = once.get("on a bound", "on a bound")
        ax.plot(x[marked], v[marked], "o", color=ink(), ms=4, label=label, **HOLLOW)
    ax.grid(alpha=0.25)
    if isinstance(ax.yaxis.get_major_formatter(), ScalarFormatter):
        ax.ticklabel_format(axis="y", useOffset=False)
    ax.update_datalim(np.c_[(0, 1), scale.heights])  # all panels get one range


def draw_map(ax: Any, panel: Panel, scale: Scale, label: str) -> None:
    """One cell for each node, centred on it."""
    _, v, marked, _ = panel
    x = nodes(len(v) - 1)
    ends = -x[1] / 2, 1 + x[1] / 2
    # With no interpolation, a vector file gets the array itself.
    image = Map(ax, cmap=scale.colours, norm=scale.norm, origin="lower", interpolation="none")
    image.scale = scale
    ax.add_image(image).set(data=v.T, extent=ends * 2, clip_path=ax.patch)
    if marked.any():
        inside, unit = marked.T.astype(float), scale_of([(0, 1)])
        if len(x) - 1 > _OUTLINE_WINDOWS and oscillates(inside, _OUTLINE_WINDOWS, unit):
            x, _, inside, _ = envelope(inside, _OUTLINE_WINDOWS, unit)  # not a ring for each node
        ax.contour(x, x, inside, [0.5], colors="white", linewidths=2.2)
        ax.contour(x, x, inside, [0.5], colors="black", linewidths=1)
    ax.set_xlabel((ax.get_xlabel() + _size_if_pale(v, scale, label)).strip())
    ax.set(xlim=ends, ylim=ends, aspect="equal")
    ax.grid(False, "both")  # a style's grid would lie across the colours
    _ticks(ax)


def _size_if_pale(v: Array, scale: Scale, label: str) -> str:
    """A line under a map whose colours are too faint to be read against the bar."""
    size = max_norm(np.nan_to_num(v))
    name = f"max $|{label[1:-1]}|$" if re.fullmatch(r"\$[^$,]+\$", label) else "max norm"
    return f"\n{name} = {size:.2g}" if 0 < size < _PALE * scale.width / 2 else ""


def draw_surface(ax: Any, v: Array, scale: Scale, label: str) -> None:
    n = len(v) - 1
    x, sheets = nodes(n), [v]
    dense = n > min(40 * inches(ax), _FINEST_SURFACE)
    pattern = dense and oscillates(v, min(n, _SURFACE_WINDOWS), scale)
    if merged := pattern and n > min(80 * inches(ax), 100):  # its spikes then look smooth
        shown = "envelope shown" if n > _FINEST_SURFACE else "spikes merge"
        ax.add_artist(note(ax, shown)).set_zorder(0)  # behind the surface, which it must not fade
    if n > _FINEST_SURFACE:
        x, lower, upper, sheet = envelope(v, _SURFACE_WINDOWS, scale)
        sheets = [lower, upper] if pattern else [sheet]  # a pattern lies between
    style = {"cmap": scale.colours, "norm": scale.norm, "ec": (0, 0, 0, 0.35), "lw": 0.15}
    ax.computed_zorder = False  # seen from above, the higher sheet is in front
    for sheet in sheets:
        faces = ax.plot_surface(x[:, None], x, sheet, rstride=1, cstride=1, **style)
        # A dark mesh would hide the colours, but shows spikes apart. With none, one would fade.
        if merged or (dense and not pattern):
            faces.set(ec=faces.to_rgba(faces.get_array()), lw=0 if pattern else 0.7)
    _ticks(ax)
    ax.set_zlim(scale.heights)
    ax.locator_params(axis="z", nbins=4)
    ax.tick_params(pad=-1, labelsize=8)
    for axis, name in zip((ax.xaxis, ax.yaxis, ax.zaxis), ("$x$", "$y$", label), strict=True):
        axis.set_label_text(name)
        axis.labelpad = -4
        axis.set_rotate_label(False)
        axis.set_pane_color((1, 1, 1, 0))
    ax.zaxis.set_major_formatter(_height)
    low, high = scale.heights
    if high - low < 0.2 or max_norm(scale.heights) >= 1000:  # long tick labels
        ax.tick_params(axis="z", pad=9)
        ax.set_zlabel("")  # for which they leave no room; the colour bar has it
    ax.view_init(25, -125)
    ax.set_box_aspect(None, zoom=0.85)


def _ticks(ax: Any) -> None:
    # Fixed labels on 3D axes would make the layout fail before Matplotlib 3.11.2.
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_ticks([0, 0.5, 1])
        axis.set_major_formatter("{x:g}")


def _height(value: float, _: Any) -> str:
    # Ticks are round numbers, so this drops only noise, and tells 300.001 from 300.002.
    text = f"{value:.13g}"
    if float(short := f"{value:.4g}") == float(text):
        text = short
    return Formatter.fix_minus(text)
