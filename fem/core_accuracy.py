"""The errors of the 3-D solver against the stored results in fem/cases/cores and fem/cases/seeded.

python -m fem.core_accuracy

It also gives the factors of cmplxmu/window/_space/trust.py: the least with which every stored result that
comes near its bound is warned of.
"""

import json
from pathlib import Path

import numpy as np

import cmplxmu as cm
from cmplxmu.window._internal import own_and_shorted, solution_of, to_impedance
from cmplxmu.window._space import trust
from fem.accuracy import quiet_solve

CASES = Path(__file__).parent / "cases"
GIVEN = sorted((CASES / "cores").glob("*.toml"))
SEEDED = sorted((CASES / "seeded").glob("*.toml"))
NEAR = 0.9
ROOM = 1.05


def bounds(problem):
    return trust.RING_BOUNDS if problem.core.shape.is_toroid else trust.LEG_BOUNDS


def errors(path, result):
    """The worst in R and in L, with their signs, over all frequencies and own and short-circuit values."""
    stored = json.loads(path.with_suffix(".expected.json").read_text(encoding="utf-8"))
    inductance = np.array(stored["inductance_h"])
    impedance = to_impedance(np.array(stored["frequency_hz"]), np.array(stored["resistance_ohm"]), inductance)
    found = []
    for ours, theirs in ((result.impedance, impedance), (result.inductance, inductance)):
        relative = own_and_shorted(ours + 0j).real / own_and_shorted(theirs + 0j).real - 1
        found.append(float(relative.flat[abs(relative).argmax()]))
    return found


def main():
    factors = {"LEG_FACTOR": 0.0, "RING_FACTOR": 0.0}
    print("| Case | R | L | Indicator | Warnings |\n|---|---|---|---|---|")
    for path in GIVEN + SEEDED:
        problem = cm.Problem.load(path)
        result = quiet_solve(problem)
        in_r, in_l = errors(path, result)
        indicator = solution_of(result).error_indicator().max()
        codes = " ".join(doubt.code for doubt in result.diagnostics)
        print(f"| {path.stem} | {in_r:+.2%} | {in_l:+.2%} | {indicator:.3f} | {codes} |", flush=True)
        if abs(in_r) > NEAR * bounds(problem)[0]:
            name = "RING_FACTOR" if problem.core.shape.is_toroid else "LEG_FACTOR"
            factors[name] = max(factors[name], ROOM * bounds(problem)[0] / indicator)
    print(*(f"{name} = {factor:.2f}" for name, factor in factors.items()), sep="\n")


if __name__ == "__main__":
    main()
