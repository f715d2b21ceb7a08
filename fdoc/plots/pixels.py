"""What a map shows depends on its pixels, which are known only when it is drawn."""

from copy import copy
from typing import Any

import numpy as np
from matplotlib.artist import allow_rasterization
from matplotlib.image import AxesImage
from matplotlib.text import Text

from .scale import Scale, with_gaps
from .style import inches
from .windows import envelope, oscillates

_FINEST_MAP = 2048  # the n at which a vector file may take megabytes


class Map(AxesImage):
    """An image of every node, or of their envelope if it has too few pixels."""

    scale: Scale

    @allow_rasterization
    def draw(self: Any, renderer: Any) -> None:
        values, alpha = self.get_array(), self.get_alpha()
        size = min(abs(self.get_window_extent(renderer).size))
        pixels = int(size * renderer.get_image_magnification())
        on_a_grid = values.shape == (len(values),) * 2  # set_data may have put anything there
        vector = renderer.option_scale_image() and len(values) - 1 <= _FINEST_MAP
        if vector or not (self.get_visible() and on_a_grid and 3 < pixels < len(values)):
            return super().draw(renderer)
        image, values = copy(self), with_gaps(values)
        count = pixels - 3  # an envelope has three cells more
        if np.shape(alpha) == values.shape:
            values[alpha == 0] = np.nan
            image.set_alpha(envelope(with_gaps(alpha), count, self.scale).high)
        image.set_data(envelope(values, count, self.scale).shown)
        AxesImage.draw(image, renderer)
        if oscillates(values, count, self.scale):
            note(self.axes).draw(renderer)


def note(ax: Any, shown: str = "envelope shown") -> Text:
    """The words for a hidden pattern. They keep off the boundary, where layers lie."""
    words = ("oscillates:\n" if inches(ax) < 1.5 else "oscillates: ") + shown
    text = Text(0.5, 0.94, words, color="k", size=min(7, 8 * inches(ax)), ha="center", va="top")
    text.set(figure=ax.figure, transform=ax.transAxes, bbox={"fc": "w", "alpha": 0.7, "lw": 0})
    return text
