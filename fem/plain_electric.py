"""The electric field of turns about an axis, on a plain mesh. It shares no code with the product.

gmsh meshes every wire, strand, coat and tape as it is, and scikit-fem solves with quadratic elements. Lengths
are in millimetres, and capacitances in picofarads.
"""

from typing import NamedTuple

import gmsh
import numpy as np
import skfem
from scipy.sparse.linalg import splu
from skfem.helpers import dot, grad

from fem.brute_force import gmsh_model

EPSILON0 = 8.8541878e-3  # pF/mm
_FAR = 40  # reaches of the part


class Shape(NamedTuple):
    """A box (x0, x1, y0, y1) or a disc (x, y, radius), of a `permittivity` or of the metal `conductor`."""

    sizes: tuple[float, ...]
    permittivity: float = 1.0
    conductor: int | None = None


def _add(occ, sizes):
    if len(sizes) == 3:
        return 2, occ.addDisk(sizes[0], sizes[1], 0, sizes[2], sizes[2])
    x0, x1, y0, y1 = sizes
    return 2, occ.addRectangle(x0, y0, 0, x1 - x0, y1 - y0)


def _grade(shapes, surfaces, fineness):
    """Circles are divided by their curvature, and the corners of metal get small elements."""
    field = gmsh.model.mesh.field
    sizes = []
    for shape, own in zip(shapes, surfaces, strict=True):
        if len(shape.sizes) == 4 and shape.conductor is not None:
            x0, x1, y0, y1 = shape.sizes
            least = min(x1 - x0, y1 - y0, 0.5) / 10 / fineness
            corners = gmsh.model.getBoundary(own, recursive=True)
            distance = field.add("Distance")
            field.setNumbers(distance, "PointsList", [tag for _, tag in corners])
            sizes.append(field.add("MathEval"))
            field.setString(sizes[-1], "F", f"{least} + {0.25 / fineness} * F{distance}")
    x, y = np.mean(
        [shape.sizes[:2] if len(shape.sizes) == 3 else shape.sizes[1:3] for shape in shapes], axis=0
    )
    sizes.append(field.add("MathEval"))
    field.setString(sizes[-1], "F", f"({x / 30} + 0.1 * sqrt((x - {x})^2 + (y - ({y}))^2)) / {fineness}")
    least = field.add("Min")
    field.setNumbers(least, "FieldsList", sizes)
    field.setAsBackgroundMesh(least)


def _mesh(shapes, arcs, fineness):
    """The triangles, and the index of the shape that each lies in. A later shape covers an earlier one."""
    with gmsh_model() as occ:
        _, surfaces = occ.fragment([_add(occ, shape.sizes) for shape in shapes], [])
        occ.synchronize()
        owners = {tag: index for index, own in enumerate(surfaces) for _, tag in own}
        _grade(shapes[1:], surfaces[1:], fineness)
        gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", round(arcs * fineness))
        gmsh.model.mesh.generate(2)
        tags, points, _ = gmsh.model.mesh.getNodes()
        numbers = np.zeros(int(tags.max()) + 1, int)
        numbers[tags] = np.arange(len(tags))
        cells = {tag: numbers[gmsh.model.mesh.getElementsByType(2, tag)[1]].reshape(-1, 3) for tag in owners}
    mesh = skfem.MeshTri(points.reshape(-1, 3)[:, :2].T.copy(), np.concatenate([*cells.values()]).T.copy())
    return mesh, np.concatenate([np.full(len(own), owners[tag]) for tag, own in cells.items()])


def capacitance_matrix(shapes, arcs=160, fineness=1.0):
    """Maxwell's, among the conductors, of a part that is far from all else."""
    far = _FAR * max(abs(size) for shape in shapes for size in shape.sizes)
    shapes = [Shape((0, far, -far, far)), *shapes]
    mesh, owners = _mesh(shapes, arcs, fineness)
    conductors = np.array([-1 if shape.conductor is None else shape.conductor for shape in shapes])[owners]
    permittivities = np.array([shape.permittivity for shape in shapes])[owners]
    space = np.flatnonzero(conductors < 0)
    basis = skfem.Basis(mesh, skfem.ElementTriP2(), elements=space)

    @skfem.BilinearForm
    def energy(u, v, w):
        return 2 * np.pi * w.x[0] * EPSILON0 * permittivities[space, None] * dot(grad(u), grad(v))

    matrix = energy.assemble(basis).tocsr()
    potentials = np.zeros((basis.N, conductors.max() + 1))
    for conductor in range(conductors.max() + 1):
        potentials[basis.dofs.element_dofs[:, conductors == conductor], conductor] = 1
    free = np.flatnonzero((matrix.diagonal() > 0) & ~potentials.any(axis=1))
    factors = splu(matrix[free][:, free].tocsc(), "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
    potentials[free] = -factors.solve(matrix[free] @ potentials)
    return potentials.T @ (matrix @ potentials)


def ring_inductances(centres, radius):
    """Among rings of round wire, in the unit of their sizes times mu_0, by Neumann's integral."""
    x, y = np.transpose(centres)
    angles = np.pi * (np.arange(2000) + 0.5) / 2000
    apart = (x[:, None] - x) ** 2 + (y[:, None] - y) ** 2 + np.eye(len(x)) * radius**2
    products = np.outer(x, x)
    return (
        np.pi
        * products
        * sum(np.cos(a) / np.sqrt(apart + 2 * products * (1 - np.cos(a))) for a in angles)
        / 2000
    )


def least_energy(matrix, fixed, floating):
    """Twice the energy of the `fixed` potentials (angles, conductors), once each `floating` group has moved.

    The rows of `fixed` are at the points of Gauss's rule, once round the turns.
    """
    mean = fixed.mean(axis=0)
    groups = np.reshape(floating, (-1, len(matrix))).astype(float)
    shifts = np.linalg.lstsq(groups @ matrix @ groups.T, -groups @ matrix @ mean, rcond=None)[0]
    moved = fixed + shifts @ groups
    return float(np.mean([each @ matrix @ each for each in moved]))


def figures(matrix, windings, shields, core, *, is_grounded=False, linkages=None):
    """What the product reports. `windings` lists the conductors of each, turn by turn.

    The `shields` are slit and grounded, and one volt on the first winding gives all turns the same voltage,
    unless their `linkages` are given.
    """
    angles = 0.5 + np.array([[-1], [1]]) / np.sqrt(12)
    members = [np.isin(np.arange(len(matrix)), np.concatenate(turns)) for turns in windings]
    cores = [] if core is None or is_grounded else [np.arange(len(matrix)) == core]

    def driven(index, volts_per_turn):
        fixed = np.zeros((2, len(matrix)))
        for turns, step in zip(windings, volts_per_turn, strict=True):
            shares = np.ones(len(turns)) if linkages is None else linkages / linkages.mean()
            for number, wires in enumerate(turns):
                fixed[:, wires] = step * (shares[:number].sum() + shares[number] * angles)
        fixed[:, shields] = np.mean(volts_per_turn) * (angles - 0.5)
        return least_energy(matrix, fixed, [*members[:index], *members[index + 1 :], *cores])

    count = len(windings)
    found = {f"own {i + 1}": driven(i, np.eye(count)[i] / len(windings[i])) for i in range(count)}
    if count > 1:
        found["all driven"] = driven(0, np.ones(count) / len(windings[0]))
        first, second, both = (
            least_energy(matrix, np.array([each], float), cores)
            for each in (*members[:2], members[0] | members[1])
        )
        found["between"] = (first + second - both) / 2
    if core is not None:
        found["to core"] = float(-matrix[core] @ members[0])
    return found
