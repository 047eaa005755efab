"""Move an inductor's winding away from its air gap, and see the loss from the fringing field fall."""

from dataclasses import replace
from pathlib import Path

import cmplxmu as cm

inductor = cm.Problem.load(Path(__file__).with_name("inductor.toml"))
(coil,) = inductor.windings

print("clearance   R_dc        R at 200 kHz")
for clearance in (1e-3, 2e-3, 3e-3, 4e-3):
    result = cm.solve(replace(inductor, frequencies=(200e3,), windings=(replace(coil, x=clearance),)))
    dc, ac = result.dc_resistance[0], result.resistance[0, 0, 0]
    print(f"{clearance * 1e3:.0f} mm        {dc * 1e3:.1f} mohm   {ac * 1e3:.1f} mohm")
