"""Small problems, and readers of FEMM's files that share no code with the package."""

import cmath
import math
import re
import shutil
import warnings

import pytest

import cmplxmu as cm
from cmplxmu.export import write

MM, MU0 = 1e-3, 4e-7 * math.pi
LITZ = cm.Material(cm.Wire(0.1 * MM, 40, 0.9 * MM), pitch=1 * MM)
SOLID = cm.Material(cm.Wire(0.8 * MM), pitch=1.3 * MM, pitch_y=0.9 * MM)


def needs(program):
    return pytest.mark.skipif(shutil.which(program) is None, reason=f"{program} is not on the PATH")


def transformer(names=("primary", "secondary"), frequencies=(2e5,), **core):
    wires = (cm.Wire(0.5 * MM, outer_diameter=0.55 * MM), cm.Wire(0.12 * MM, 30, 0.95 * MM))
    return cm.Problem(
        symmetry="axisymmetric",
        frequencies=frequencies,
        window=cm.Window(5 * MM, 8 * MM),
        core=cm.Core(centre_leg=4 * MM, outer_leg=2 * MM, yoke=3 * MM, **{"mu_r": 2000, **core}),
        windings=[
            cm.Winding(name=names[0], wire=wires[0], turns=12, x=0.4 * MM),
            cm.Winding(name=names[1], wire=wires[1], turns=6, x=3.5 * MM),
        ],
    )


def quietly(function, *arguments, **options):
    """For tests of something other than the warnings on accuracy."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", cm.CmplxmuWarning)
        return function(*arguments, **options)


def exported(folder, source, format, frequencies=None, **options):
    """The path of a new export."""
    return quietly(write, source, folder / f"out.{format}", format, frequencies, **options).paths[0]


def records(text, kind="Block"):
    """Each <BeginKind> of a FEMM file, as a dict of numbers and names."""
    return [
        {
            key: value[1:-1] if value.startswith('"') else float(value)
            for key, value in re.findall(r"<(\w+)> = (.*?)\s*$", body, re.MULTILINE)
        }
        for body in re.findall(rf"<Begin{kind}>(.*?)<End{kind}>", text, re.DOTALL)
    ]


def table(text, key):
    """The rows of numbers under a .fem file's [key]."""
    count, rest = re.search(rf"\[{key}\] = (\d+)\s*?\n(.*)", text, re.DOTALL).groups()
    return [list(map(float, line.split())) for line in rest.splitlines()[: int(count)]]


def permeability(record, axis):
    return cmath.rect(record[f"Mu_{axis}"], -math.radians(record[f"Phi_h{axis}"]))


def slab_impedance(record, frequency, turns):
    """1 m of a slot 10 mm high in ideal core, with air at x = 0..1 mm and the material at 1..5 mm."""
    inductance = MU0 * turns**2 / (10 * MM) * (1 * MM + permeability(record, "y") * 4 * MM / 3)
    return turns**2 / (record["Sigma"] * 1e6 * 40 * MM**2) + 2j * math.pi * frequency * inductance


def slab_script(frequency, turns, material, name):
    """Lua that solves that slab, where `material` adds the material `name`. A bare edge is ideal core."""
    return f"""
newdocument(0) mi_probdef({frequency}, "millimeters", "planar", 1e-8, 1000, 30)
mi_addmaterial("air", 1, 1) mi_addboundprop("zero") mi_addcircprop("coil", 1, 1)
{material}
for k, x in {{0, 1, 5}} do mi_addnode(x, 0) mi_addnode(x, 10) mi_addsegment(x, 0, x, 10) end
mi_addsegment(0, 0, 5, 0) mi_addsegment(0, 10, 5, 10)
mi_selectsegment(0, 5) mi_setsegmentprop("zero", 0, 1, 0, 0) mi_clearselected()
mi_addblocklabel(0.5, 5) mi_selectlabel(0.5, 5) mi_setblockprop("air", 0, 0.3) mi_clearselected()
mi_addblocklabel(3, 5) mi_selectlabel(3, 5) mi_setblockprop("{name}", 0, 0.12, "coil", 0, 0, {turns})
mi_saveas("slab.fem") mi_analyze(1) mi_loadsolution()
amperes, volts = mo_getcircuitproperties("coil")
print(format("volts %.12g %.12g", re(volts), im(volts)))
"""
