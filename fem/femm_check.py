"""The error of `--format femm-model` in FEMM: python -m fem.femm_check [--designs] [--discs] [NAME ...]

It needs xfemm's femmcli on the PATH. The reference is the strand-resolved result of each case or, with
--designs, our level `strands` on the designs in femm_designs.py.
"""

import argparse
import json
import sys
import tempfile
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from cmplxmu import CmplxmuWarning, Problem, solve
from cmplxmu.export import write
from cmplxmu.export._pairs import own_and_shorted
from fem.femm_designs import DESIGNS
from fem.femm_run import impedances, is_available

CASES = Path(__file__).parent / "cases"
BOUND = 0.02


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


def _references(designs: bool, names: list[str]) -> Iterator[tuple[str, Problem, NDArray[np.complex128]]]:
    for name in names or (DESIGNS if designs else sorted(path.stem for path in CASES.glob("*.toml"))):
        if designs:
            yield name, DESIGNS[name], solve(DESIGNS[name], "strands").impedance
        else:
            yield name, *load_case(name)


def main() -> int:
    """Print a row for each problem and frequency. The status is 1 if any R misses by more than 2%."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="only these cases or designs")
    parser.add_argument("--designs", action="store_true", help="the designs, in place of the cases")
    parser.add_argument("--discs", action="store_true", help="export a disc for each turn")
    arguments = parser.parse_args()
    if not is_available():
        sys.exit("femmcli is not on the PATH; build it from xfemm")
    print(f"{'problem':28}{'kHz':>6}{'R':>9}{'L':>9}{'leakage':>9}  {'form':7}{'seconds':>8}")
    worst = 0.0
    for name, problem, reference in _references(arguments.designs, arguments.names):
        for frequency, impedance in zip(problem.frequencies, reference, strict=True):
            errors = femm_errors(problem, frequency, impedance, arguments.discs)
            worst = max(worst, abs(errors.resistance))
            leakage = f"{errors.leakage:+.2%}" if len(impedance) > 1 else "-"
            print(
                f"{name:28}{frequency / 1e3:6g}{errors.resistance:+9.2%}{errors.inductance:+9.2%}{leakage:>9}  "
                f"{'discs' if errors.has_discs else 'blocks':7}{errors.seconds:8.1f}",
                flush=True,
            )
    print(f"The worst error in R is {worst:.2%}.")
    return int(worst > BOUND)


if __name__ == "__main__":
    sys.exit(main())
