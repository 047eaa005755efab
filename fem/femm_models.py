"""Set our R and X beside xfemm's, for every .fem file in a folder: python -m fem.femm_models FOLDER

The physics is made the same. A B-H curve becomes its initial slope, arcs get chords of 1 degree or less, and
we use FEMM's own wire model; the last column is what our wire model then changes in R. xfemm's elements are
of first order, so its result is extrapolated from two meshes, one twice as fine as the other. Where
the finer one could not resolve the skin within `--edges`, both programs solve at a lower frequency.
With `--copies`, the copy that `cmplxmu export` writes is solved in xfemm too, and set beside our own result.
"""

import argparse
import dataclasses
import math
import re
import tempfile
import warnings
from pathlib import Path

import numpy as np

import cmplxmu as cm
from cmplxmu._formats.femm import NONE
from cmplxmu.problem._internal import curve_permeability
from cmplxmu.window._femm.mesh import make_plan
from cmplxmu.window._femm.regions import fill_regions
from cmplxmu.window._internal import Options
from fem import femm_run

_ELEMENTS_IN_REGION = 1500  # on the coarser mesh
_SKINS_PER_EDGE = 0.6


def with_femm_wires(problem):
    """The problem with FEMM's model of wire."""
    return problem.replace(geometry=dataclasses.replace(problem.geometry, has_femm_wires=True))


def _regions(problem):
    plan = make_plan(problem.geometry.model)
    frequencies = np.array(problem.frequencies)
    return plan, fill_regions(with_femm_wires(problem).geometry, plan, frequencies, Options())


def _with_column(line, column, value):
    words = line.split()
    words[column] = repr(float(value))
    return "\t".join(words) + "\n"


def _linear(lines, material):
    """Write a material's initial slope in place of its curve."""
    own = slice(material.lines.start, material.lines.stop)
    text = re.sub(r"(?is)<BHPoints>.*<EndBlock>", "<BHPoints> = 0\n<EndBlock>", "".join(lines[own]))
    text = re.sub(r"(?i)(<Mu_[xy]>).*", rf"\1 = {curve_permeability(material)!r}", text)
    if not material.sheet and material.stacking < 1:  # or FEMM would pass over the fill factor
        text = re.sub(r"(?i)(<d_lam>).*", r"\1 = 1e-9", text)
    lines[own] = [text] + [""] * (len(material.lines) - 1)


def meshed_text(problem, fineness):
    """The model at the problem's frequency, linear, and with mesh sizes that are divided by `fineness`."""
    model = problem.geometry.model
    frequency = problem.frequencies[0]
    plan, regions = _regions(problem)
    lines = [re.sub(r"(?i)(\[Frequency\]).*", rf"\1 = {frequency!r}", line) for line in model.lines]
    for material in model.materials:
        if material.curve:
            _linear(lines, material)
    sizes = {}
    for index, region in regions.items():
        shape = region.shape
        count = _ELEMENTS_IN_REGION * (1 if len(regions) < 30 or region.label.circuit == NONE else 0.05)
        size = math.sqrt(shape.area / count)
        lines[region.label.line] = _with_column(lines[region.label.line], 3, size / fineness / model.unit)
        on_edge = shape.perimeter / 400 if region.is_core else size
        sizes[index] = min(size, on_edge, _SKINS_PER_EDGE * region.skin_depth(frequency))
    curves = plan.pieces.curves
    for origin, sides, length, angle in zip(
        curves.origins, plan.sides, curves.lengths, curves.angles, strict=True
    ):
        curve = model.curves[origin]
        size = min(sizes.get(side, math.inf) for side in sides)
        step = min(math.degrees(angle * size / length), 2.0) if angle else size / model.unit
        lines[curve.line] = _with_column(lines[curve.line], 3 if angle else 2, step / fineness)
    return "".join(lines)


def _edges_in_skin(problem):
    regions = _regions(problem)[1].values()
    return sum(
        2 * r.shape.perimeter / (_SKINS_PER_EDGE * r.skin_depth(problem.frequencies[0])) for r in regions
    )


def _lua(name):
    return '"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"'


