"""A program that opens a gmsh file and writes the edges of its elements to standard output, as a .npz.

It runs as a process of its own, because a .geo file can set any option of gmsh or end the process, and a
damaged .msh file can crash it. It imports nothing from the package.
"""

import io
import os
import sys
from typing import Any

import numpy as np

FAULT_STATUS = 3
_EDGES_PER_CIRCLE = 32


def _edges(gmsh: Any, dimension: int, entity: int) -> list[Any]:
    """For each kind of element, (elements, edges, 3): the first, last and middle node, or 0 for no middle."""
    found = []
    kinds, _, node_lists = gmsh.model.mesh.getElements(dimension, entity)
    for kind, nodes in zip(kinds, node_lists, strict=True):
        _, _, order, count, _, corners = gmsh.model.mesh.getElementProperties(kind)
        nodes = nodes.astype(np.int64).reshape(-1, count)
        first = np.arange(corners if dimension == 2 else 1)
        middles = nodes[:, corners + first] if order == 2 else 0 * nodes[:, first]
        found.append(np.stack([nodes[:, first], nodes[:, (first + 1) % corners], middles], axis=-1))
    return found


def _name(gmsh: Any, group: tuple[int, int]) -> str:
    try:
        return str(gmsh.model.getPhysicalName(*group))
    except UnicodeDecodeError as error:  # saved by an editor on Windows
        return error.object.decode("cp1252", errors="replace")


def _read(gmsh: Any, path: str) -> dict[str, Any]:
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", _EDGES_PER_CIRCLE)
    gmsh.merge(path)
    if path.lower().endswith(".geo"):
        gmsh.model.mesh.generate(2)
        gmsh.model.mesh.setOrder(2)
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    order = np.argsort(tags)
    points = coordinates.reshape(-1, 3)[order]
    rows = [np.empty((0, 5), dtype=np.int64)]
    for dimension, entity in gmsh.model.getEntities(1) + gmsh.model.getEntities(2):
        for nodes in _edges(gmsh, dimension, entity):
            edges = np.where(nodes > 0, np.searchsorted(tags[order], nodes), -1)
            x = points[edges[..., :2], 0]
            y = points[edges[..., :2], 1]
            clockwise = (x[..., 0] * y[..., 1] - x[..., 1] * y[..., 0]).sum(axis=1) < 0
            edges[clockwise] = edges[clockwise][..., [1, 0, 2]]
            # Format 2.2 repeats an element for each group that it is in.
            edges = np.unique(edges.reshape(-1, 3), axis=0)
            rows.append(np.column_stack([np.tile((dimension, entity), (len(edges), 1)), edges]))
    groups = [group for group in gmsh.model.getPhysicalGroups() if group[0] in (1, 2)]
    members = [
        (i, e) for i, group in enumerate(groups) for e in gmsh.model.getEntitiesForPhysicalGroup(*group)
    ]
    return {
        "points": points,
        "edges": np.concatenate(rows),
        "groups": np.array(groups, dtype=np.int64).reshape(-1, 2),
        "names": np.array([_name(gmsh, group) for group in groups], dtype=str),
        "members": np.array(members, dtype=np.int64).reshape(-1, 2),
    }


def main(path: str) -> None:
    """Write the file's content, or gmsh's complaint to standard error."""
    import gmsh

    with os.fdopen(os.dup(1), "wb") as output:
        os.dup2(2, 1)  # whatever the file prints must not get into the data
        try:
            content = _read(gmsh, path)
        except Exception as error:  # gmsh raises nothing narrower
            print(f"\n{error}", file=sys.stderr)
            sys.exit(FAULT_STATUS)
        archive = io.BytesIO()
        np.savez(archive, **content)
        output.write(archive.getvalue())


if __name__ == "__main__":
    main(sys.argv[1])
