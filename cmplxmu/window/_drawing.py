"""The field on straight triangles, with the inside of every disc filled in."""

from dataclasses import dataclass, fields

import numpy as np
from scipy import sparse

from cmplxmu._arrays import MU0, Complexes, Integers, Reals
from cmplxmu.window._block import Block
from cmplxmu.window._disc_element import disc_modes
from cmplxmu.window._discs import Discs
from cmplxmu.window._result import Field
from cmplxmu.window._solved import Solved
from cmplxmu.window._strand_mesh import StrandMesh

_MESH_TRIANGLES = 40_000  # about as many as a coarse mesh is cut into
_DISC_TRIANGLES = 300_000  # about as many as all discs together get
_REGION_CORE, _REGION_WINDINGS = 1, 2


@dataclass
class _Patch:
    """Part of a `Field`, with rms phasors, and psi/mu0 for the potential."""

    points: Reals
    triangles: Integers
    flux_function: Complexes
    flux_density: Complexes
    current_density: Complexes
    loss_density: Reals
    region: Integers


def _twice_areas(x: Reals, y: Reals) -> Reals:
    """Of triangles with corners at x and y (triangles, 3)."""
    return (x[:, 1] - x[:, 0]) * (y[:, 2] - y[:, 0]) - (x[:, 2] - x[:, 0]) * (y[:, 1] - y[:, 0])


def _volumes(corners: Reals, axisymmetric: bool) -> Reals:
    """For a unit of depth, or one radian."""
    x, y = corners.transpose(2, 0, 1)
    volumes: Reals = abs(_twice_areas(x, y)) / 2 * (x.mean(axis=1) if axisymmetric else 1.0)
    return volumes


def _patch(points: Reals, triangles: Integers, potential: Complexes, axisymmetric: bool) -> _Patch:
    """A patch of air with the flux density of `potential`."""
    (x, y), values = points[triangles].transpose(2, 0, 1), potential[triangles]
    scale = np.array([[1.0, 1.0]])
    if axisymmetric:
        # psi goes as r^2 in an even field, so it is taken as linear in s = r^2/2, and then B_z = d(psi)/ds.
        radii = x.mean(axis=1, keepdims=True)
        is_sound = _twice_areas(x**2 / 2, y) / _twice_areas(x * radii, y) > 0.3  # a sliver may turn over in s
        x, scale = np.where(is_sound[:, None], x**2 / 2, x * radii), -np.c_[1 / radii, np.ones_like(radii)]
    rises = values[:, 1:] - values[:, :1]
    flux = np.column_stack(
        [rises[:, 1] * (c[:, 1] - c[:, 0]) - rises[:, 0] * (c[:, 2] - c[:, 0]) for c in (x, y)]
    )
    flux *= MU0 * scale / _twice_areas(x, y)[:, None]
    empty = np.zeros(len(triangles))
    return _Patch(
        points, triangles, potential, flux, empty.astype(np.complex128), empty, empty.astype(np.int64)
    )


def _subdivision(elements: Integers, cuts: int) -> tuple[sparse.csr_array, Integers]:
    """Second-order `elements` cut into cuts^2 straight triangles: the map from nodes to points, and those."""
    i, j = np.nonzero(np.add.outer(np.arange(cuts + 1), np.arange(cuts + 1)) <= cuts)
    number = np.full((cuts + 2, cuts + 2), -1)
    number[i, j] = np.arange(len(i))
    local = np.concatenate(
        [
            np.c_[number[i, j], number[i + 1, j], number[i, j + 1]],
            np.c_[number[i + 1, j], number[i + 1, j + 1], number[i, j + 1]],
        ]
    )
    steps = np.column_stack([cuts - i - j, i, j])
    weights = steps / cuts
    shapes = np.c_[weights * (2 * weights - 1), 4 * weights * np.roll(weights, -1, axis=1)]
    # A point on a vertex or an edge is known by the vertices that weigh in it, so neighbours share it.
    parts = np.sort(np.where(steps > 0, elements[:, None, :3] * (cuts + 1) + steps, 0), axis=2)
    keys = parts[..., 2] * (parts.max() + 1) + parts[..., 1]
    keys[:, (steps > 0).all(axis=1)] = -1 - np.arange(len(elements) * (steps > 0).all(axis=1).sum()).reshape(
        len(elements), -1
    )
    _, first, points = np.unique(keys.ravel(), return_index=True, return_inverse=True)
    element, place = np.divmod(first, len(i))
    matrix = sparse.csr_array(
        (shapes[place].ravel(), elements[element].ravel(), 6 * np.arange(len(first) + 1))
    )
    return matrix, points.reshape(keys.shape)[:, local[(local >= 0).all(axis=1)]].reshape(-1, 3)


