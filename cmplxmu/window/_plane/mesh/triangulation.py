"""The constrained Delaunay triangulation of vertices that are already placed.

Open air lies up to 1e8 times as far off as the shortest edge is long. A triangulator that works in floating
point loses vertices at that ratio, so this uses the library CDT, whose predicates are exact.
"""

from typing import Any

import numpy as np
import pythoncdt

from cmplxmu._arrays import Integers, Reals

# The four corners of a square cell lie on one circle, so rounding would choose its diagonal. A slight skew
# leaves no such tie, and a mesh stays the same when its problem is scaled or moved.
_SKEW = np.array([[1.0, 0.0], [0.0137, 1.0071]])


class MeshError(Exception):
    """These vertices do not make a valid mesh; others may."""


def triangulate(points: Reals, edges: Integers) -> Integers:
    """Anticlockwise triangles (triangles, 3) of `points` (P, 2), among whose sides are all `edges` (E, 2)."""
    # Its types ask for a buffer, which numpy's do not declare before Python 3.12.
    triangulation: Any = pythoncdt.Triangulation(
        pythoncdt.VertexInsertionOrder.AUTO, pythoncdt.IntersectingConstraintEdges.NOT_ALLOWED, 0.0
    )
    try:
        triangulation.insert_vertices(np.ascontiguousarray(points @ _SKEW))
        triangulation.insert_edges(np.ascontiguousarray(edges, dtype=np.uintc))
    except RuntimeError as error:
        raise MeshError("two vertices coincide, or two edges cross") from error
    triangulation.erase_super_triangle()
    return np.asarray(triangulation.triangles_array()["vertices"], dtype=np.int64)
