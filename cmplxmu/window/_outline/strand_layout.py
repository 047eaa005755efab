"""Where every strand of a resolved winding lies."""

import math
from collections.abc import Mapping

import numpy as np
from scipy.spatial import KDTree

from cmplxmu._arrays import Booleans, Reals
from cmplxmu._errors import InputError
from cmplxmu.material._internal import strand_sites
from cmplxmu.window._outline.outline import nearest_on_chords
from cmplxmu.wire import Wire

_MOST_PUSHES = 4000
_SLACK = 1e-3  # of a radius: how far strands are pushed past touching, so that the pushing ends


def _pushes(points: Reals, radii: Reals, reach: float = 1.0) -> Reals | None:
    """The moves that part overlapping circles, or None if none overlap."""
    first, second = KDTree(points).query_pairs(2 * radii.max(), output_type="ndarray").T
    offsets = points[second] - points[first]
    distances = np.hypot(*offsets.T)
    overlaps = (radii[first] + radii[second]) * (1 - 1e-9) - distances
    if not (overlaps > 0).any():
        return None
    depths = np.where(overlaps > 0, reach * overlaps / 2 + _SLACK * radii[first], 0.0)
    # Two strands on one spot have no direction between them, so they are given one.
    steps = (
        depths[:, None]
        * np.where(distances[:, None] > 0, offsets, (1.0, 0.0))
        / np.where(distances > 0, distances, 1)[:, None]
    )
    moves = np.zeros_like(points)
    np.add.at(moves, first, -steps)
    np.add.at(moves, second, steps)
    return moves


def _random_bundle(wire: Wire, random: np.random.Generator) -> Reals:
    """Strands thrown into a bundle of unit radius and shaken apart, as evenly spread as on the lattice."""
    count = wire.strands
    points = np.sqrt(random.random(count)) * np.exp(2j * np.pi * random.random(count))
    spots = np.column_stack([points.real, points.imag])
    radii = np.full(count, math.sqrt(max(wire.fill, 0.7) / count))
    for _ in range(80):
        moves = _pushes(spots, radii, 1.4)
        if moves is None:
            break
        spots += moves
        spots /= np.maximum(np.hypot(*spots.T) / (1 - 0.8 / math.sqrt(count)), 1.0)[:, None]
    spots -= spots.mean(axis=0)
    spread = np.mean(abs(strand_sites(count)) ** 2) / np.mean((spots**2).sum(axis=1))
    scaled: Reals = spots * np.sqrt(spread)
    return scaled


def _bundles(wire: Wire, angles: Reals, random: np.random.Generator | None) -> Reals:
    """The strands (bundles * strands, 2), each from its bundle's centre."""
    if random is None:
        sites = np.tile(strand_sites(wire.strands), (len(angles), 1))
    else:
        sites = np.array([_random_bundle(wire, random) @ (1, 1j) for _ in angles])
    turned = (sites * np.exp(1j * angles)[:, None]).ravel() * wire.bundle_diameter / 2
    return np.column_stack([turned.real, turned.imag])


def _settle(points: Reals, radii: Reals, homes: Reals, movable: Booleans, walls: Reals) -> Reals:
    """Push strands out of each other and off the walls. `homes` are their turns' centres."""
    # Each strand keeps to its turn's side of the wall that is nearest to the point half way out to it.
    contacts = nearest_on_chords((points + homes) / 2, walls)
    normals = (points + homes) / 2 - contacts
    normals /= np.hypot(*normals.T)[:, None]
    near = movable & (((points - contacts) * normals).sum(axis=1) < 4 * radii)
    for _ in range(_MOST_PUSHES):
        depths = radii - ((points - contacts) * normals).sum(axis=1)
        points = points + np.where(near & (depths > 0), depths + _SLACK * radii, 0.0)[:, None] * normals
        # That wall may be one of two, in a corner.
        offsets = points[near] - nearest_on_chords(points[near], walls)
        distances = np.hypot(*offsets.T)
        points[near] += offsets * np.maximum(radii[near] / np.maximum(distances, 1e-300) - 1, 0)[:, None]
        moves = _pushes(points, radii, 1.5)
        if moves is None:
            return points
        points = points + moves * movable[:, None]
    raise InputError(
        "the strands of neighbouring turns cannot be kept apart at this copper fill; "
        "give a slightly larger pitch or clearance, or use the level turns",
        code="crowded-strands",
    )


def strand_centres(
    turns: Mapping[int, tuple[Wire, Reals]],
    resolved: set[int],
    walls: Reals,
    seed: int | None,
    angles: Mapping[int, Reals],
) -> dict[int, Reals]:
    """The centres (turns * strands, 2) of the strands of each `resolved` section.

    `turns` has the wire and the turns' centres of each section that is made of discs. A bundle's outer
    strands stand a little proud of its disc, so where bundles touch, those in the way are moved aside.
    `seed` packs them at random, and the bundles of a section that has `angles` are turned by those.
    """
    random = None if seed is None else np.random.default_rng(seed)
    points = []
    radii = []
    homes = []
    movable = []
    for section, (wire, centres) in turns.items():
        split = section in resolved and wire.is_litz
        homes.append(np.repeat(centres, wire.strands if split else 1, axis=0))
        # A sixth of a turn leaves the lattice as it is, and moves an unfilled shell round as a twist would.
        sixths = np.pi / 3 * (np.arange(len(centres)) % 6) * (random is None)
        points.append(homes[-1] + (_bundles(wire, angles.get(section, sixths), random) if split else 0))
        radii.append(np.full(len(homes[-1]), (wire.diameter if split else wire.bundle_diameter) / 2))
        movable.append(np.full(len(homes[-1]), split))
    settled = np.concatenate(points)
    if any(part[0] for part in movable):
        settled = _settle(
            settled, np.concatenate(radii), np.concatenate(homes), np.concatenate(movable), walls
        )
    parts = np.split(settled, np.cumsum([len(part) for part in points[:-1]], dtype=int))
    return {section: part for section, part in zip(turns, parts, strict=True) if section in resolved}
