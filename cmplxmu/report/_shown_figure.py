"""A figure that a notebook shows, although pyplot has never heard of it."""

import io

from matplotlib.figure import Figure


class ShownFigure(Figure):
    """A matplotlib figure."""

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=100)
        return buffer.getvalue()