def _shared_out(totals: Reals, shapes: Reals, volumes: Reals) -> Reals:
    """Densities that follow `shapes` (rows, triangles) and add up to each row's total."""
    shapes = shapes + 1e-12 * shapes.max() + 1e-300
    densities: Reals = totals[:, None] * (shapes / (shapes * volumes).sum(axis=1, keepdims=True))
    return densities


def _polar_mesh(sectors: int, layers: int) -> Integers:
    """The triangles of a disc whose points are its centre and then `layers` rings of `sectors`."""
    here, beside = np.arange(sectors), np.roll(np.arange(sectors), -1)
    triangles = [np.column_stack([0 * here, 1 + here, 1 + beside])]
    for inner in 1 + sectors * np.arange(layers - 1):
        outer = inner + sectors
        triangles += [
            np.c_[inner + here, outer + here, outer + beside],
            np.c_[inner + here, outer + beside, inner + beside],
        ]
    return np.concatenate(triangles)


class _Drawing:
    """One frequency and one set of rms currents."""

    def __init__(self, solved: Solved, point: int, currents: Complexes) -> None:
        self._solved, self._point, self._currents = solved, point, currents
        self._axisymmetric = solved.layout.is_axisymmetric
        self._potential = solved.solution.basis @ (solved.solution.coefficients[point] @ currents)

    def _losses(self, part: Discs | Block) -> tuple[Reals, Reals]:
        """The dc and skin loss and the proximity loss of each disc or turn of a part, for a unit of depth."""
        solved, points = self._solved, np.array([self._point])
        skin, proximity = (
            loss[0] * solved.ohms[self._point]
            for loss in part.losses(solved.solution, self._currents[None], points)
        )
        dc = solved.turn_resistances() * abs(self._currents[solved.turn_windings]) ** 2
        dc = dc[part.turns] / np.bincount(part.turns)[part.turns]
        return (dc + skin) / solved.layout.depth, np.maximum(proximity, 0) / solved.layout.depth

    def window(self) -> _Patch:
        """All that is meshed: air, core and blocks."""
        layout, mesh = self._solved.layout, self._solved.layout.mesh.triangles
        elements = np.concatenate([mesh.t, mesh.nvertices + mesh.t2f]).T.astype(np.int64)
        cuts = int(np.clip(np.sqrt(_MESH_TRIANGLES / len(elements)), 2, 8))
        interpolation, triangles = _subdivision(elements, cuts)
        nodes = mesh.doflocs.T.copy()
        patch = _patch(interpolation @ nodes, triangles, interpolation @ self._potential, self._axisymmetric)
        for part in layout.parts:
            if isinstance(part, Discs):
                self._widen(nodes, part, elements)
        patch.points = interpolation @ nodes
        volumes = _volumes(patch.points[triangles], self._axisymmetric)
        regions, squares = np.repeat(layout.mesh.regions, cuts**2), (abs(patch.flux_density) ** 2).sum(axis=1)
        omega = 2 * np.pi * layout.problem.frequencies[self._point]
        for region, mu in layout.outline.permeabilities.items():
            inside = regions == region
            patch.region[inside] = _REGION_CORE
            patch.loss_density[inside] = omega * (1 / mu).imag * squares[inside] / MU0
        for part in layout.parts:
            if isinstance(part, Block):
                inside = regions == layout.outline.windings[part.section.index]
                even, proximity = (loss.sum(keepdims=True) for loss in self._losses(part))
                spread = _shared_out(proximity, squares[None, inside], volumes[None, inside])[0]
                patch.region[inside] = _REGION_WINDINGS + abs(part.section.drive).argmax()
                patch.current_density[inside] = (
                    self._currents @ part.section.drive * len(part.turns) / part.area
                )
                patch.loss_density[inside] = even / volumes[inside].sum() + spread
        return patch

    @staticmethod
    def _widen(points: Reals, discs: Discs, elements: Integers) -> None:
        """Move the rim of each hole out to its conductor's, and the middles of the edges that end there."""
        moves = np.zeros_like(points)
        moves[discs.nodes] = (points[discs.nodes] - discs.rings.centres[:, None]) * (
            discs.own.radius / discs.rings.radius - 1
        )
        on_rim = moves[discs.nodes]
        moves[elements[:, 3:]] = (moves[elements[:, :3]] + moves[np.roll(elements[:, :3], -1, axis=1)]) / 2
        moves[discs.nodes] = on_rim
        points += moves

    def discs(self, discs: Discs, budget: float) -> _Patch:
        """The inside of each disc, from the modes on its rim, in about `budget` triangles each."""
        conductors, radius, count = discs.conductors, discs.own.radius, len(discs.lengths)
        sectors = 2 * conductors.edges * (2 if budget > 600 else 1)
        layers = int(np.clip(budget / (2 * sectors), 2, 14))
        x = 1e-3 if conductors.is_bundle else max(float(conductors.x[self._point]), 1e-3)
        radii = 1 - np.linspace(1, 0, layers + 1) ** min(1 + x / 8, 2.5)
        layer = np.append(0, np.repeat(np.arange(1, layers + 1), sectors))
        angles = np.append(0, np.tile(2 * np.pi * np.arange(sectors) / sectors, layers))
        points = (
            discs.rings.centres[:, None] + radius * radii[layer, None] * np.c_[np.cos(angles), np.sin(angles)]
        )

        strand = StrandMesh(x, conductors.orders)
        profiles, mean_profile = (
            strand.profiles(x, radii)[:, layer],
            2 * strand.condensed(np.array([x]))[0][0, 0],
        )
        orders = np.repeat(np.arange(1, conductors.orders + 1), 2)
        shapes = profiles[orders] * np.cos(
            orders[:, None] * angles - np.pi / 2 * (np.arange(len(orders)) % 2)[:, None]
        )
        scale = discs.rings.radius / radius
        means, modes = disc_modes(
            discs.rings, self._potential[discs.nodes], len(orders), axisymmetric=self._axisymmetric
        )
        modes = (
            modes
            * (1 + discs.own.reflections[self._point])
            / (1 + discs.seen.reflections[self._point])
            / scale**orders
        )
        external, q = modes @ shapes, 0.5j * x**2
        currents = conductors.drives @ self._currents
        own = (1 - profiles[0]) / (np.pi * q * mean_profile) + np.log(scale) / (2 * np.pi)
        # A wire may touch the axis.
        roots = np.sqrt(np.maximum(points[..., 0], radius / 10)) if self._axisymmetric else 1.0
        potential = means[:, None] + roots * external + np.outer(currents * discs.lengths, own)

        template = _polar_mesh(sectors, layers)
        triangles = (template + len(layer) * np.arange(count)[:, None, None]).reshape(-1, 3)
        patch = _patch(points.reshape(-1, 2), triangles, potential.ravel(), self._axisymmetric)
        volumes = _volumes(patch.points[triangles], self._axisymmetric).reshape(count, -1)
        even, proximity = self._losses(discs)
        density = np.outer(currents, profiles[0] / mean_profile) / (np.pi * radius**2)
        if conductors.is_bundle:
            squares = (abs(patch.flux_density) ** 2).sum(axis=1).reshape(count, -1)
            losses = (even / volumes.sum(axis=1))[:, None] + _shared_out(proximity, squares, volumes)
        else:
            density -= 0.5j * (conductors.x[self._point] / radius) ** 2 * external / roots
            losses = _shared_out(even + proximity, (abs(density) ** 2)[:, template].mean(axis=2), volumes)
        # Straight triangles miss a little of the disc and of a thin skin, and must still carry its current.
        areas, density = (
            _volumes(patch.points[triangles], False).reshape(count, -1),
            density[:, template].mean(axis=2),
        )
        skin = profiles[0][template].mean(axis=1)
        density += np.outer((currents - (areas * density).sum(axis=1)) / (areas @ skin), skin)
        patch.current_density, patch.loss_density = density.ravel(), losses.ravel()
        patch.region = np.repeat(_REGION_WINDINGS + abs(conductors.drives).argmax(axis=1), len(template))
        return patch


