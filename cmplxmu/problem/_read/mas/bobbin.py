"""The `bobbin` of a design: a catalogue's, one that is spelled out, or what OpenMagnetics calls basic."""

import contextlib
from typing import NamedTuple

from cmplxmu._errors import DependencyError, InputError
from cmplxmu._formats.mas import ORIENTATIONS, Node, basic_bobbin, keyword, matching, name_key
from cmplxmu._limits import LENGTH_M, MAX_CHAMBERS, POSITION_M
from cmplxmu.problem._cores import CoreShape, plan_of
from cmplxmu.problem._read.mas.names import unknown_without_the_package
from cmplxmu.problem._windings import Bobbin

_THICKNESS = (0.0, LENGTH_M[1])
# With no catalogue to scale it from, a basic bobbin takes these shares of the window's width and height.
_WALL_SHARE = 0.2
_FLANGE_SHARE = 0.06
# By family: the letters of the diameter that is wound on, of the length, and of what comes off the length.
_LETTERS = {
    "etd": ("d2", "h2"),
    "pq": ("D2", "H2"),
    "ec": ("D2", "H2"),
    "rm": ("D2", "H2", "H4", "H5"),
    "ep": ("d2", "h", "s", "s"),
    "pm": ("d2", "h", "s1", "s2"),
}
_RECTANGULAR = ("e", "er", "el", "p", "u")


class DesignBobbin(NamedTuple):
    """A `bobbin`, which `is_assumed` if the design leaves its sizes open.

    `is_side_by_side` says whether its windings lie beside each other or on each other, if the design does.
    """

    bobbin: Bobbin
    is_assumed: bool = False
    is_side_by_side: bool | None = None


def only_bobbin(node: Node) -> Node:
    """MAS allows a list, with one for each leg."""
    listed = node.items(MAX_CHAMBERS) if isinstance(node.value, list) else [node]
    if len(listed) > 1:
        text = "bobbins on several legs cannot be solved, since all turns must lie round one; give one bobbin"
        raise node.fault(text, "unsupported")
    return listed[0] if listed else Node(None, node.place)


def is_side_by_side(node: Node) -> bool | None:
    """Whether a bobbin has its sections beside each other; None if it does not say."""
    windows = [] if node.is_text else node["processedDescription"]["windingWindows"].items(MAX_CHAMBERS)
    orientation = windows[0]["sectionsOrientation"].choice(ORIENTATIONS, "") if windows else ""
    return orientation == "contiguous" if orientation else None


def _basic(shape: CoreShape) -> Bobbin:
    window = shape.window
    try:
        wall, flange = basic_bobbin(window.width, window.height)
    except DependencyError:
        wall = _WALL_SHARE * window.width
        flange = _FLANGE_SHARE * window.height
    return Bobbin(wall=round(wall, 6), flange=round(flange, 6))


def _processed(given: Node, shape: CoreShape) -> Bobbin:
    wall = given["columnThickness"].number(_THICKNESS, "metres", 0.0)
    # This is half of the column's width, with its wall and with the play round the leg.
    wall = round(
        max(wall, given["columnWidth"].number(_THICKNESS, "metres", 0.0) - plan_of(shape).leg.half_x), 9
    )
    spans = []
    depth = shape.window.width
    for window in given["windingWindows"].items(MAX_CHAMBERS, 1):
        x, y, *_ = (
            window["coordinates"].numbers(POSITION_M, "metres", 2, 3) if window["coordinates"] else (0, 0)
        )
        if x < 0:
            text = "all turns must lie round one leg, and this window is on its far side; remove it"
            raise window.fault(text, "unsupported")
        spans.append((y, round(min(window["height"].number(LENGTH_M, "metres"), shape.window.height), 9)))
        depth = min(depth, round(window["width"].number(LENGTH_M, "metres"), 9))
    (low, first), *others = sorted(spans)
    if not others:
        return Bobbin(wall=wall, breadth=first, depth=depth)
    breadths = (first, *(breadth for _, breadth in others))
    between = others[-1][0] - low + (first + breadths[-1]) / 2 - sum(breadths)
    return Bobbin(
        wall=wall, chambers=breadths, divider=round(max(between, 0.0) / len(others), 9), depth=depth
    )


def _by_letters(given: Node, shape: CoreShape) -> Bobbin:
    """The letters are those of MAS's catalogue of bobbins."""

    def size(letter: str) -> float:
        node = given["dimensions"][letter]
        return node.size() or node.number(LENGTH_M, "metres")

    family = given["family"].choice((*_LETTERS, *_RECTANGULAR, "efd"))
    leg = plan_of(shape).leg.half_x
    if family == "efd":
        wall = size("S1")
        breadth = size("d") - 2 * size("S2")
    elif family in _RECTANGULAR:
        wall = max(size("f") / 2 - leg, 0.0) + size("s1")
        breadth = size("l2") - 2 * size("s2")
    else:
        diameter, length, *flanges = map(size, _LETTERS[family])
        wall = diameter / 2 - leg
        breadth = length - sum(flanges)
    return Bobbin(wall=round(wall, 9), breadth=round(breadth, 9))


def _is_a_core(name: str, shape: CoreShape) -> bool:
    with contextlib.suppress(DependencyError):
        return any(record.name == shape.name for record in matching("shapes", name)) or name == shape.name
    return name_key(name) == name_key(shape.name)


def _named(node: Node, name: str, shape: CoreShape) -> Bobbin | None:
    """None if it is only the core's name, and the catalogue has no bobbin for that."""
    try:
        return Bobbin(name=name)
    except InputError as error:
        if _is_a_core(name, shape):
            return None
        if error.diagnostics[0].code != "missing-program":
            raise
    raise unknown_without_the_package(node, name, 'give the bobbin\'s processedDescription, or "basic"')


def read_bobbin(node: Node, shape: CoreShape, *, is_self_supporting: bool) -> DesignBobbin:
    """For a core with legs. OpenMagnetics winds flat wire and boards with no basic bobbin."""
    side_by_side = is_side_by_side(node)
    with node.blamed():
        if not node.is_text and node["processedDescription"]:
            return DesignBobbin(_processed(node["processedDescription"], shape), False, side_by_side)
        if not node.is_text and node["functionalDescription"]:
            return DesignBobbin(_by_letters(node["functionalDescription"], shape))
        name = node.text("basic") if node.is_text else node["name"].text("basic")
        if keyword(name) in ("dummy", "none"):
            return DesignBobbin(Bobbin(wall=0.0))
        if keyword(name) != "basic" and (named := _named(node, name, shape)):
            return DesignBobbin(named)
        return DesignBobbin(Bobbin(wall=0.0) if is_self_supporting else _basic(shape), is_assumed=True)
