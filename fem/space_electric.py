"""The electric field of a real core in three dimensions, by NGSolve. It shares no code with the product.

Every turn is a closed ring of bare metal in air. Lengths are in millimetres.
"""

import netgen.occ as occ
import ngsolve as ng
import numpy as np

from fem.plain_electric import EPSILON0, figures

_FAR = 12  # reaches of the part


def _box(low, high):
    return occ.Box(occ.Pnt(*low), occ.Pnt(*high))


def _rod(radius, bottom, top, x=0.0, y=0.0):
    return occ.Cylinder(occ.Pnt(x, y, bottom), occ.Z, radius, top - bottom)


def _round_leg(half_x, half_y, distance, bottom, top):
    """What lies within a distance of a rectangle, which may be a point."""
    if not half_x:
        return _rod(distance, bottom, top)
    plan = occ.WorkPlane(occ.Axes((0, 0, bottom))).MoveTo(-half_x, -half_y - distance)
    for half in (half_x, half_y) * 2:
        plan = plan.Line(2 * half).Arc(distance, 90)
    return plan.Face().Extrude(top - bottom)


def _matrix(conductors, space, copies, size):
    """Maxwell's, where `space` is one of so many `copies`. Edges of metal get elements of this `size`."""
    for number, solid in enumerate(conductors):
        solid.faces.name = f"c{number}"
        solid.edges.maxh = size * (3 if number == len(conductors) - 1 else 1)
        space = space - solid
    mesh = ng.Mesh(occ.OCCGeometry(space).GenerateMesh(grading=0.5, curvaturesafety=2)).Curve(3)
    names = [f"c{number}" for number in range(len(conductors))]
    elements = ng.H1(mesh, order=3, dirichlet="|".join(names))
    trial, test = elements.TnT()
    form = ng.BilinearForm(ng.grad(trial) * ng.grad(test) * ng.dx, symmetric=True).Assemble()
    inverse = form.mat.Inverse(elements.FreeDofs(), inverse="sparsecholesky")
    fields = []
    for name in names:
        field = ng.GridFunction(elements)
        field.Set(mesh.BoundaryCF({name: 1}, default=0), ng.BND)
        field.vec.data -= inverse * (form.mat * field.vec)
        fields.append(field.vec)
    charges = np.array([(form.mat * field).Evaluate().FV().NumPy().copy() for field in fields])
    return copies * EPSILON0 * charges @ np.array([field.FV().NumPy() for field in fields]).T


def _shape_text(family, letters):
    sizes = "".join(f'{letter.lower()} = "{size} mm"\n' for letter, size in letters.items())
    return (
        'frequencies = "1 kHz"\n[core]\nmu_r = 2000\n[core.shape]\nname = "core"\nfamily = '
        f'"{family}"\n{sizes}'
    )


def on_legs(family, letters, wire, layers, *, is_grounded=False):
    """A pair of E or ETD cores. `layers` has each one's winding, turns, clearance and pitch."""
    a, b, c, d, e, f = (letters[letter] for letter in "ABCDEF")
    body = _box((-a / 2, -c / 2, -b), (a / 2, c / 2, b))
    if family == "e":
        core = body - _box((-e / 2, -c, -d), (e / 2, c, d)) + _box((-f / 2, -c / 2, -d), (f / 2, c / 2, d))
        leg, radius = (f / 2, c / 2), 0.0
    else:
        body = _box((-a / 2, -c / 2 - 0.01, -b), (a / 2, c / 2 + 0.01, b))  # The leg must not be tangent.
        core = body - _rod(e / 2, -d, d) + _rod(f / 2, -d, d)
        leg, radius = (0.0, 0.0), f / 2
    width, height = wire
    text = _shape_text(family, letters) + "[capacitance]\n" + 'grounded = ["core"]\n' * is_grounded
    rings = []
    windings = {}
    for name, turns, clearance, pitch in layers:
        text += f'[[winding]]\nname = "{name}"\nwire = "flat {width} x {height} mm"\nturns = {turns}\n'
        text += f'clearance = "{clearance} mm"\npitch = "{pitch} mm"\n'
        numbers = [[len(rings) + turn] for turn in range(turns)]
        windings[name] = windings[name] + numbers[::-1] if name in windings else numbers
        for y in pitch * (np.arange(turns) - (turns - 1) / 2):
            outer = _round_leg(*leg, radius + clearance + width, y - height / 2, y + height / 2)
            rings.append(outer - _round_leg(*leg, radius + clearance, y - height, y + height))
    far = _FAR * max(a / 2, b)
    matrix = _matrix([*rings, core], _box((0, 0, -far), (far, far, far)), 4, min(wire) / 1.5)
    return text, figures(matrix, list(windings.values()), [], len(rings), is_grounded=is_grounded)


