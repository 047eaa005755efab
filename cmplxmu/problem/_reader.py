"""Reading a problem file. docs/problem-file.md describes every key."""

import contextlib
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from cmplxmu._errors import InputError
from cmplxmu._limits import (
    CONDUCTIVITY_S_PER_M,
    LENGTH_M,
    MAX_FREQUENCIES,
    MAX_GAPS,
    MAX_PROBLEM_BYTES,
    MAX_TURNS,
)
from cmplxmu._quantity import is_range, log_range, parse_frequencies, parse_frequency
from cmplxmu._text import quoted, read_text
from cmplxmu.material._material import PACKINGS
from cmplxmu.problem import _values as values
from cmplxmu.problem._core import LEGS, Core, Gap, Window
from cmplxmu.problem._geometry import CoreRegion, Geometry
from cmplxmu.problem._layout import labels
from cmplxmu.problem._problem import SYMMETRIES, Problem
from cmplxmu.problem._table import Converter, Faults, Table, TooManyFaults
from cmplxmu.problem._toml import parse_toml
from cmplxmu.problem._winding import Winding
from cmplxmu.wire import Conductor, Wire

FORMAT = 1

_TOP = (
    "format",
    "symmetry",
    "depth",
    "frequencies",
    "points",
    "conductivity",
    "conductor",
    "temperature",
    "boundary_radius",
    "window",
    "core",
    "geometry",
    "winding",
)
_HOMES = dict.fromkeys(_TOP, "at the top of the file, above the first [table]")
_MATERIAL: dict[str, Converter] = {
    "mu_r": values.quantity("", (1, 1e9)),
    "loss_angle": values.quantity("deg", (0, 80)),
}
_LEGS = dict.fromkeys(("centre_leg", "outer_leg", "yoke"), values.size)
_GAP: dict[str, Converter] = {"leg": values.choice(LEGS), "length": values.size, "y": values.position}
_WIRE = {"outer_diameter": values.size, "serving": values.quantity("m", (0, LENGTH_M[1]))}
_WINDING: dict[str, Converter] = {
    "name": values.name,
    "turns": values.count(MAX_TURNS),
    "layers": values.count(MAX_TURNS),
    "pitch": values.pitch,
    "packing": values.choice(PACKINGS),
    "x": values.position,
    "y": values.position,
    "group": values.name,
    "reverse": values.flag,
    "length_factor": values.quantity("", (1, 2)),
}


def _frequencies(top: Table) -> list[float]:
    points = top.get("points", values.count(MAX_FREQUENCIES))
    entries = values.listed(top.raw.get("frequencies", []))
    if "points" in top.raw and entries and not any(is_range(e) or isinstance(e, dict) for e in entries):
        top.fault(
            'it counts the points of a range; leave it out, or give one such as "1 kHz..2 MHz"', "points"
        )
    found: list[float] = []
    for index, entry in enumerate(entries):
        keys: tuple[str | int, ...] = ("frequencies", index)[: 1 + isinstance(top.raw["frequencies"], list)]
        if isinstance(entry, dict):
            found += _frequency_table(Table(entry, keys, top.faults, top), points)
        else:
            found += top.attempt(lambda text: parse_frequencies(text, points), entry, *keys) or ()
        if max(len(found), len(entries)) > MAX_FREQUENCIES:
            top.fault(f"there are too many; give at most {MAX_FREQUENCIES:,}", "frequencies")
            return []
    if top.raw.get("frequencies") == []:
        top.fault('the list is empty; give at least one, such as "100 kHz"', "frequencies")
    return found


def _frequency_table(table: Table, points: int | None) -> tuple[float, ...]:
    first, last = ("from", "to") if "from" in table or "to" in table else ("start", "stop")
    table.allow(("range", "points") if "range" in table else (first, last, "points"))
    points = table.get("points", values.count(MAX_FREQUENCIES)) or points
    if "range" in table:
        return table.get("range", lambda text: parse_frequencies(text, points)) or ()
    table.require(**{first: '"1 kHz"', last: '"2 MHz"'})
    return (
        table.build(log_range, table.get(first, parse_frequency), table.get(last, parse_frequency), points)
        or ()
    )


def _conductor(top: Table) -> Conductor | None:
    if "conductivity" in top.raw:
        if "conductor" in top.raw or "temperature" in top.raw:
            top.fault("give either conductivity, or conductor and temperature", "conductivity")
        return top.get("conductivity", lambda v: Conductor(values.quantity("S/m", CONDUCTIVITY_S_PER_M)(v)))
    metal = top.get("conductor", lambda v: Conductor.named(values.text(v)) and v) or "copper"
    warm = top.get("temperature", lambda v: Conductor.named(metal, values.quantity("C")(v)))
    return warm or Conductor.named(metal)


def _window(table: Table) -> Window | None:
    table.allow(("width", "height"), _HOMES)
    table.require(width='"7.5 mm"', height='"24 mm"')
    return table.build(Window, **table.values({"width": values.size, "height": values.size}))


def _gap(table: Table) -> Gap | None:
    table.allow(_GAP, _HOMES)
    table.require(leg='"centre"', length='"1 mm"')
    return table.build(Gap, **table.values(_GAP))


def _core(table: Table) -> Core | None:
    table.allow((*_LEGS, *_MATERIAL, "gaps"), _HOMES)
    table.require(mu_r="2000", centre_leg='"5 mm"', outer_leg='"2 mm"', yoke='"4 mm"')
    gaps = [_gap(gap) for gap in table.tables("gaps", MAX_GAPS)]
    return table.build(Core, gaps=gaps, **table.values(_LEGS | _MATERIAL))