def draw_field(solved: Solved, point: int, currents: Complexes) -> Field:
    """The field at the frequency with index `point`, for rms `currents` (W,)."""
    layout, drawing = solved.layout, _Drawing(solved, point, currents)
    discs = [part for part in layout.parts if isinstance(part, Discs)]
    budget = _DISC_TRIANGLES / max(sum(len(part.lengths) for part in discs), 150)
    patches = [drawing.window(), *(drawing.discs(part, budget) for part in discs)]
    for patch, start in zip(patches[1:], np.cumsum([len(patch.points) for patch in patches]), strict=False):
        patch.triangles = patch.triangles + start
    whole = _Patch(*(np.concatenate([getattr(p, part.name) for p in patches]) for part in fields(_Patch)))
    frequency = layout.problem.frequencies[point]
    peak = np.sqrt(2)
    psi, radii = peak * MU0 * whole.flux_function, whole.points[:, 0]
    return Field(
        frequency=frequency,
        points=whole.points,
        triangles=whole.triangles,
        potential=np.divide(psi, radii, out=np.zeros_like(psi), where=radii > 0)
        if layout.is_axisymmetric
        else psi,
        flux_function=psi,
        flux_density=peak * whole.flux_density,
        current_density=peak * whole.current_density,
        loss_density=whole.loss_density,
        region=whole.region,
        extent=layout.outline.extent,
    )
