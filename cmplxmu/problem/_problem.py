"""What is to be solved."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, Self

from cmplxmu._arrays import as_frequencies
from cmplxmu._diagnostics import Diagnostic
from cmplxmu._errors import raise_faults
from cmplxmu._keys import section_place
from cmplxmu._limits import FREQUENCY_HZ, LENGTH_M, MAX_FREQUENCIES, MAX_TURNS, MAX_WINDINGS
from cmplxmu._validation import choice_faults, kind_faults, range_faults
from cmplxmu.problem._cores import SYMMETRIES, Core, Geometry, Window
from cmplxmu.problem._currents import Current
from cmplxmu.problem._read import load_problem, read_tables
from cmplxmu.problem._windings import Winding, fit_faults, labels
from cmplxmu.wire import Conductor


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
        raise_faults(
            [
                *self._size_faults(),
                *self._symmetry_faults(),
                *self._surroundings_faults(),
                *self._current_faults(),
            ]
        )
        if self.geometry is None:
            raise_faults(fit_faults(self.windings, self.core, self.window, self.boundary_radius))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """Read a problem file; docs/problem-file.md describes it."""
        return load_problem(path, cls)

    @property
    def winding_names(self) -> tuple[str, ...]:
        """The windings, in the order of their first sections. Results are indexed in this order."""
        return tuple(dict.fromkeys(section.name for section in self.windings))

    @property
    def currents(self) -> tuple[Current | None, ...]:
        """The current of each winding, in the order of `winding_names`; None for one that is given none."""
        given = {s.name: s.current for s in reversed(self.windings) if s.current is not None}
        return tuple(map(given.get, self.winding_names))

    def _kind_faults(self) -> Iterator[Diagnostic]:
        yield from kind_faults("conductor", self.conductor, Conductor)
        for section in self.windings:
            yield from kind_faults("a winding", section, Winding)
        for name, kind in (("core", Core), ("window", Window), ("geometry", Geometry)):
            if getattr(self, name) is not None:
                yield from kind_faults(name, getattr(self, name), kind)

    def _current_faults(self) -> Iterator[Diagnostic]:
        shared = dict(zip(self.winding_names, self.currents, strict=True))
        for index, (label, section) in enumerate(zip(labels(self.windings), self.windings, strict=True)):
            if section.current not in (None, shared[section.name]):
                text = (
                    f"{label} has another current than an earlier section in series with it; "
                    "give the current once"
                )
                yield Diagnostic("conflict", text, section_place(index))

    def _size_faults(self) -> Iterator[Diagnostic]:
        counts = [
            ("frequencies", len(self.frequencies), MAX_FREQUENCIES),
            ("windings", len(self.winding_names), MAX_WINDINGS),
        ]
        if self.windings:
            counts.append(("turns", sum(section.turns for section in self.windings), MAX_TURNS))
        for name, count, most in counts:
            if not 1 <= count <= most:
                yield Diagnostic("out-of-range", f"the problem has {count:,} {name}; give from 1 to {most:,}")

    def _symmetry_faults(self) -> Iterator[Diagnostic]:
        yield from choice_faults("symmetry", self.symmetry, SYMMETRIES)
        if self.symmetry == "planar" and self.depth is None:
            yield Diagnostic("missing-key", "a planar problem needs depth, the conductor length of one turn")
        if self.symmetry == "axisymmetric" and self.depth is not None:
            text = "depth has no meaning in an axisymmetric problem; leave it out"
            yield Diagnostic("conflict", text, "depth")
        for name, length in (("depth", self.depth), ("boundary_radius", self.boundary_radius)):
            if length is not None:
                yield from range_faults(name, length, LENGTH_M, "m")

    def _surroundings_faults(self) -> Iterator[Diagnostic]:
        if (self.core is None) != (self.window is None):
            text = "core and window go together; give both, or neither for an air coil"
            yield Diagnostic("missing-key", text, "core" if self.core else "window")
        if self.geometry is not None and (self.core or self.window or self.boundary_radius):
            text = "geometry replaces core, window and boundary_radius; leave them out"
            yield Diagnostic("conflict", text, "geometry")
        for index, section in enumerate(self.windings):
            if self.geometry is not None and section.group is None:
                text = f"winding {section.name!r} needs group, the physical group that it fills"
                yield Diagnostic("missing-key", text, section_place(index))
            if self.geometry is None and section.group is not None:
                text = f"winding {section.name!r} names a group, but there is no geometry file"
                yield Diagnostic("conflict", text, section_place(index))


def has_core_loss(problem: Problem) -> bool:
    """Whether any core in the problem has a loss angle."""
    cores = problem.geometry.cores if problem.geometry else (problem.core,) if problem.core else ()
    return any(core.loss_angle > 0 for core in cores)


def build_problem(document: Mapping[str, Any], folder: str | os.PathLike[str]) -> Problem:
    """The problem that a file's tables describe. The files that they name count from `folder`."""
    return read_tables(document, Path(folder), Problem)


def check_is_problem(problem: object) -> None:
    """Refuse anything else, such as the name of a file."""
    raise_faults(kind_faults("the problem", problem, Problem, "Problem.load('inductor.toml')"))
