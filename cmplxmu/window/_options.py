"""How a problem is to be solved."""

import numbers
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

from cmplxmu._diagnostics import Diagnostic
from cmplxmu._errors import raise_faults
from cmplxmu._limits import MAX_MATRIX_ENTRIES, MAX_RESOLVED_STRANDS
from cmplxmu._validation import choice_faults
from cmplxmu.material._internal import MODELS, Model
from cmplxmu.problem import Problem
from cmplxmu.problem._internal import curie_faults, wire_count
from cmplxmu.wire import Wire

Level = Literal["turns", "block", "strands"]
LEVELS = ("turns", "block", "strands")


@dataclass(frozen=True)
class Options:
    """The arguments of `solve`, and some choices of method, which None leaves to the solver.

    Attributes:
        refinement: divides the size of the elements.
        rotations: the steps of an average over them: a prime above 3, which no symmetry of a bundle repeats.
        free_strands: whether the resolved strands of litz have multipoles in place of a mesh.
        from_strands: whether, at `turns`, litz takes its response from its strands, averaged over rotations.
    """

    level: Level = "turns"
    model: Model = "exact"
    resolve: tuple[str, ...] = ()
    random_packing: int | None = None
    cell_correction: bool = True
    refinement: float = 1.0
    average_rotations: bool = False
    rotations: int | None = None
    free_strands: bool | None = None
    from_strands: bool | None = None

    def resolved(self, problem: Problem) -> set[int]:
        """The sections that are solved strand by strand."""
        return {
            i for i, s in enumerate(problem.windings) if self.level == "strands" or s.name in self.resolve
        }

    def check(self, problem: Problem) -> None:
        """Refuse what cannot be done, before any work."""
        faults = choice_faults("level", self.level, LEVELS) + choice_faults("model", self.model, MODELS)
        for name in self.resolve:
            faults += choice_faults("the winding to resolve", name, problem.winding_names)
        raise_faults(
            [*faults, *self._size_faults(problem), *self._packing_faults(problem), *curie_faults(problem)]
        )

    def _size_faults(self, problem: Problem) -> Iterator[Diagnostic]:
        resolved = [problem.windings[index] for index in self.resolved(problem)]
        strands = sum(
            wire_count(each) * each.wire.strands for each in resolved if isinstance(each.wire, Wire)
        )
        if strands > MAX_RESOLVED_STRANDS:
            text = (
                f"there are {strands:,} strands to resolve and the limit is {MAX_RESOLVED_STRANDS:,}; "
                "use the level turns, which gives nearly the same answer"
            )
            yield Diagnostic("out-of-range", text, "level")
        windings = len(problem.winding_names)
        if len(problem.frequencies) * windings**2 > MAX_MATRIX_ENTRIES:
            text = (
                f"there are {len(problem.frequencies):,} frequencies, and the limit for {windings} windings "
                f"is {MAX_MATRIX_ENTRIES // windings**2:,}; give fewer"
            )
            yield Diagnostic("out-of-range", text, "frequencies")

    def _packing_faults(self, problem: Problem) -> Iterator[Diagnostic]:
        if self.average_rotations and not self.resolved(problem):
            text = (
                "an average over rotations needs resolved strands, since the other levels are one already; "
                "use the level strands, or resolve a winding"
            )
            yield Diagnostic("conflict", text, "average_rotations")
        seed = self.random_packing
        if seed is None:
            return
        if not (isinstance(seed, numbers.Integral) and seed >= 0):
            text = f"the seed of the random packing is {seed!r}; give a whole number from 0"
            yield Diagnostic("out-of-range", text, "random_packing")
        if not self.resolved(problem):
            text = "a random packing needs resolved strands; use the level strands, or resolve a winding"
            yield Diagnostic("conflict", text, "random_packing")


Progress = Callable[[str], None]
"""Is called with a few words as each stage begins."""
