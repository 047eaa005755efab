"""What a report says of a problem that is a FEMM model."""

from collections import Counter

from cmplxmu._display import mm, si
from cmplxmu._formats.femm import NONE, BlockMaterial, Build
from cmplxmu.problem._internal import FemmGeometry, curve_permeability, is_open_space, strands_of
from cmplxmu.report._tables import MISSING, Column, Table


def _material_text(material: BlockMaterial) -> str:
    parts = []
    if material.is_wire:
        count, size = strands_of(material)
        kind = material.build.name.lower().replace("_", " ")
        parts.append(f"{kind}, {f'{count} x ' * (count > 1)}{mm(size)}")
    elif material.curve:
        parts.append(f"B-H curve at its initial mu_r = {curve_permeability(material):.4g}")
    else:
        parts.append(f"mu_r = {' by '.join(dict.fromkeys(f'{mu:.4g}' for mu in material.mu))}")
    lags = (material.curve_lag,) if material.curve else material.lags
    if any(lags) and not material.is_wire:
        parts.append(f"loss angle {' by '.join(dict.fromkeys(f'{lag:g}' for lag in lags))} deg")
    if material.conductivity:
        parts.append(si(material.conductivity, "S/m"))
    if material.sheet and not material.is_wire:
        parts.append(f"sheets of {mm(material.sheet)}, fill {material.stacking:g}")
    return ", ".join(parts)


def model_rows(geometry: FemmGeometry) -> dict[str, str]:
    """For the table of the component as a whole."""
    model = geometry.model
    used = sorted({curve.boundary for curve in model.curves} - {NONE})
    boundaries = [model.boundaries[index] for index in used]
    conditions = [f"{each.name} ({each.condition.name.lower().replace('_', ' ')})" for each in boundaries]
    if any(is_open_space(model, label) for label in model.labels):
        conditions.append("open space")
    rows = {"FEMM model": geometry.file.name, "Boundaries": ", ".join(conditions) or "none"}
    for circuit in (model.circuits[index] for index in geometry.circuits):
        kind = "series" if circuit.is_series else "parallel"
        rows[f"Circuit {circuit.name}"] = f"{kind}, {si(abs(circuit.current), 'A')} peak"
    return rows


def regions_table(geometry: FemmGeometry) -> Table:
    """Each kind of region, but for those that stand for open space."""
    model = geometry.model
    labels = (label for label in model.labels if not is_open_space(model, label))
    kinds = Counter((label.material, label.circuit, label.turns) for label in labels)
    materials = [model.materials[material] for material, _, _ in kinds]
    circuits = [MISSING if circuit == NONE else model.circuits[circuit].name for _, circuit, _ in kinds]
    return Table(
        "Regions",
        [
            Column("Material", [material.name for material in materials], left=True),
            Column("Properties", [*map(_material_text, materials)], left=True),
            Column("Circuit", circuits, left=True),
            Column("Turns", [MISSING if circuit == NONE else str(turns) for _, circuit, turns in kinds]),
            Column("Regions", [*map(str, kinds.values())]),
        ],
    )


def model_wire_fields(geometry: FemmGeometry) -> list[dict[str, object]]:
    """The `wires` of `cmplxmu solve --json`: one for each region of a wire material in a circuit."""
    model = geometry.model
    fields: list[dict[str, object]] = []
    for label in model.labels:
        material = model.materials[label.material]
        if label.circuit == NONE or not material.is_wire:
            continue
        count, size = strands_of(material)
        is_square = material.build == Build.SQUARE_WIRE
        fields.append(
            {
                "winding": model.circuits[label.circuit].name,
                "strands": count,
                "strand_diameter_m": None if is_square else size,
                **({"width_m": size, "height_m": size, "insulation_m": None} if is_square else {}),
                "outer_diameter_m": None,
                "serving_m": 0.0,
                "twist": None if is_square else "ideal",
                "length_factor": 1.0,
                "parallel": 1,
                "branch": None,
            }
        )
    return fields
