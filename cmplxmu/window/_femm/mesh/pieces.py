"""Curves cut into the pieces that become edges of the mesh."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
import shapely

from cmplxmu._arrays import Booleans, Complexes, Integers, Reals
from cmplxmu._errors import InputError
from cmplxmu.window._femm.mesh.curves import Curves, xy

_LONGEST_ARC = math.radians(30)
# A shorter piece is straight. Where an arc touches a line, no curved triangle fits between them.
_SHORTEST_ARC = math.radians(0.5)
# Of an arc's chord. Its cuts lie this far inside it, and so never on a line or an arc that it touches.
_INSET = 5e-7
_CLEARANCE = 3.0  # times a piece's bulge, within which nothing else may lie
_MOST_PIECES = 200_000
_SAME_T = 1e-9


class Twins(NamedTuple):
    """Two curves of a periodic boundary. If `is_reversed`, t on one goes with 1 - t on the other."""

    first: int
    second: int
    is_reversed: bool


def too_large() -> InputError:
    """The refusal of a model whose mesh would not fit in memory."""
    return InputError(
        "the model needs too large a mesh; draw many turns as one region of a wire material, use a plane of "
        "symmetry, or solve at a lower frequency",
        code="out-of-range",
    )


@dataclass(frozen=True)
class Pieces:
    """K pieces in order along their `owners`, each from its t in `starts`. `twins` are cut alike."""

    curves: Curves
    owners: Integers
    starts: Reals
    twins: tuple[Twins, ...] = ()

    @classmethod
    def of(cls, curves: Curves) -> Self:
        """Whole segments, and arcs in equal pieces."""
        counts = np.maximum(np.ceil(curves.angles / _LONGEST_ARC - 1e-3), 1).astype(np.int64)
        owners = np.repeat(np.arange(len(counts)), counts)
        return cls(
            curves, owners, (np.arange(len(owners)) - np.searchsorted(owners, owners)) / counts[owners]
        )

    @cached_property
    def stops(self) -> Reals:
        """(K,), the t at which each ends."""
        following = np.roll(self.starts, -1)
        return np.where(following > 0, following, 1.0)

    @cached_property
    def vertices(self) -> Complexes:
        """The curves' nodes, and then the cuts."""
        curves = self.curves
        owners = self.owners[self.starts > 0]
        t = self.starts[self.starts > 0]
        angles = curves.angles[owners]
        inwards = 1j * curves.chords[owners] * np.exp(1j * angles * (t - 0.5)) * (angles > 0)
        return np.concatenate([curves.nodes, curves.at(owners, t) + _INSET * inwards])

    @cached_property
    def edges(self) -> Integers:
        """(K, 2), indices of `vertices`."""
        ends = self.curves.ends[self.owners]
        first = np.where(self.starts > 0, len(self.curves.nodes) + np.cumsum(self.starts > 0) - 1, ends[:, 0])
        return np.column_stack([first, np.where(self.stops < 1, np.roll(first, -1), ends[:, 1])])

    @property
    def lengths(self) -> Reals:
        """(K,)."""
        return np.asarray(self.curves.lengths[self.owners] * (self.stops - self.starts))

    @property
    def angles(self) -> Reals:
        """(K,)."""
        return np.asarray(self.curves.angles[self.owners] * (self.stops - self.starts))

    @property
    def is_curved(self) -> Booleans:
        """(K,)."""
        return self.angles > _SHORTEST_ARC

    @cached_property
    def middles(self) -> Complexes:
        """(K,). A parabola through each encloses the same area as its arc."""
        on_chord = self.vertices[self.edges].mean(axis=1)
        bulges = self.curves.at(self.owners, (self.starts + self.stops) / 2) - on_chord
        return np.asarray(on_chord + self.is_curved * bulges * (1 + self.angles**2 / 80))

    def chords(self) -> "np.ndarray[tuple[int, ...], np.dtype[np.object_]]":
        """(K,), as shapely's lines."""
        return np.asarray(shapely.linestrings(xy(self.vertices[self.edges])))

    def cut(self, owners: Integers, t: Reals) -> Self:
        """With cuts at these places too, and on each twin wherever the other has one."""
        owners = np.concatenate([self.owners, owners])
        t = np.concatenate([self.starts, t])
        partners = np.full(len(self.curves.ends), -1)
        is_reversed = np.zeros(len(partners), dtype=bool)
        for twins in self.twins:
            partners[[twins.first, twins.second]] = (twins.second, twins.first)
            is_reversed[[twins.first, twins.second]] = twins.is_reversed
        copied = (partners[owners] >= 0) & (t > 0)
        t = np.concatenate([t, np.where(is_reversed[owners], 1 - t, t)[copied]])
        owners = np.concatenate([owners, partners[owners[copied]]])
        order = np.lexsort((t, owners))
        kept = order[abs(np.diff(t[order], prepend=-1.0)) + np.diff(owners[order], prepend=0) * 2 > _SAME_T]
        if len(kept) > _MOST_PIECES:
            raise too_large()
        return replace(self, owners=owners[kept], starts=t[kept])

    def halved(self, chosen: Booleans | Integers) -> Self:
        """With the chosen pieces cut in two."""
        return self.cut(self.owners[chosen], (self.starts + self.stops)[chosen] / 2)

    def cleared(self, marks: Complexes) -> Self:
        """With arcs so short that their chords have every other piece, and the `marks`, on the same side."""
        pieces = self
        while True:
            chords = pieces.chords()
            curved = np.flatnonzero(pieces.is_curved)
            bulges = abs(pieces.middles - pieces.vertices[pieces.edges].mean(axis=1))[curved]
            tree = shapely.STRtree(np.concatenate([chords, np.asarray(shapely.points(xy(marks)))]))
            own, others = tree.query(chords[curved], predicate="dwithin", distance=_CLEARANCE * bulges)
            own = curved[own]
            edges = np.concatenate([pieces.edges, np.full((len(marks), 2), -1)])
            shared = (edges[own, :, None] == edges[others, None, :]).sum(axis=(1, 2))
            # Neighbours share one end. Two that share both enclose a region, which their chords would lose.
            crowded = np.unique(own[(shared != 1) & (own != others)])
            if not len(crowded):
                return pieces
            pieces = pieces.halved(crowded)
