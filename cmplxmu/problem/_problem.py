"""What is to be solved."""

import os
from dataclasses import dataclass, field
from typing import Literal

from cmplxmu._arrays import as_frequencies
from cmplxmu._errors import choice_faults, raise_faults, range_faults
from cmplxmu._limits import FREQUENCY_HZ, LENGTH_M, MAX_FREQUENCIES, MAX_TURNS, MAX_WINDINGS
from cmplxmu.problem._core import Core, Window
from cmplxmu.problem._current import Current
from cmplxmu.problem._geometry import Geometry
from cmplxmu.problem._layout import fit_faults, labels
from cmplxmu.problem._winding import Winding
from cmplxmu.wire import Conductor

SYMMETRIES = ("axisymmetric", "planar")


@dataclass(frozen=True, kw_only=True)
class Problem:
    """A wound component in two dimensions, in SI units. One that cannot be built is refused.

    Attributes:
        symmetry: `axisymmetric` about x = 0, or `planar` with A = 0 on the mirror plane x = 0.
        frequencies: in hertz.
        windings: the sections of all windings.
        core: with `window`; leave both out for an air coil.
        window: the opening in the core.
        geometry: a gmsh file, in place of `core` and `window`.
        depth: planar only: the conductor length of one turn.
        conductor: the metal of all windings.
        boundary_radius: A = 0 on this circle about the origin, in place of open air.
    """

    symmetry: Literal["axisymmetric", "planar"]
    frequencies: tuple[float, ...]
    windings: tuple[Winding, ...]
    core: Core | None = None
    window: Window | None = None
    geometry: Geometry | None = None
    depth: float | None = None
    conductor: Conductor = field(default_factory=Conductor)
    boundary_radius: float | None = None

    def __post_init__(self) -> None:
        frequencies = as_frequencies(self.frequencies, FREQUENCY_HZ[1])
        object.__setattr__(self, "frequencies", tuple(frequencies.ravel().tolist()))
        object.__setattr__(self, "windings", tuple(self.windings))
        raise_faults(self._kind_faults())
        raise_faults(self._size_faults() + self._shape_faults() + self._current_faults())
        if self.geometry is None:
            raise_faults(fit_faults(self.windings, self.core, self.window, self.boundary_radius))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Problem":
        """Read a problem file; docs/problem-file.md describes it."""
        from cmplxmu.problem._reader import load_problem

        return load_problem(path)

    @property
    def winding_names(self) -> tuple[str, ...]:
        """The windings, in the order of their first sections. Results are indexed in this order."""
        return tuple(dict.fromkeys(section.name for section in self.windings))

    @property
    def currents(self) -> tuple[Current | None, ...]:
        """The current of each winding, in the order of `winding_names`; None for one that is given none."""
        given = {s.name: s.current for s in reversed(self.windings) if s.current is not None}
        return tuple(map(given.get, self.winding_names))

    def _kind_faults(self) -> list[str]:
        optional = {"core": Core, "window": Window, "geometry": Geometry}
        parts: list[tuple[str, object, type]] = [("conductor", self.conductor, Conductor)]
        parts += [("a winding", section, Winding) for section in self.windings]
        parts += [
            (name, part, kind) for name, kind in optional.items() if (part := getattr(self, name)) is not None
        ]
        return [
            f"{name} is {part!r}; give a {kind.__name__}"
            for name, part, kind in parts
            if not isinstance(part, kind)
        ]

    def _current_faults(self) -> list[str]:
        shared = dict(zip(self.winding_names, self.currents, strict=True))
        return [
            f"{label} has another current than an earlier section in series with it; give the current once"
            for label, section in zip(labels(self.windings), self.windings, strict=True)
            if section.current not in (None, shared[section.name])
        ]

    def _size_faults(self) -> list[str]:
        counts = {
            "frequencies": (len(self.frequencies), MAX_FREQUENCIES),
            "windings": (len(self.winding_names), MAX_WINDINGS),
            "turns": (sum(section.turns for section in self.windings), MAX_TURNS),
        }
        return [
            f"the problem has {count:,} {name}; give from 1 to {most:,}"
            for name, (count, most) in counts.items()
            if not 1 <= count <= most and (self.windings or name != "turns")
        ]

    def _shape_faults(self) -> list[str]:
        faults = choice_faults("symmetry", self.symmetry, SYMMETRIES)
        if self.symmetry == "planar" and self.depth is None:
            faults.append("a planar problem needs depth, the conductor length of one turn")
        if self.symmetry == "axisymmetric" and self.depth is not None:
            faults.append("depth has no meaning in an axisymmetric problem; leave it out")
        for name, length in (("depth", self.depth), ("boundary_radius", self.boundary_radius)):
            faults += [] if length is None else range_faults(name, length, LENGTH_M, "m")
        if (self.core is None) != (self.window is None):
            faults.append("core and window go together; give both, or neither for an air coil")
        if self.geometry is not None and (self.core or self.window or self.boundary_radius):
            faults.append("geometry replaces core, window and boundary_radius; leave them out")
        for section in self.windings:
            if self.geometry is not None and section.group is None:
                faults.append(f"winding {section.name!r} needs group, the physical group that it fills")
            if self.geometry is None and section.group is not None:
                faults.append(f"winding {section.name!r} names a group, but there is no geometry file")
        return faults


def has_core_loss(problem: Problem) -> bool:
    """Whether any core in the problem has a loss angle."""
    cores = problem.geometry.cores if problem.geometry else (problem.core,) if problem.core else ()
    return any(core.loss_angle > 0 for core in cores)
