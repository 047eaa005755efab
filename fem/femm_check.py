"""The error of `--format femm-model` in FEMM: python -m fem.femm_check [NAME ...] [--discs]

It needs xfemm's femmcli on the PATH. A name is that of a case, of a design in femm_designs.py, or the seed of
a random design; `designs` stands for all in that file, and the default is all cases. The reference is a
case's strand-resolved result, our level `strands` for a design, and `turns` for a seed.
"""

import argparse
import json
import sys
import tempfile
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from cmplxmu import CmplxmuWarning, Problem, solve
from cmplxmu.export import write
from cmplxmu.window._results.pairs import own_and_shorted
from fem.designs import random_design
from fem.femm_designs import DESIGNS
from fem.femm_run import impedances, is_available

CASES = Path(__file__).parent / "cases"
BOUND = 0.02
_SEEDED_POINTS = slice(2, None, 3)  # d/delta = 2 and 12


@dataclass(frozen=True)
class Errors:
    """The relative error furthest from 0, over each winding alone and with each other shorted."""

    resistance: float
    inductance: float
    leakage: float
    has_discs: bool
    seconds: float


def load_case(name: str) -> tuple[Problem, NDArray[np.complex128]]:
    """A case, and its strand-resolved impedance (F, W, W)."""
    expected = json.loads((CASES / f"{name}.expected.json").read_text())
    omega = 2 * np.pi * np.array(expected["frequency_hz"])[:, None, None]
    return Problem.load(CASES / f"{name}.toml"), expected["resistance_ohm"] + 1j * omega * expected[
        "inductance_h"
    ]


def _worst(errors: NDArray[np.float64]) -> float:
    return float(max(errors.ravel(), key=abs, default=0.0))


def femm_errors(
    problem: Problem, frequency: float, reference: NDArray[np.complex128], discs: bool = False
) -> Errors:
    """Export a problem, solve it in FEMM, and compare it with the `reference` impedance (W, W)."""
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore", CmplxmuWarning)
        path = Path(folder) / "model.fem"
        write(problem, path, "femm-model", frequency, discs=discs)
        has_discs = "[NumArcSegments] = 1\n" not in path.read_text()
        impedance, seconds = impedances(path, problem.winding_names)
    got, wanted = own_and_shorted(impedance), own_and_shorted(reference)
    reactance, own = got.imag / wanted.imag - 1, np.eye(len(got), dtype=bool)
    return Errors(
        _worst(got.real / wanted.real - 1),
        _worst(reactance[own]),
        _worst(reactance[~own]),
        has_discs,
        seconds,
    )


def _references(names: list[str]) -> Iterator[tuple[str, Problem, NDArray[np.complex128]]]:
    for name in names or sorted(path.stem for path in CASES.glob("*.toml")):
        if name == "designs":
            yield from _references(list(DESIGNS))
        elif name in DESIGNS:
            yield name, DESIGNS[name], solve(DESIGNS[name], "strands").impedance
        elif name.isdigit():
            problem = random_design(int(name))
            problem = replace(problem, frequencies=problem.frequencies[_SEEDED_POINTS])
            yield name, problem, solve(problem).impedance
        else:
            yield name, *load_case(name)


def main() -> int:
    """Print a row for each problem and frequency. The status is 1 if any R misses by more than 2%."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="cases, designs or seeds")
    parser.add_argument("--discs", action="store_true", help="export a disc for each turn")
    arguments = parser.parse_args()
    if not is_available():
        sys.exit("femmcli is not on the PATH; build it from xfemm")
    print(f"{'problem':28}{'kHz':>6}{'R':>9}{'L':>9}{'leakage':>9}  {'form':7}{'seconds':>8}")
    worst = 0.0
    for name, problem, reference in _references(arguments.names):
        for frequency, impedance in zip(problem.frequencies, reference, strict=True):
            errors = femm_errors(problem, frequency, impedance, arguments.discs)
            worst = max(worst, abs(errors.resistance))
            leakage = f"{errors.leakage:+.2%}" if len(impedance) > 1 else "-"
            print(
                f"{name:28}{frequency / 1e3:6.0f}{errors.resistance:+9.2%}{errors.inductance:+9.2%}"
                f"{leakage:>9}  {'discs' if errors.has_discs else 'blocks':7}{errors.seconds:8.1f}",
                flush=True,
            )
    print(f"The worst error in R is {worst:.2%}.")
    return int(worst > BOUND)


if __name__ == "__main__":
    sys.exit(main())