def _ring_turn(letters, distance, radius):
    """The upper half of one, in the plane y = 0."""
    inner, outer, top = letters["B"] / 2, letters["A"] / 2, letters["C"] / 2
    slant = distance / np.sqrt(2)
    path = [
        [(inner - distance, -1), (inner - distance, top)],
        [(inner - distance, top), (inner - slant, top + slant), (inner, top + distance)],
        [(inner, top + distance), (outer, top + distance)],
        [(outer, top + distance), (outer + slant, top + slant), (outer + distance, top)],
        [(outer + distance, top), (outer + distance, -1)],
    ]
    pieces = [
        (occ.Segment if len(piece) == 2 else occ.ArcOfCircle)(*(occ.Pnt(x, 0, z) for x, z in piece))
        for piece in path
    ]
    disc = occ.WorkPlane(occ.Axes((inner - distance, 0, -1))).Circle(radius).Face()
    return occ.Pipe(occ.Wire(pieces), disc)


def on_a_toroid(letters, diameter, sections):
    """`sections` of one layer each: its winding, turns, clearance, angle and span."""
    text = _shape_text("t", letters) + "[capacitance]\nenamel = 1\n"
    turns_in_space = []
    windings = {}
    for name, turns, clearance, angle, span in sections:
        text += (
            f'[[winding]]\nname = "{name}"\nwire = "{diameter} mm"\nouter_diameter = "{diameter + 0.02} mm"\n'
        )
        text += f'turns = {turns}\nclearance = "{clearance} mm"\nangle = {angle}\nspan = {span}\n'
        numbers = [[len(turns_in_space) + turn] for turn in range(turns)]
        windings[name] = windings[name] + numbers[::-1] if name in windings else numbers
        turn = _ring_turn(letters, clearance + diameter / 2 + 0.01, diameter / 2)
        for degrees in angle + span * ((np.arange(turns) + 0.5) / turns - 0.5):
            turns_in_space.append(turn.Rotate(occ.Axis((0, 0, 0), occ.Z), degrees))
    top = letters["C"] / 2
    core = _rod(letters["A"] / 2, -1, top) - _rod(letters["B"] / 2, -2, 2 * top)
    far = _FAR * letters["A"] / 2
    matrix = _matrix([*turns_in_space, core], _box((-far, -far, 0), (far, far, far)), 2, diameter)
    return text, figures(matrix, list(windings.values()), [], len(turns_in_space))


def designs():
    """Each one's title, problem file and figures. In most, the core decides all of the capacitance."""
    e25 = {"A": 25.0, "B": 12.5, "C": 7.2, "D": 8.9, "E": 17.9, "F": 7.2}
    etd34 = {"A": 34.2, "B": 17.3, "C": 10.8, "D": 12.1, "E": 26.3, "F": 10.8}
    planar = {"A": 22.0, "B": 5.7, "C": 16.0, "D": 3.2, "E": 16.8, "F": 5.0}
    ring = {"A": 20.0, "B": 12.0, "C": 7.0}
    two_layers = [("a", 5, 1.0, 3.0), ("a", 5, 2.2, 3.0)]
    two_windings = [("a", 5, 1.0, 4.2), ("b", 5, 2.6, 4.2)]
    yield "E, one layer", *on_legs("e", e25, (0.8, 2.4), [("a", 5, 0.6, 3.0)])
    yield "E, near the outer legs", *on_legs("e", e25, (0.8, 2.4), [("a", 5, 4.0, 3.0)], is_grounded=True)
    yield "E, two layers", *on_legs("e", e25, (0.8, 2.4), two_layers)
    yield "ETD, one layer", *on_legs("etd", etd34, (1.0, 3.6), [("a", 5, 1.2, 4.2)])
    yield "ETD, near the outer legs", *on_legs("etd", etd34, (1.0, 3.6), [("a", 5, 5.5, 4.2)])
    yield "ETD, two windings", *on_legs("etd", etd34, (1.0, 3.6), two_windings)
    yield "planar E, on edge", *on_legs("e", planar, (4.4, 0.8), [("a", 4, 0.7, 1.4)])
    yield "toroid, one layer", *on_a_toroid(ring, 1.2, [("a", 12, 0.3, 0, 320)])
    yield "toroid, two layers", *on_a_toroid(ring, 1.2, [("a", 3, 0.3, 0, 80), ("a", 3, 1.8, 0, 80)])
    yield "toroid, common mode", *on_a_toroid(ring, 1.2, [("a", 4, 0.3, 0, 120), ("b", 4, 0.3, 180, 120)])
