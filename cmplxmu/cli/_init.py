"""`cmplxmu init`: a problem file to start from."""

from pathlib import Path
from typing import Annotated

import typer

from cmplxmu._errors import InputError
from cmplxmu._files import write_bytes
from cmplxmu.cli._output import print_text

_TEMPLATE = """\
# A gapped ETD 34 inductor with a litz winding. Change it to your design.
# x runs out from the axis and y along it. Lengths need a unit, and go in quotes.
format = 1
frequencies = "10 kHz..1 MHz"    # log spaced; or a list, such as ["100 kHz", "250 kHz"]
points = 11                      # in the range; leave it out with a list
conductor = "copper"             # or "aluminium", "silver"
temperature = 20                 # degrees Celsius

# For an air coil, leave out [core] and [core.shape], and add symmetry = "axisymmetric" above.
[core]
mu_r = 2200                      # or material = "N87"; see `cmplxmu list materials`
gaps = [{ leg = "centre", length = "1 mm", y = "0 mm" }]

# In place of this table, [core] can have shape = "ETD 34"; see `cmplxmu list shapes`.
[core.shape]                     # the letters of the datasheet's drawing, for one half
name = "ETD 34"
family = "etd"                   # or "e", "pq", "rm", "efd", "t" and more
A = "34.2 mm"                    # the overall width
B = "17.3 mm"                    # the height
C = "10.8 mm"                    # the depth
D = "12.1 mm"                    # the window's height in that half
E = "26.3 mm"                    # between the outer legs
F = "10.8 mm"                    # the centre leg's width

[[winding]]
name = "primary"
wire = "105x0.1 mm"              # or "0.5 mm", "AWG 24", "660/46", "5x3/30/40"
outer_diameter = "1.45 mm"       # from the datasheet; estimated if left out
turns = 28
layers = 2
# pitch = ["1.6 mm", "1.5 mm"]   # between layers, and within one; the default is the outer diameter
# packing = "hex"                # each layer lies in the grooves of the one before
clearance = "1.5 mm"             # from the centre leg to the wire
y = "0 mm"                       # the middle of the winding
# length_factor = 1.02           # the length that twisting adds
# current = { waveform = "triangle", frequency = "100 kHz", dc = "3 A", ripple = "2 A" }

# A second winding makes a transformer. Sections with the same name are in series.
# [[winding]]
# name = "secondary"
# wire = "0.8 mm"
# turns = 14
# pitch = "1.5 mm"
# clearance = "5.3 mm"
"""


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The file to write.")] = Path("problem.toml"),
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
) -> None:
    """Write a commented problem file to start from."""
    try:
        taken = file.is_symlink() or file.is_file()
    except OSError as error:
        raise InputError(f"cannot write {file}: {error.strerror}; give another name") from error
    if taken and not force:
        raise InputError(f"{file} exists; give another name, or add --force to replace it")
    write_bytes(file, _TEMPLATE.encode())
    argument = f'"{file}"' if " " in str(file) else file
    print_text(f"Wrote {file}. Edit it, then run: cmplxmu solve {argument}")