def _region(table: Table) -> CoreRegion | None:
    table.allow(("group", *_MATERIAL), _HOMES)
    table.require(group='"core"', mu_r="2000")
    return table.build(CoreRegion, **table.values({"group": values.name, **_MATERIAL}))


def _geometry(table: Table, folder: Path) -> Geometry | None:
    keys: dict[str, Converter] = {
        "file": values.path(folder),
        "unit": values.length_unit,
        "air": values.names,
        "boundary": values.names,
    }
    table.allow((*keys, "core"), _HOMES)
    table.require(file='"slot.geo"', unit='"mm"')
    cores = [_region(region) for region in table.tables("core", MAX_GAPS)]
    return table.build(Geometry, cores=cores, **table.values(keys))


def _centres(table: Table) -> list[tuple[float, float] | None] | None:
    if "centres" not in table.raw:
        return None
    centres = values.listed(table.raw["centres"])
    if not 1 <= len(centres) <= MAX_TURNS:
        table.fault(f"there are {len(centres):,}; give from 1 to {MAX_TURNS:,}", "centres")
        return None
    return [table.attempt(values.point, centre, "centres", index) for index, centre in enumerate(centres)]


def _winding(table: Table) -> Winding | None:
    table.allow(("wire", *_WIRE, *_WINDING, "centres"), _HOMES)
    table.require(wire='"105x0.1 mm"', **({} if "centres" in table else {"turns": "20"}))
    sizes = table.values(_WIRE)
    wire = table.get("wire", lambda text: Wire.parse(text, **sizes))
    return table.build(Winding, wire=wire, centres=_centres(table), **table.values(_WINDING))


def _check_format(value: object) -> int:
    number = values.count(10**9)(value)
    if number > FORMAT:
        raise InputError(
            f"the file has format {quoted(value)} and this version reads up to {FORMAT}; upgrade cmplxmu"
        )
    return number


def _place(fault: str, top: Table, sections: list[tuple[Table, Winding]]) -> tuple[str | int, ...]:
    """Where in the file a fault of the whole problem lies."""
    subject = fault.split(" ")[0]
    if subject in top.raw and subject != "winding":
        return (subject,)
    named = [
        (fault.find(text), table.path)
        for text, (table, _) in zip(labels([s for _, s in sections]), sections, strict=True)
        if text in fault
    ]
    return max(named)[1] if named else ("core", "gaps") if " gap of " in fault else ()


def _problem(top: Table, folder: Path) -> Problem | None:
    if "format" in top and top.get("format", _check_format) is None:
        return None
    top.allow(_TOP)
    top.require(symmetry='"axisymmetric"', frequencies='["100 kHz"]')
    if "winding" not in top or top.raw.get("winding") == []:
        top.fault("there is no winding; add a [[winding]] table with its wire and turns")
    parts = top.values(
        {"symmetry": values.choice(SYMMETRIES), "depth": values.size, "boundary_radius": values.size}
    )
    readers = {"window": _window, "core": _core, "geometry": lambda table: _geometry(table, folder)}
    for key, read in readers.items():
        table = top.table(key)
        parts[key] = None if table is None else read(table)
    frequencies, conductor = _frequencies(top), _conductor(top)
    sections = [
        (table, section) for table in top.tables("winding", MAX_TURNS) if (section := _winding(table))
    ]
    if (
        not sections
        or "symmetry" not in parts
        or any(key in top and parts.get(key) is None for key in ("depth", *readers))
    ):
        return None
    # The sound parts are put together even after a fault, so that the same message says whether they fit.
    try:
        return Problem(
            frequencies=tuple(frequencies) or (0.0,),
            conductor=conductor or Conductor(),
            windings=tuple(section for _, section in sections),
            **parts,
        )
    except InputError as error:
        for fault in str(error).splitlines():
            top.fault(fault, *_place(fault, top, sections))
        return None


def _build(document: Mapping[str, Any], folder: Path, faults: Faults) -> Problem:
    problem = None
    with contextlib.suppress(TooManyFaults):
        problem = _problem(Table(document, (), faults), folder)
    faults.raise_any()
    if problem is None:
        raise InputError("the problem holds a value that is not text or a number; remove it")
    return problem


def _parse(path: str | os.PathLike[str]) -> tuple[dict[str, Any], Faults]:
    text = read_text(path, MAX_PROBLEM_BYTES)
    try:
        parsed = parse_toml(text)
    except InputError as error:
        raise InputError(f"cannot read {os.fspath(path)}: {error}") from None
    faults = Faults(os.fspath(path), parsed.lines, [(line, (), fault) for line, fault in parsed.faults])
    if parsed.document is None:
        faults.raise_any()
    return parsed.document or {}, faults


def read_document(path: str | os.PathLike[str]) -> dict[str, Any]:
    """A problem file's tables, with keys in standard spelling and `winding` and `core.gaps` as lists."""
    document, faults = _parse(path)
    faults.raise_any()
    for table, key in (
        (document, "winding"),
        (document.get("core"), "gaps"),
        (document.get("geometry"), "core"),
    ):
        if isinstance(table, dict) and key in table:
            table[key] = values.listed(table[key])
    return document


def build_problem(document: Mapping[str, Any], folder: str | os.PathLike[str]) -> Problem:
    """The problem that a document describes. The files that it names count from `folder`."""
    return _build(document, Path(folder), Faults())


def load_problem(path: str | os.PathLike[str]) -> Problem:
    """The problem in a file. All its faults come in one error, each with its line and key."""
    document, faults = _parse(path)
    return _build(document, Path(path).absolute().parent, faults)
