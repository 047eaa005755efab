"""Outer diameters that a user leaves out, in metres. fem/fit_catalogue.py fits them to the MAS catalogue."""

import math

# The enamelled diameter is k d^b in mm, within 3.5% for d from 0.02 to 0.5 mm.
_ENAMELS = {
    "grade 1": (1.0529, 0.9716),
    "grade 2": (1.0689, 0.9438),
    "grade 3": (1.0946, 0.9248),
    "single build": (1.0607, 0.9828),
    "heavy build": (1.0937, 0.9577),
    "triple build": (1.1211, 0.9379),
}
DEFAULT_ENAMEL = "grade 1"
SERVING_LAYER = 0.02e-3  # on each side
_NEMA_PACKING = 1.155  # the makers' rule


def _enamelled_diameter(diameter: float, enamel: str = DEFAULT_ENAMEL) -> float:
    """The diameter over an IEC grade or a NEMA build of enamel."""
    factor, power = _ENAMELS[enamel]
    # Past the fit's range its power law would thin the enamel to nothing, so the build goes as a root.
    fitted = min(diameter, 0.5e-3)
    build = 1e-3 * factor * math.pow(fitted * 1e3, power) - fitted
    return diameter + build * math.sqrt(diameter / fitted)


def estimate_bare_diameter(diameter: float, strands: int, enamel: str = DEFAULT_ENAMEL) -> float:
    """The diameter of an enamelled wire or an unserved bundle."""
    if strands == 1:
        return _enamelled_diameter(diameter, enamel)
    iec_packing = 1.25 + 0.03 * min(max((strands - 12) / 13, 0.0), 1.0)
    packing = iec_packing if enamel.startswith("grade") else _NEMA_PACKING
    return max(packing * math.sqrt(strands), 2.0) * _enamelled_diameter(diameter, enamel)
