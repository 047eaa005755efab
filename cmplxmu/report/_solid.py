"""The picture of a real core: its plan and its section, with the flux density and each turn's loss."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from cmplxmu.report._figures import MOST_IN_LEGEND, label, plain_log_ticks
from cmplxmu.window._internal import View

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.cm import ScalarMappable
    from matplotlib.figure import FigureBase

_FLUX_RANGE = 1e3
_CORE_EDGE = "#1c2330"


def _scale(low: float, high: float, colours: str, start: float, stop: float) -> "ScalarMappable":
    from matplotlib import colormaps
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import ListedColormap, LogNorm

    return ScalarMappable(
        LogNorm(low, high), ListedColormap(colormaps[colours](np.linspace(start, stop, 128)))
    )


def _scales(views: Sequence[View]) -> tuple["ScalarMappable", "ScalarMappable"]:
    """Of the flux density, whose top leaves out the corners; and of the turns' losses."""
    highest = max(float(np.quantile(view.flux_density, 0.995)) for view in views) or 1.0
    losses = np.concatenate([view.turn_losses[view.turn_losses > 0] for view in views])
    low, high = (losses.min(), losses.max()) if len(losses) else (1.0, 1.0)
    margin = np.sqrt(max(2 * low / high, 1.0))
    return (
        _scale(highest / _FLUX_RANGE, highest, "Blues", 0.0, 0.85),
        _scale(max(low / margin, high / 1e4), high * margin, "YlOrRd", 0.15, 1.0),
    )


def _draw_view(
    axes: "Axes", view: View, flux: "ScalarMappable", loss: "ScalarMappable", windings: int
) -> None:
    tiny = np.finfo(float).tiny
    image = flux.to_rgba(np.maximum(view.flux_density, tiny), bytes=True)
    is_turn = view.turn_windings >= 0
    image[is_turn] = loss.to_rgba(np.maximum(view.turn_losses[is_turn], tiny), bytes=True)
    x0, x1, y0, y1 = (1e3 * edge for edge in view.extent)
    axes.imshow(image, origin="lower", extent=(x0, x1, y0, y1), interpolation="antialiased")
    edges = [(view.is_behind, _CORE_EDGE, 0.5, "dashed"), (view.is_core, _CORE_EDGE, 0.8, "solid")]
    if 1 < windings <= MOST_IN_LEGEND:
        edges += [(view.turn_windings == index, f"C{index}", 0.7, "solid") for index in range(windings)]
    for region, colour, width, pattern in edges:
        if region.any() and not region.all():
            axes.contour(
                region.astype(float),
                [0.5],
                origin="lower",
                extent=(x0, x1, y0, y1),
                colors=colour,
                linewidths=width,
                linestyles=[pattern],
            )
    axes.set_title(view.title, fontsize="small")
    axes.set(xlabel="mm", ylabel="mm")


def draw_solid(figure: "FigureBase", views: Sequence[View], names: Sequence[str] = ()) -> None:
    """The plan above the section, to one scale, with their colour bars. `names` are those of the windings."""
    flux, loss = _scales(views)
    heights = [view.extent[3] - view.extent[2] for view in views]
    panels = figure.subplots(len(views), 1, sharex=True, height_ratios=heights)
    for axes, view in zip(panels, views, strict=True):
        _draw_view(axes, view, flux, loss, len(names))
    panels[0].set_xlabel("")
    for scale, name, unit in ((flux, "Peak flux density", "T"), (loss, "Loss in each turn", "W")):
        bar = figure.colorbar(scale, ax=list(panels), shrink=0.7, aspect=30, pad=0.02, label=name)
        plain_log_ticks(bar.ax.yaxis, unit)
    if 1 < len(names) <= MOST_IN_LEGEND:
        for index, name in enumerate(names):
            panels[-1].plot([], [], "o", mfc="none", color=f"C{index}", label=label(name, 14))
        figure.legend(loc="outside lower center", ncols=min(len(names), 4), frameon=False, fontsize="small")
