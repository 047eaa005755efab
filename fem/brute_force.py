"""A plain finite-element solve with every wire meshed in full, which shares no code with the solver.

The level `strands` condenses each strand onto a ring of nodes, and treats its bend as a perturbation. This
checks both, with gmsh's own curved mesh, the eddy currents in every wire, and one unknown voltage for each.

python -m fem.brute_force
"""

import contextlib
import itertools
import warnings

import gmsh
import numpy as np
import skfem
from scipy import sparse
from scipy.sparse.linalg import splu

import cmplxmu as cm
from cmplxmu.problem._windings.layers import turn_centres
from cmplxmu.window._options import Options
from cmplxmu.window._outline import layouts, place

MU0 = 4e-7 * np.pi
MM = 1e-3  # gmsh's tolerances suit numbers near 1
D_OVER_DELTA = (0.1, 1.0, 2.0, 4.0, 8.0, 12.0)
BENDS = (0.02, 0.1, 0.2, 0.3, 0.4)
LITZ_BENDS = (0.2, 0.4, 0.65)


@contextlib.contextmanager
def gmsh_model():
    """An empty, silent model, which lasts as long as the block."""
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        yield gmsh.model.occ
    finally:
        gmsh.finalize()


def rectangle(occ, x0, x1, y0, y1):
    """A surface, drawn in millimetres from sides in metres."""
    return (2, occ.addRectangle(x0 / MM, y0 / MM, 0, (x1 - x0) / MM, (y1 - y0) / MM))


def core_surfaces(occ, core, window):
    """The surfaces of the core."""
    inner, top = core.centre_leg + window.width, window.height / 2
    legs = {"centre": (0, core.centre_leg), "outer": (inner, inner + core.outer_leg)}
    holes = [rectangle(occ, core.centre_leg, inner, -top, top)]
    holes += [rectangle(occ, *legs[g.leg], g.y - g.length / 2, g.y + g.length / 2) for g in core.gaps]
    return occ.cut([rectangle(occ, 0, inner + core.outer_leg, -top - core.yoke, top + core.yoke)], holes)[0]


def graded_size(kind, entities, size, growth, samples=200):
    """A size field that is `size` on these points or curves, and grows with the distance from them."""
    field = gmsh.model.mesh.field
    distance, graded = field.add("Distance"), field.add("MathEval")
    field.setNumbers(distance, kind, entities)
    field.setNumber(distance, "Sampling", samples)
    field.setString(graded, "F", f"{size / MM} + {growth} * F{distance}")
    return graded


def _mesh(problem, wires, fineness):
    """The mesh, and each element's part: -2 for air, -1 for core, or the index of its wire."""
    far = problem.boundary_radius
    depth = float(problem.conductor.skin_depth(max(problem.frequencies)))
    with gmsh_model() as occ:
        disc = (2, occ.addDisk(0, 0, 0, far / MM, far / MM))
        air = occ.intersect([disc], [rectangle(occ, 0, 2 * far, -2 * far, 2 * far)])[0]
        core = core_surfaces(occ, problem.core, problem.window) if problem.core else []
        copper = [(2, occ.addDisk(x / MM, y / MM, 0, a / MM, a / MM)) for x, y, a in wires]
        pieces = occ.fragment(air, core + copper)[1]
        occ.synchronize()
        labels = [-2] + [-1] * len(core) + list(range(len(wires)))
        parts = {tag: label for label, found in zip(labels, pieces, strict=True) for _, tag in found}

        rims = gmsh.model.getBoundary([(2, tag) for tag, part in parts.items() if part >= 0], oriented=False)
        radius = wires[:, 2].min()
        sizes = [
            graded_size(
                "CurvesList",
                [tag for _, tag in rims],
                min(radius / 3, 0.7 * depth) / fineness,
                0.4 / fineness,
            )
        ]
        if core:
            surfaces = [(2, tag) for tag, part in parts.items() if part == -1]
            corners = [tag for _, tag in gmsh.model.getBoundary(surfaces, combined=False, recursive=True)]
            least = min([radius, *(gap.length for gap in problem.core.gaps)])
            sizes.append(graded_size("PointsList", corners, least / 40 / fineness, 0.5 / fineness))
        smallest = gmsh.model.mesh.field.add("Min")
        gmsh.model.mesh.field.setNumbers(smallest, "FieldsList", sizes)
        gmsh.model.mesh.field.setAsBackgroundMesh(smallest)
        gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
        gmsh.option.setNumber("Mesh.LcIntegrationPrecision", 1e-4)
        gmsh.option.setNumber("Mesh.ElementOrder", 2)
        gmsh.model.mesh.generate(2)

        tags, coordinates, _ = gmsh.model.mesh.getNodes()
        points = np.zeros((int(tags.max()) + 1, 2))
        points[tags] = coordinates.reshape(-1, 3)[:, :2] * MM
        elements = [gmsh.model.mesh.getElementsByType(9, tag)[1].reshape(-1, 6) for tag in parts]
    used, nodes = np.unique(np.concatenate(elements), return_inverse=True)
    mesh = skfem.MeshTri2(points[used].T.copy(), nodes.reshape(-1, 6).T.copy())
    return mesh, np.repeat(list(parts.values()), [len(found) for found in elements])


