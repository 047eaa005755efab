"""The field of a real core in three dimensions, ready to be drawn. Lengths are in metres."""

from typing import NamedTuple, Protocol

from cmplxmu._arrays import Booleans, Complexes, Integers, Reals


class Cells(NamedTuple):
    """The whole component and the air near it, as E prisms. The windings are homogenized.

    Attributes:
        points: (P, 3). The wound leg, or a toroid's axis, lies along z.
        wedges: (E, 6), the points of two triangles.
        flux_density: (E, 3), peak phasors in tesla.
        loss_density: (E,), in W/m^3.
        region: (E,), 0 for air, 1 for core and 2 + i for winding i.
    """

    points: Reals
    wedges: Integers
    flux_density: Complexes
    loss_density: Reals
    region: Integers


class View(NamedTuple):
    """A plane through the component, on a grid of pixels.

    Attributes:
        title: which plane it is.
        extent: (x0, x1, y0, y1).
        flux_density: (rows, columns), the peak in tesla.
        is_core: (rows, columns).
        is_behind: (rows, columns), whether core lies behind the plane there, as a yoke does in the plan.
        turn_losses: (rows, columns), the loss in watts of the turn that the plane cuts there; NaN elsewhere.
        turn_windings: (rows, columns), that turn's winding; -1 elsewhere.
    """

    title: str
    extent: tuple[float, float, float, float]
    flux_density: Reals
    is_core: Booleans
    is_behind: Booleans
    turn_losses: Reals
    turn_windings: Integers


class Solid(Protocol):
    """Each of these is made when it is asked for."""

    def cells(self) -> Cells:
        """For a file."""

    def views(self) -> tuple[View, View]:
        """The plan and the section."""
