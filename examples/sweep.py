"""Move an inductor's winding away from its air gap, and see the loss from the fringing field fall."""

from pathlib import Path

import cmplxmu as cm

with cm.ignoring_warnings("stand-in-core"):  # which says that the ETD core is solved as a round one
    inductor = cm.Problem.load(Path(__file__).with_name("inductor.toml"))

print("clearance   R_dc        R at 200 kHz")
for clearance in ("1 mm", "2 mm", "3 mm", "4 mm"):
    result = cm.solve(inductor.replace(frequencies="200 kHz", clearance=clearance))
    dc, ac = result.dc_resistance[0], result.resistance[0, 0, 0]
    print(f"{clearance}        {dc * 1e3:.1f} mohm   {ac * 1e3:.1f} mohm")
