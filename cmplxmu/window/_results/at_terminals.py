"""From a solution whose loops are closed to a result."""

from collections.abc import Mapping

import numpy as np

from cmplxmu.material import Material
from cmplxmu.problem import Problem
from cmplxmu.window._options import Options
from cmplxmu.window._results.connected import Connected
from cmplxmu.window._results.result import Result


def result_at_terminals(
    problem: Problem, options: Options, solution: Connected, materials: Mapping[int, Material]
) -> Result:
    """With no warnings and no time yet. `materials` are those of the round sections, by their index."""
    dc_resistance = solution.dc_resistance
    eddy_resistance, core_resistance, inductance = solution.matrices()
    winding_resistance = np.diag(dc_resistance) + eddy_resistance
    return Result(
        problem=problem,
        level=options.level,
        model=options.model,
        resolve=options.resolve,
        random_packing=options.random_packing,
        frequencies=np.array(problem.frequencies),
        windings=problem.winding_names,
        resistance=winding_resistance + core_resistance,
        winding_resistance=winding_resistance,
        inductance=inductance,
        dc_resistance=dc_resistance,
        unknowns=solution.unknowns,
        seconds=0.0,
        warnings=(),
        diagnostics=(),
        _options=options,
        _materials=materials,
        _solution=solution,
    )
