"""A figure that a notebook shows, although pyplot has never heard of it."""

import io
from typing import cast

from matplotlib.figure import Figure


class ShownFigure(Figure):
    """A matplotlib figure."""

    def show(self, warn: bool = True) -> None:
        """Show it as `pyplot.show` would: in a window, or below a notebook's cell."""
        from matplotlib import pyplot

        if self.canvas.manager is None:
            # pyplot calls this to make a figure, and so adopts this one.
            pyplot.figure(FigureClass=cast(type[Figure], lambda **_: self))
        pyplot.show()

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=100)
        return buffer.getvalue()
