"""Reading a problem file. docs/problem-file.md describes every key."""

import contextlib
import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from cmplxmu._errors import InputError, warn
from cmplxmu._limits import CONDUCTIVITY_S_PER_M, MAX_CATALOGUES, MAX_PROBLEM_BYTES, MAX_SECTIONS
from cmplxmu._text import quoted, read_text, remembering
from cmplxmu.problem import _values as values
from cmplxmu.problem._catalogue import CoreCatalogue
from cmplxmu.problem._layout import labels
from cmplxmu.problem._problem import SYMMETRIES, Problem
from cmplxmu.problem._read_core import read_core, read_geometry, read_shape, read_shaped_core, read_window
from cmplxmu.problem._read_current import read_current
from cmplxmu.problem._read_frequencies import read_frequencies
from cmplxmu.problem._read_winding import read_winding
from cmplxmu.problem._table import TOP_KEYS, Faults, Table, TooManyFaults
from cmplxmu.problem._toml import KeyPath, parse_toml
from cmplxmu.problem._winding import Winding
from cmplxmu.wire import Conductor, WireCatalogue

_FORMAT = 1


def _check_format(value: object) -> int:
    number = values.count(10**9)(value)
    if number > _FORMAT:
        raise InputError(
            f"the file has format {quoted(value)} and this version reads up to {_FORMAT}; upgrade cmplxmu"
        )
    return number


def _conductor(top: Table) -> Conductor | None:
    if "conductivity" in top.raw:
        if "conductor" in top.raw or "temperature" in top.raw:
            top.fault("give either conductivity, or conductor and temperature", "conductivity")
        return top.get("conductivity", lambda v: Conductor(values.quantity("S/m", CONDUCTIVITY_S_PER_M)(v)))
    metal = top.get("conductor", lambda v: Conductor.named(values.text(v)) and v) or "copper"
    warm = top.get("temperature", lambda v: Conductor.named(metal, values.quantity("C")(v)))
    return warm or Conductor.named(metal)


@remembering
def _load_catalogues(paths: tuple[Path, ...]) -> tuple[WireCatalogue, CoreCatalogue]:
    return WireCatalogue.load(*paths), CoreCatalogue.load(*paths)


def _catalogues(top: Table, folder: Path) -> tuple[WireCatalogue, CoreCatalogue] | None:
    def load(given: object) -> tuple[WireCatalogue, CoreCatalogue]:
        paths = tuple(dict.fromkeys(map(values.path(folder), values.listed(given))))
        if len(paths) > MAX_CATALOGUES:
            raise InputError(f"there are {len(paths):,}; give at most {MAX_CATALOGUES}")
        return _load_catalogues(paths)

    catalogues = top.attempt(load, top.raw.get("catalogues", []), "catalogues")
    if catalogues and (faults := list(dict.fromkeys(catalogues[0].faults + catalogues[1].faults))):
        more = f"; and {len(faults) - 3:,} more" if len(faults) > 3 else ""
        warn(f"faulty catalogue records are left out: {'; '.join(faults[:3])}{more}")
    return catalogues


def _surroundings(top: Table, folder: Path, shapes: CoreCatalogue) -> tuple[dict[str, Any], float]:
    """The problem's symmetry, core and so on, and how far out a shape has moved its centre leg's surface."""
    parts = top.values(
        {"symmetry": values.choice(SYMMETRIES), "depth": values.size, "boundary_radius": values.size}
    )
    window, core, geometry = (top.table(key) for key in ("window", "core", "geometry"))
    parts["window"] = window and read_window(window)
    parts["geometry"] = geometry and read_geometry(geometry, folder)
    if core is None or "shape" not in core.raw:
        top.require(symmetry='"axisymmetric"')
        return parts | {"core": core and read_core(core)}, 0.0
    if window is not None:
        window.fault("core.shape gives the window; leave out one of the two")
    planar = parts.setdefault("symmetry", "axisymmetric") == "planar"
    shape = read_shape(core, shapes)
    parts["core"] = read_shaped_core(core, shape, planar, parts.get("depth"))
    if shape is None or parts["core"] is None:
        return parts | {"core": None}, 0.0
    return parts | {"window": shape.window}, parts["core"].centre_leg - shape.dimensions["F"] / 2


def _moved(section: Winding, shift: float) -> Winding:
    if section.centres is None or abs(shift) < 1e-12:
        return section
    return replace(section, centres=tuple((x + shift, y) for x, y in section.centres))


def _place(fault: str, top: Table, sections: Mapping[str, KeyPath]) -> KeyPath:
    """Where in the file a fault of the whole problem lies; `sections` holds the places of their labels."""
    subject = "frequencies" if fault.startswith("a frequency") else fault.split(" ")[0]
    if subject in top.raw and subject != "winding":
        return (subject,)
    named = [(fault.rfind(label), place) for label, place in sections.items() if label in fault]
    return max(named)[1] if named else ("core", "gaps") if " gap of " in fault else ()


def _problem(top: Table, folder: Path) -> Problem | None:
    if "format" in top and top.get("format", _check_format) is None:
        return None
    top.allow(TOP_KEYS)
    top.require(frequencies='["100 kHz"]')
    if "winding" not in top or top.raw.get("winding") == []:
        top.fault("there is no winding; add a [[winding]] table with its wire and turns")
    frequencies, conductor = read_frequencies(top), _conductor(top)
    wires, shapes = _catalogues(top, folder) or _load_catalogues(())
    parts, shift = _surroundings(top, folder, shapes)
    sections = {
        table.path: _moved(section, shift)
        for table in top.tables("winding", MAX_SECTIONS)
        if (section := read_winding(table, wires, read_current(table, folder, frequencies)))
    }
    lost = any(key in top and parts.get(key) is None for key in ("depth", "window", "core", "geometry"))
    if lost or not sections or "symmetry" not in parts:
        return None
    # The sound parts are put together even after a fault, so that the same message says whether they fit.
    windings = tuple(sections.values())
    try:
        return Problem(
            frequencies=tuple(frequencies) or (0.0,),
            conductor=conductor or Conductor(),
            windings=windings,
            **parts,
        )
    except InputError as error:
        places = dict(zip(labels(windings), sections, strict=True))
        for fault in str(error).splitlines():
            top.fault(fault, *_place(fault, top, places))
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
