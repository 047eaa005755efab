"""What a user must be told about a result: where it may miss the accuracy that docs/accuracy.md states."""

import functools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from cmplxmu._errors import InputError
from cmplxmu._format import si
from cmplxmu.problem import Problem
from cmplxmu.window._discs import Discs
from cmplxmu.window._options import Options
from cmplxmu.window._pairs import own_and_shorted
from cmplxmu.window._result import Result
from cmplxmu.window._risks import Risks
from cmplxmu.window._sections import Section
from cmplxmu.window._sweep import TOLERANCE
from cmplxmu.wire._wire import estimate_notes

Solver = Callable[[Problem, Options], Result]

# The bounds on the error in R of thin litz strands, of any other turn and of a block; and those in L.
_THIN_LITZ, _TURNS, _BLOCK = 0.005, 0.01, 0.025
_TURNS_INDUCTANCE, _BLOCK_INDUCTANCE = 0.003, 0.006
_THIN_X = 2.0
# A block's difference from `turns` must leave this share of its bound to the error of `turns` itself.
_MARGIN = 0.15
_MOST_CHECKED_TURNS, _MOST_CHECKED_FREQUENCIES = 1000, 24
# A turn's radius over that of its ring. A straight wire's R is high by a quarter of its square.
_TIGHT_BEND = {"turns": 0.18, "block": 0.18, "strands": 0.24}
_KINK = 0.6  # past which a bend is no perturbation of a straight wire
# With more than this of the loss in the highest multipoles, R was found to be about 1% low.
_UNRESOLVED = 0.004


def _of_input(result: Result, section: Section, is_resolved: bool) -> Iterator[str]:
    winding, material = result.problem.windings[section.index], section.material
    sets_pitch = winding.pitch is None and winding.centres is None and winding.group is None
    yield from estimate_notes(winding.wire, sets_pitch=sets_pitch)
    if not is_resolved:
        yield from material._model_notes(material.d_over_delta(result.frequencies))
    if result.problem.symmetry == "axisymmetric":
        yield from _of_bend(result, section, is_resolved)


def _of_bend(result: Result, section: Section, is_resolved: bool) -> Iterator[str]:
    radius = section.material.wire.diameter / 2 if is_resolved else section.material._turn_radius
    bend, tightest = radius / section.lengths.mean(), radius / section.lengths.min()
    bend = float(np.sqrt(bend * np.mean(radius / section.lengths)))  # weighted by each turn's length
    bent = f"{section.label} is bent to a radius of only {0.5 / tightest:.2g} times its thickness"
    if tightest > _KINK:
        if np.linalg.eigvalsh(result.inductance).min() <= 0:
            raise InputError(f"{bent}, which is too tight to solve; move it away from the axis")
        if bend > _KINK / 2:
            yield f"{bent}, so R and L may be off by tens of percent; move it away from the axis"
            return
    if bend > _TIGHT_BEND["strands" if is_resolved else result.level]:
        remedy = "take it as an estimate" if is_resolved else "the level strands comes closer"
        yield f"{bent}, so its R may be off by {bend**2 / (16 if is_resolved else 4):.1%} or more; {remedy}"


def _of_solver(result: Result) -> Iterator[str]:
    solved, top = result._solved, si(result.frequencies.max(), "Hz", 3)
    yield from solved.layout.outline.notes
    if solved.solution.error > 10 * TOLERANCE:
        yield (
            f"the sweep did not converge: the field may be {solved.solution.error:.1%} off at some "
            "frequencies; solve a narrower band"
        )
    for part in (part for part in solved.layout.parts if isinstance(part, Discs)):
        if not part.conductors.is_bundle and part.unresolved_share(solved.solution) > _UNRESOLVED:
            yield (
                f"at {top} the current in {part.conductors.section.label} crowds into spots that are finer "
                "than the mesh, so R may be several percent too low; allow for the enamel in the pitch and "
                "the clearances, or stay at lower frequencies"
            )


