"""The error of our mesh and our sweep on random FEMM models: python -m fem.femm_meshes [MODELS]

Each model is swept from 0 Hz to its frequency. At two of the frequencies it is solved alone, on a
mesh twice as fine. R and X are each winding's own, and those with another shorted.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

import cmplxmu as cm
from cmplxmu.window._internal import Options, own_and_shorted, solve_unchecked
from fem.femm_sketch import random_sketch


def errors(problem):
    """The worst in R and in X."""
    frequencies = np.append(0, problem.frequencies[0] * np.geomspace(1e-4, 1, 13))
    swept = own_and_shorted(solve_unchecked(problem.replace(frequencies=frequencies), Options()).impedance)
    chosen = [8, 13]
    alone = (problem.replace(frequencies=frequency) for frequency in frequencies[chosen])
    finer = own_and_shorted(
        np.concatenate([solve_unchecked(each, Options(refinement=2)).impedance for each in alone])
    )
    return [abs(part(swept[chosen]) / part(finer) - 1).max() for part in (np.real, np.imag)]


def main(count):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "model.fem"
        found = [errors(cm.Problem.load(random_sketch(seed, 1e7).save(path))) for seed in range(count)]
    for name, each in zip("RX", np.transpose(found), strict=True):
        print(f"{name}: median {np.median(each):.2%}, worst {each.max():.2%} (seed {each.argmax()})")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 100)
