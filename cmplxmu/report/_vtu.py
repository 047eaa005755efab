"""A field as a file for ParaView."""

import os
from typing import TYPE_CHECKING

import numpy as np

from cmplxmu._arrays import Complexes, Reals
from cmplxmu._files import replacing
from cmplxmu.report._figures import check_output

if TYPE_CHECKING:
    from cmplxmu.window import Field

FIELD_SUFFIXES = (".vtu",)


def write_fields(path: str | os.PathLike[str], field: "Field") -> None:
    """Write a field from `Result.field` as a .vtu file, in SI units, with peak phasors in two parts each.

    >>> coil = cm.Winding(name="coil", wire="0.8 mm", turns=10, pitch="0.9 mm", clearance="10 mm")
    >>> problem = cm.Problem(symmetry="axisymmetric", frequencies=["10 kHz", "1 MHz"], windings=coil)
    >>> cm.report.write_fields("coil.vtu", cm.solve(problem).field(1, {"coil": 1.0}))
    """
    check_output(path, FIELD_SUFFIXES)
    import meshio

    flux_density = np.pad(field.flux_density, ((0, 0), (0, 1)))
    cell_data = {
        **_parts("B", flux_density),
        "B_magnitude": np.linalg.norm(flux_density, axis=1),
        **_parts("J", field.current_density),
        "J_magnitude": abs(field.current_density),
        "loss_density": field.loss_density,
        "region": field.region.astype(np.int32),
    }
    mesh = meshio.Mesh(
        np.pad(field.points, ((0, 0), (0, 1))),
        [("triangle", field.triangles.astype(np.int32))],
        point_data=_parts("A", field.potential) | _parts("flux_function", field.flux_function),
        cell_data={name: [values] for name, values in cell_data.items()},
    )
    with replacing(path) as temporary:
        mesh.write(temporary, file_format="vtu")


def _parts(name: str, phasors: Complexes) -> dict[str, Reals]:
    return {f"{name}_real": phasors.real.copy(), f"{name}_imag": phasors.imag.copy()}
