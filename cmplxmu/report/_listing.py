"""The names that a search has found, as JSON fields and as a table."""

import math
import re
from typing import Any

from cmplxmu._display import mm, si
from cmplxmu.problem import CoreMaterial, CoreShape
from cmplxmu.problem._internal import ROOM_CELSIUS, BobbinRecord, Listing, material_tables
from cmplxmu.report._core import shape_fields
from cmplxmu.report._tables import MISSING, Column, Table
from cmplxmu.wire import FlatWire, Wire
from cmplxmu.wire._internal import outer_size

_Entry = CoreShape | CoreMaterial | Wire | FlatWire | BobbinRecord


def _fields(name: str, entry: _Entry, maker: str) -> dict[str, Any]:
    if isinstance(entry, BobbinRecord):
        sizes = {"wall_m": entry.wall, "breadth_m": entry.breadth, "depth_m": entry.depth}
        return {"name": name, "shape": entry.shape.name, **sizes, "chambers": len(entry.chambers)}
    if isinstance(entry, CoreShape):
        return shape_fields(entry)
    if isinstance(entry, FlatWire):
        return {
            "name": name,
            "width_m": entry.width,
            "height_m": entry.height,
            "insulation_m": entry.insulation,
        }
    if isinstance(entry, Wire):
        sizes = {"strand_diameter_m": entry.diameter, "outer_diameter_m": entry.outer_diameter}
        return {"name": name, "strands": entry.strands, **sizes}
    tables = material_tables(entry)
    return {
        "name": name,
        "maker": maker,
        "initial_permeability": entry.mu_r,
        "saturation_t": tables.saturation_at(ROOM_CELSIUS),
        "loss_band_hz": tables.loss and tables.loss.band,
    }


def _cells(entry: _Entry, maker: str) -> dict[str, str]:
    if isinstance(entry, BobbinRecord):
        return {"Core": entry.shape.name, "Breadth": mm(entry.breadth), "Depth": mm(entry.depth)}
    if isinstance(entry, CoreShape):
        size = entry.dimensions
        window = (
            f"{mm(size['B'])} across"
            if entry.is_toroid
            else f"{mm(entry.window.width)} by {mm(entry.window.height)}"
        )
        return {"Family": entry.family, "Length": mm(size["A"]), "Window": window}
    if isinstance(entry, FlatWire):
        outside = " x ".join(mm(size).removesuffix(" mm") for size in outer_size(entry))
        return {"Strands": "1", "Strand": "flat", "Outside": f"{outside} mm"}
    if isinstance(entry, Wire):
        return {
            "Strands": str(entry.strands),
            "Strand": mm(entry.diameter),
            "Outside": mm(entry.outer_diameter),
        }
    tables = material_tables(entry)
    saturation = tables.saturation_at(ROOM_CELSIUS)
    lowest, highest = tables.loss.band if tables.loss else (math.nan, math.nan)
    band = "any frequency" if highest >= 1e10 else f"{si(lowest, 'Hz', 2)} to {si(highest, 'Hz', 2)}"
    return {
        "Maker": maker,
        "mu_i": f"{entry.mu_r:.0f}",
        "B_sat": si(saturation, "T", 2) if saturation else MISSING,
        "Loss data": band if tables.loss else MISSING,
    }


def _in_order(listing: Listing) -> list[str]:
    """With numbers by their value, so that E 8 comes before E 13."""

    def parts(name: str) -> list[str | float]:
        pieces = re.split(r"([0-9]+(?:\.[0-9]+)?)", name.lower())
        return [float(piece) if index % 2 else piece for index, piece in enumerate(pieces)]

    return sorted(listing.entries, key=parts)


def listing_fields(listing: Listing) -> dict[str, object]:
    """Of `cmplxmu list --json`."""
    found = [_fields(name, listing.entries[name], listing.makers[name]) for name in _in_order(listing)]
    return {listing.kind: found, "unusable": listing.unusable, "nearest": listing.nearest}


def listing_table(listing: Listing) -> Table:
    """One row for each name."""
    names = _in_order(listing)
    rows = [_cells(listing.entries[name], listing.makers[name]) for name in names]
    columns = [Column("Name", names, left=True)]
    columns += [
        Column(key, [row[key] for row in rows], left=key in ("Family", "Maker", "Core"))
        for key in (rows[0] if rows else ())
    ]
    notes = [f"The nearest names are {', '.join(listing.nearest)}."] if listing.nearest else []
    if listing.unusable:
        notes.append(
            f"{len(listing.unusable):,} more, such as {listing.unusable[0]}, are faulty or of a kind that "
            "cannot be solved."
        )
    return Table(f"Matching {listing.kind}: {len(names):,}", columns, notes)
