"""Solving a problem."""

import time
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from cmplxmu._errors import InputError, warn
from cmplxmu.material._material import Model
from cmplxmu.problem import Problem
from cmplxmu.window._options import Level, Options
from cmplxmu.window._result import Result


def solve(
    problem: Problem,
    level: Level = "turns",
    *,
    model: Model = "exact",
    resolve: Iterable[str] = (),
    random_packing: int | None = None,
    cell_correction: bool = True,
    progress: Callable[[str], None] | None = None,
) -> Result:
    """Mesh a problem and find its impedance matrix at all of its frequencies.

    Args:
        problem: what to solve.
        level: `turns` has one disc for each turn, `block` one region for each section, and `strands`
            resolves every strand, as the reference.
        model: of the homogenized material: `exact` or `nan-sullivan`.
        resolve: names of windings to solve strand by strand while the others stay at `level`.
        random_packing: a seed with which resolved strands are packed at random, not on a lattice.
        cell_correction: at `block`, False gives the plain material, as another solver would compute it.
        progress: called with a few words as each stage begins.

    Warns:
        CmplxmuWarning: where the result rests on an estimate, or the level may miss its stated accuracy.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"the problem is {problem!r}; give a Problem, such as Problem.load('inductor.toml')")
    names = (resolve,) if isinstance(resolve, str) else tuple(resolve)
    options = Options(level, model, names, random_packing, cell_correction)
    options.check(problem)
    result = solve_quietly(problem, options, progress or (lambda stage: None))
    for message in result.warnings:
        warn(message)
    return result


def solve_quietly(problem: Problem, options: Options, progress: Callable[[str], None]) -> Result:
    """`solve` for checked options, which keeps its warnings in the result alone."""
    result = solve_unchecked(problem, options, progress)
    from cmplxmu.window._cautions import cautions

    start = time.perf_counter()
    warnings = cautions(result, options, solve_unchecked)
    return replace(result, warnings=warnings, seconds=result.seconds + time.perf_counter() - start)


def solve_unchecked(
    problem: Problem, options: Options, progress: Callable[[str], None] = lambda stage: None
) -> Result:
    """`solve_quietly`, with no look at whether the result can be trusted."""
    from cmplxmu.window._assembly import assemble
    from cmplxmu.window._solved import Solved
    from cmplxmu.window._sweep import TOLERANCE, sweep
    from cmplxmu.window._threads import one_thread

    start = time.perf_counter()
    with one_thread():
        layout, system = assemble(problem, options, progress)
        progress(f"solving for {len(system.free):,} unknowns")
        take_ups = [part.take_up for part in layout.parts]
        # A block's correction and unequal take-ups are not stationary, so they need a closer field.
        is_stationary = len(set(take_ups)) == 1 and not layout.outline.windings
        solved = Solved(layout, sweep(system, take_ups, TOLERANCE if is_stationary else TOLERANCE / 10))
        dc, copper, core, inductance = solved.matrices()
    return Result(
        problem=problem,
        level=options.level,
        model=options.model,
        resolve=options.resolve,
        random_packing=options.random_packing,
        frequencies=np.array(problem.frequencies),
        windings=problem.winding_names,
        resistance=copper + core,
        winding_resistance=copper,
        inductance=inductance,
        dc_resistance=dc,
        unknowns=len(system.free),
        seconds=time.perf_counter() - start,
        warnings=(),
        _solved=solved,
    )