def xfemm_impedances(problem, folder, fineness=1.0):
    """(W, W). At 0 Hz the imaginary part is the inductance."""
    model = Path(folder) / "model.fem"
    geometry = problem.geometry
    model.write_bytes(meshed_text(problem, fineness).encode(geometry.model.encoding))
    part = "volts" if problem.frequencies[0] else "(volts + I * flux)"
    script = ['open("model.fem")']
    for driven in problem.winding_names:
        script += [
            f"mi_modifycircprop({_lua(c.name)}, 1, {int(c.name == driven)})" for c in geometry.model.circuits
        ]
        script += ["mi_analyze(1)", "mi_loadsolution()"]
        for name in problem.winding_names:
            script.append(f"amperes, volts, flux = mo_getcircuitproperties({_lua(name)})")
            script.append(f'print(format("volts %.15g %.15g", re({part}), im({part})))')
    model.with_suffix(".lua").write_bytes("\n".join(script).encode(geometry.model.encoding))
    output = femm_run.run_script(model.with_suffix(".lua"))[0]
    volts = [complex(float(real), float(imag)) for real, imag in re.findall(r"volts (\S+) (\S+)", output)]
    return np.reshape(volts, (len(problem.winding_names), -1))


def converged_impedances(problem, folder, fineness=1.0):
    """Extrapolated from two meshes, for an error that goes as the square of their size; and the finer's."""
    coarse, fine = (xfemm_impedances(problem, folder, each * fineness) for each in (1, 2))
    return (4 * fine - coarse) / 3, fine


def our_impedances(problem):
    """As `xfemm_impedances`."""
    with warnings.catch_warnings(action="ignore", category=cm.CmplxmuWarning):
        result = cm.solve(problem)
    return result.impedance[0] if problem.frequencies[0] else result.resistance[0] + 1j * result.inductance[0]


def _percent(ours, theirs):
    return f"{ours / theirs - 1:+7.2%}" if theirs else "      -"


def _differences(ours, theirs):
    return f"{_percent(ours.real, theirs.real)} {_percent(ours.imag, theirs.imag)}"


def _compare(path, arguments, folder):
    problem = cm.Problem.load(path)
    while _edges_in_skin(problem) > arguments.edges:
        problem = problem.replace(frequencies=problem.frequencies[0] / 10)
    same = our_impedances(with_femm_wires(problem))
    ours = our_impedances(problem)
    converged, fine = converged_impedances(problem, folder, arguments.fineness)
    of_copy = None
    if arguments.copies and (same != ours).any():
        with warnings.catch_warnings(action="ignore", category=cm.CmplxmuWarning):
            cm.export.write(problem, Path(folder) / "copy.fem", "femm-model")
        copy = cm.Problem.load(Path(folder) / "copy.fem")
        of_copy = converged_impedances(copy, folder, arguments.fineness)[0]
    for i, name in enumerate(problem.winding_names):
        columns = [
            f"{path.name[-26:]:26} {name[:10]:10} {problem.frequencies[0]:7.0e}",
            f"{converged[i, i].real:10.4g} {converged[i, i].imag:10.4g}",
            _differences(same[i, i], converged[i, i]),
            _differences(same[i, i], fine[i, i]),
            _percent(ours[i, i].real, same[i, i].real),
            "" if of_copy is None else _differences(of_copy[i, i], ours[i, i]),
        ]
        print(" | ".join(columns), flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("paths", nargs="+", type=Path, help="folders of models, or models")
    parser.add_argument("--edges", type=int, default=20_000, help="on the surface of solid metal, at most")
    parser.add_argument("--fineness", type=float, default=1.0, help="divides the size of xfemm's elements")
    parser.add_argument("--copies", action="store_true", help="check the copy with our materials too")
    arguments = parser.parse_args()
    print("model, circuit, Hz | xfemm's R, X | we differ by | from the finer mesh | our wire | the copy")
    for given in arguments.paths:
        for path in sorted(given.glob("*.[fF][eE][mM]")) if given.is_dir() else [given]:
            with tempfile.TemporaryDirectory() as folder:
                try:
                    _compare(path, arguments, folder)
                except cm.InputError as error:
                    print(f"{path.name[-26:]:26} refused: {error.diagnostics[0].text}", flush=True)
                except RuntimeError:
                    print(f"{path.name[-26:]:26} xfemm fails on it", flush=True)


if __name__ == "__main__":
    main()