def wires_of(problem, strands=None):
    """x, y and radius of each wire, and its current for one ampere in each winding.

    `strands` gives the centres of the strands in each litz section, by its index.
    """
    wires, drives = [], []
    for index, section in enumerate(problem.windings):
        centres = strands[index] if section.wire.is_litz else turn_centres(section, problem.core)
        share = (-1 if section.reverse else 1) / section.wire.strands
        wires += [(x, y, section.wire.diameter / 2) for x, y in centres]
        drives += [[share * (name == section.name) for name in problem.winding_names]] * len(centres)
    return np.array(wires), np.array(drives)


def impedance(problem, strands=None, fineness=1.0):
    """The impedance matrix (F, W, W) of a problem that has a `boundary_radius`, at frequencies above 0 Hz."""
    wires, drives = wires_of(problem, strands)
    mesh, parts = _mesh(problem, wires, fineness)
    basis = skfem.Basis(mesh, skfem.ElementTriP2(), intorder=6)
    is_round = problem.symmetry == "axisymmetric"
    x = np.asarray(basis.global_coordinates())[0]
    # The unknown is A itself. `path` is the length of a turn through each point.
    path, bend = (2 * np.pi * x, 1 / x) if is_round else (problem.depth + 0 * x, 0 * x)
    core = problem.core
    mu = core.mu_r * np.exp(-1j * np.radians(core.loss_angle)) if core else 1 + 0j
    reluctivity = np.where(parts == -1, 1 / mu, 1)[:, None] / MU0
    sigma = problem.conductor.conductivity * (parts >= 0)[:, None]

    @skfem.BilinearForm(dtype=complex)
    def magnetic(u, v, _):
        return reluctivity * path * ((u.grad[0] + bend * u) * (v.grad[0] + bend * v) + u.grad[1] * v.grad[1])

    stiffness = magnetic.assemble(basis)
    mass = skfem.BilinearForm(lambda u, v, _: sigma * path * u * v).assemble(basis)
    # J = sigma (U/path - j w A) in a wire with the voltage U. No node belongs to two wires.
    integrals = skfem.LinearForm(lambda v, _: sigma * v).assemble(basis)
    owners = np.zeros(basis.N, dtype=int)
    owners[basis.element_dofs[:, parts >= 0]] = parts[parts >= 0]
    coupling = sparse.csr_array((integrals, (np.arange(basis.N), owners)), (basis.N, len(wires)))
    conductances = np.bincount(parts[parts >= 0], (sigma / path * basis.dx).sum(axis=1)[parts >= 0])

    free = basis.complement_dofs(basis.get_dofs())
    stiffness, mass, coupling = stiffness[free][:, free], mass[free][:, free], coupling[free].toarray()
    matrices = []
    for s in 2j * np.pi * np.array(problem.frequencies):
        factors = splu(
            (stiffness + s * mass).tocsc(),
            "MMD_AT_PLUS_A",
            diag_pivot_thresh=0.0,
            options={"SymmetricMode": True},
        )
        admittance = np.diag(conductances) - s * coupling.T @ factors.solve(coupling + 0j)
        matrices.append(drives.T @ np.linalg.solve(admittance, drives))
    return np.array(matrices)


