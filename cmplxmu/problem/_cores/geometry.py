"""A geometry of the user's own, drawn for gmsh."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from cmplxmu._diagnostics import Diagnostic
from cmplxmu._errors import InputError, raise_faults
from cmplxmu._inputs import set_fields, take_quantities, tuple_of
from cmplxmu._quantity import parse_length_unit
from cmplxmu._validation import range_faults
from cmplxmu.problem._cores.core import permeability_faults


@dataclass(frozen=True, kw_only=True)
class CoreRegion:
    """A physical `group` of surfaces made of a linear core material; see `Core`. The angle is in degrees.

    >>> cm.CoreRegion(group="stator", mu_r=1000).loss_angle
    0.0
    """

    group: str
    mu_r: float
    loss_angle: float = 0.0

    def __post_init__(self) -> None:
        take_quantities(self, mu_r="", loss_angle="deg")
        raise_faults(permeability_faults(self.mu_r, self.loss_angle))


@dataclass(frozen=True, kw_only=True)
class Geometry:
    """A gmsh .geo or .msh file, and what its physical groups are. A .geo file can run any command.

    Attributes:
        file: the path.
        unit: the file's unit of length, in metres or by its name.
        air: groups of surfaces that are air.
        cores: groups of surfaces that are core. Windings name their own, in `Winding.group`.
        boundary: groups of curves on which A = 0. Flux crosses any other outer edge at right angles.

    >>> cm.Geometry(file="slot.geo", unit="mm", air="air", boundary="outer").unit
    0.001
    """

    file: Path = field(compare=False)
    unit: float
    air: tuple[str, ...] = ()
    cores: tuple[CoreRegion, ...] = ()
    boundary: tuple[str, ...] = ()
    # Two spellings of one path are one geometry.
    _whole_path: str = field(init=False, repr=False)

    def __post_init__(self) -> None:
        if not isinstance(self.file, str | os.PathLike):
            raise InputError(f"file is {self.file!r}; give a path", code="bad-value", place="file")
        set_fields(
            self,
            file=Path(self.file),
            _whole_path=os.path.abspath(self.file),  # noqa: PTH100 (it must not need the file to be there)
            unit=parse_length_unit(self.unit) if isinstance(self.unit, str) else self.unit,
            air=tuple_of("air", self.air, str),
            cores=tuple_of("cores", self.cores, CoreRegion),
            boundary=tuple_of("boundary", self.boundary, str),
        )
        faults = range_faults("unit", self.unit, (1e-9, 1.0), "m")
        if self.file.suffix.lower() not in (".geo", ".msh"):
            text = f"the geometry file {self.file} is not gmsh's; give a .geo or a .msh file"
            faults.append(Diagnostic("bad-value", text, "file"))
        raise_faults(faults)
