"""A whole design of MAS, or only its `magnetic`: one JSON object, in SI units."""

import json
import os
from pathlib import Path
from typing import NamedTuple

from cmplxmu._errors import InputError
from cmplxmu._formats.mas.node import Node
from cmplxmu._limits import MAX_CATALOGUE_BYTES, MAX_RECORDS
from cmplxmu._text import plain, quoted, read_text

_MOST_LISTED = 6


class Design(NamedTuple):
    """Its two parts that describe a problem. `inputs` may be absent."""

    magnetic: Node
    inputs: Node


def is_mas_design(path: str | os.PathLike[str]) -> bool:
    """Whether a file's name is that of one."""
    return Path(path).suffix.lower() in (".json", ".mas")


def _parsed(path: str | os.PathLike[str]) -> object:
    text = read_text(path, MAX_CATALOGUE_BYTES)
    try:
        return json.loads(text, object_pairs_hook=_without_conflicts)
    except json.JSONDecodeError as error:
        cause = f"line {error.lineno}, column {error.colno} is not JSON ({error.msg}); mend it there"
    except InputError as error:
        cause = str(error)
    except (ValueError, RecursionError):
        cause = "it is nested too deeply, or has too long a number; check that it is the right file"
    raise InputError(f"cannot read {os.fspath(path)}: {cause}", code="syntax")


def _without_conflicts(pairs: list[tuple[str, object]]) -> dict[str, object]:
    members: dict[str, object] = {}
    for key, value in pairs:
        if key in members and members[key] != value:
            raise InputError(f"one object has {quoted(key)} twice, with different values; remove one")
        members[key] = value
    return members


def read_design(path: str | os.PathLike[str]) -> Design:
    """From a file. One result of OpenMagnetics' adviser, which wraps a design in `mas`, will do too."""
    parsed = _parsed(path)
    if isinstance(parsed, list) and len(parsed) == 1:
        (parsed,) = parsed
    members = parsed if isinstance(parsed, dict) else {}
    top = Node({key.strip().lower(): value for key, value in members.items()})
    if isinstance(top.value.get("mas"), dict):
        top = Node({key.strip().lower(): value for key, value in top.value["mas"].items()})
    if "magnetic" in top.value:
        return Design(top["magnetic"], top["inputs"])
    if top.value.keys() & {"core", "coil"}:
        return Design(top, Node(None, "inputs"))
    raise InputError(
        f"{os.fspath(path)} is no MAS design; give one JSON object with `magnetic`, "
        "or with `core` and `coil`",
        code="missing-key",
    )


def choose_operating_point(inputs: Node, wanted: int | str | None) -> tuple[Node, str]:
    """The one with this name or number from 1, or else the first; and what to say if that was a choice."""
    listed = inputs["operatingPoints"]
    points = listed.items(MAX_RECORDS)
    names = [point["name"].text("") for point in points]
    shown = [f"{number} ({name})" if name else str(number) for number, name in enumerate(names, 1)]
    choices = ", ".join(shown[:_MOST_LISTED]) + " and so on" * (len(shown) > _MOST_LISTED)
    if wanted is None:
        note = f"the first of its operating points, {choices}, which --operating-point chooses among"
        return (points[0] if points else Node(None, listed.place)), note * (len(points) > 1)
    numbers = [str(number) for number in range(1, len(points) + 1)]
    for keys in (numbers, list(map(plain, names))):
        if keys.count(plain(str(wanted))) == 1:
            return points[keys.index(plain(str(wanted)))], ""
    remedy = f"choose from {choices}" if points else "the design has none, so leave that out"
    raise listed.fault(f"no one operating point is {quoted(wanted)}; {remedy}", "unknown-choice")