def errors(result, reference):
    """The worst relative errors in R and in L, of each winding alone and with the second one shorted."""

    def observed(z):
        shorted = [z[:, 0, 0] - z[:, 0, 1] ** 2 / z[:, 1, 1]] if z.shape[1] > 1 else []
        return np.array([*z.diagonal(axis1=1, axis2=2).T, *shorted])

    ours, theirs = observed(result.impedance), observed(reference)
    return abs(ours.real / theirs.real - 1).max(), abs(ours.imag / theirs.imag - 1).max()


def _frequencies(diameter, ratios):
    return (cm.Conductor().skin_depth(1.0) * np.array(ratios) / diameter) ** 2


def cored(bend=None, ratios=D_OVER_DELTA):
    """Two windings of 1 mm wire on a gapped, lossy core: planar, or at this wire over turn radius."""
    wire = cm.Wire(1e-3, outer_diameter=1e-3)
    leg = (0.5e-3 / bend - 0.7e-3) if bend else 2e-3
    return cm.Problem(
        **({"symmetry": "axisymmetric"} if bend else {"symmetry": "planar", "depth": 0.05}),
        frequencies=_frequencies(wire.diameter, ratios),
        window=cm.Window(2.8e-3, 4.4e-3),
        core=cm.Core(
            centre_leg=leg,
            outer_leg=1e-3,
            yoke=1e-3,
            mu_r=500,
            loss_angle=0.1,
            gaps=[cm.Gap("centre", 0.3e-3, 0.4e-3)],
        ),
        windings=[
            cm.Winding(name="inner", wire=wire, turns=3, pitch=1.1e-3, x=0.15e-3),
            cm.Winding(name="outer", wire=wire, turns=2, pitch=1.2e-3, x=1.3e-3, y=-0.3e-3),
        ],
        boundary_radius=2 * leg + 8e-3,
    )


def air_coil(bend, ratios=D_OVER_DELTA):
    """Six turns of 1 mm wire in two layers, the inner one with this wire radius over turn radius."""
    wire = cm.Wire(1e-3, outer_diameter=1e-3)
    return cm.Problem(
        symmetry="axisymmetric",
        frequencies=_frequencies(wire.diameter, ratios),
        windings=[cm.Winding(wire=wire, turns=6, layers=2, pitch=1.1e-3, x=0.5e-3 / bend - 0.55e-3)],
        boundary_radius=2e-3 / bend + 8e-3,
    )


def loop(bend, strands, ratios=D_OVER_DELTA, turns=1):
    """Turns of litz in air, with this bundle radius over turn radius."""
    wire = cm.Wire(0.1e-3, strands, 0.1e-3 * np.sqrt(strands / 0.5))
    x = wire.outer_diameter / 2 / bend
    centres = [(x, 1.1 * wire.outer_diameter * turn) for turn in range(turns)]
    return cm.Problem(
        symmetry="axisymmetric",
        frequencies=_frequencies(wire.diameter, ratios),
        windings=[cm.Winding(wire=wire, centres=centres)],
        boundary_radius=6 * x + 4 * wire.outer_diameter,
    )


def averaged_impedance(problem, steps=11):
    """The mean `impedance` over so many rotations. Only the strands' places come from the solver."""
    slices = layouts(place(problem, Options("strands", average_rotations=True, rotations=steps)))
    return np.mean([impedance(problem, each.strands) for each in slices], axis=0)


def main():
    cases = {"core, planar": cored()}
    cases |= {f"core, bend {bend}": cored(bend) for bend in BENDS}
    cases |= {f"air, bend {bend}": air_coil(bend) for bend in BENDS}
    for bend, (strands, turns) in itertools.product(LITZ_BENDS, ((7, 2), (19, 1), (40, 1))):
        cases[f"{turns} of {strands} strands, bend {bend}"] = loop(bend, strands, D_OVER_DELTA[1::2], turns)
    print("| Case | `strands` R | `strands` L | `turns` R | `turns` L |\n|---|---|---|---|---|")
    warnings.simplefilter("ignore", cm.CmplxmuWarning)
    for name, problem in cases.items():
        is_litz = problem.windings[0].wire.is_litz
        reference = averaged_impedance(problem, 5) if is_litz else impedance(problem, fineness=1.3)
        results = (cm.solve(problem, "strands", average_rotations=True), cm.solve(problem))
        found = [error for result in results for error in errors(result, reference)]
        print(f"| {name} |", *(f"{100 * error:.2f}% |" for error in found), flush=True)


if __name__ == "__main__":
    main()
