"""Check what an installed cmplxmu wrote: check_main_job.py SWEEP.json EXPECTED.json LIBRARY.dat."""

import json
import sys
from pathlib import Path

import numpy as np
from scipy.interpolate import CubicSpline

import cmplxmu

package = Path(cmplxmu.__file__).parent
assert package.is_relative_to(sys.prefix), f"{package} is not the installed copy"
assert (package / "py.typed").is_file()

sweep_text, expected_text, library = (Path(name).read_text(encoding="latin-1") for name in sys.argv[1:])
sweep, expected = json.loads(sweep_text), json.loads(expected_text)
assert len(sweep["frequency_hz"]) == 200
for field, tolerance in {"resistance_ohm": 0.005, "inductance_h": 0.003}.items():
    found = CubicSpline(sweep["frequency_hz"], sweep[field])(expected["frequency_hz"])
    np.testing.assert_allclose(found, expected[field], rtol=tolerance, err_msg=field)
assert library.count("<BeginBlock>") == len(expected["frequency_hz"])
print("The sweep agrees with the strand-resolved result, and the library has a material for each frequency.")
