"""A geometry of the user's own, drawn for gmsh."""

from dataclasses import dataclass
from pathlib import Path

from cmplxmu._diagnostics import Diagnostic
from cmplxmu._errors import raise_faults
from cmplxmu._validation import range_faults
from cmplxmu.problem._cores.core import permeability_faults


@dataclass(frozen=True, kw_only=True)
class CoreRegion:
    """A physical `group` of surfaces made of a linear core material; see `Core`."""

    group: str
    mu_r: float
    loss_angle: float = 0.0

    def __post_init__(self) -> None:
        raise_faults(permeability_faults(self.mu_r, self.loss_angle))


@dataclass(frozen=True, kw_only=True)
class Geometry:
    """A gmsh .geo or .msh file, and what its physical groups are. A .geo file can run any command.

    Attributes:
        file: the path.
        unit: the file's unit of length, in metres.
        air: groups of surfaces that are air.
        cores: groups of surfaces that are core. Windings name their own, in `Winding.group`.
        boundary: groups of curves on which A = 0. Flux crosses any other outer edge at right angles.
    """

    file: Path
    unit: float
    air: tuple[str, ...] = ()
    cores: tuple[CoreRegion, ...] = ()
    boundary: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "file", Path(self.file))
        for name in ("air", "cores", "boundary"):
            value = getattr(self, name)
            object.__setattr__(self, name, (value,) if isinstance(value, str) else tuple(value))
        faults = range_faults("unit", self.unit, (1e-9, 1.0), "m")
        if self.file.suffix.lower() not in (".geo", ".msh"):
            text = f"the geometry file {self.file} is not gmsh's; give a .geo or a .msh file"
            faults.append(Diagnostic("bad-value", text, "file"))
        raise_faults(faults)