def _of_litz(result: Result, sections: Sequence[Section], risks: Callable[[int], Risks]) -> Iterator[str]:
    frequencies = result.frequencies
    checks = [(int(frequencies.argmax()), _TURNS)]
    thickest = max(sections, key=lambda section: section.material.wire.diameter)
    thin = thickest.material.d_over_delta(frequencies) <= _THIN_X * (1 + 1e-9)
    if result.level == "turns" and thin.any():
        checks.append((int(np.where(thin, frequencies, -1.0).argmax()), _THIN_LITZ))
    for point, bound in checks[::-1]:
        excess = np.array([risks(point).of_strand_layout(s) for s in sections]) / (bound, _TURNS_INDUCTANCE)
        in_resistance, in_inductance = excess.sum(axis=0).max(axis=0) > 1
        if in_resistance or in_inductance:
            miss = f"R may be more than {100 * bound:g}%" if in_resistance else "L may be more than 0.3%"
            label = sections[int(excess.max(axis=(1, 2)).argmax())].label
            yield (
                f"at {si(frequencies[point], 'Hz', 3)}, {miss} off, since it depends on where single strands "
                f"of {label} happen to lie (they are few, thick, crowded or beside a gap); the level strands "
                "with a few random packings shows by how much"
            )
            return


def _of_blocks(result: Result, options: Options, risks: Risks, solve: Solver) -> Iterator[str]:
    """Blocks are in doubt where turns are few, and then the level `turns` is cheap enough to settle it."""
    in_resistance, in_inductance = risks.of_blocks()
    if in_resistance <= _BLOCK and in_inductance <= _BLOCK_INDUCTANCE:
        return
    cause = "its turns are too few, thick, sparse or near a gap to be a continuum; use the level turns"
    if options.resolve or sum(section.turns for section in result.problem.windings) > _MOST_CHECKED_TURNS:
        yield f"the level block may be more than 2.5% off in R or 0.6% in L here, since {cause}"
        return
    spread = np.linspace(len(result.frequencies) - 1, 0, _MOST_CHECKED_FREQUENCIES).round().astype(int)
    points = np.argsort(result.frequencies)[np.unique(spread)]
    problem = replace(result.problem, frequencies=tuple(result.frequencies[points].tolist()))
    turns, misses = solve(problem, replace(options, level="turns")), []
    for name, ours, theirs, bound in (
        ("R", result.impedance[points], turns.impedance, _BLOCK),
        ("L or leakage", result.inductance[points], turns.inductance, _BLOCK_INDUCTANCE),
    ):
        got, wanted = (own_and_shorted(each.astype(np.complex128)).real for each in (ours, theirs))
        errors = got / wanted - 1
        worst = np.unravel_index(abs(errors).argmax(), errors.shape)
        if abs(errors[worst]) > (1 - _MARGIN) * bound:
            misses.append(f"{errors[worst]:+.1%} off in {name} at {si(turns.frequencies[worst[0]], 'Hz', 3)}")
    if misses:
        yield f"the level block is {' and '.join(misses)}, since {cause}"


def cautions(result: Result, options: Options, solve: Solver) -> tuple[str, ...]:
    """The warnings for a result. `solve` gives another one to check it by, without any."""
    risks = functools.cache(functools.partial(Risks, result._solved, result.inductance))
    resolved, notes = options.resolved(result.problem), list[str]()
    sections = result._solved.layout.sections
    for section in sections:
        notes += _of_input(result, section, section.index in resolved)
    if bundles := [s for s in sections if s.material.wire.is_litz and s.index not in resolved]:
        notes += _of_litz(result, bundles, risks)
    notes += _of_solver(result)
    if options.level == "block" and options.cell_correction:
        notes += _of_blocks(result, options, risks(int(result.frequencies.argmax())), solve)
    return tuple(dict.fromkeys(notes))
