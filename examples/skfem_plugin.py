"""Add a litz winding to an existing scikit-fem model: here, a slot in iron of infinite permeability.

The three marked places are all that the winding needs.
"""

import numpy as np
import skfem

import cmplxmu as cm

MU0 = 4e-7 * np.pi
width, height, filled, length = 6e-3, 15e-3, 12e-3, 0.1  # of the slot, of the winding in it, and along z
turns, frequency = 32, 500e3

mesh = skfem.MeshTri.init_tensor(np.linspace(0, width, 5), np.linspace(0, height, 11))
basis = skfem.Basis(mesh, skfem.ElementTriP2())
in_winding = np.asarray(basis.global_coordinates())[1] < filled

# 1. The wire and its spacing give a permeability for each direction of the field.
material = cm.Material(cm.Wire.parse("100x0.1 mm", outer_diameter=1.4e-3), pitch=1.5e-3)
mu = material.permeability(frequency)
mu_x, mu_y = np.where(in_winding, mu.x, 1), np.where(in_winding, mu.y, 1)


# 2. The winding does not conduct, and carries an even current. The form must be complex.
@skfem.BilinearForm(dtype=complex)
def energy(a, v, _):
    return (a.grad[0] * v.grad[0] / mu_y + a.grad[1] * v.grad[1] / mu_x) / MU0


@skfem.LinearForm
def one_ampere(v, _):
    return in_winding / material.area_per_turn * v


load = one_ampere.assemble(basis) + 0j
mouth = basis.get_dofs(lambda x: np.isclose(x[1], height))
potential = skfem.solve(*skfem.condense(energy.assemble(basis), load, x=np.zeros_like(load), D=mouth))

# 3. The flux linkage holds the proximity loss, and the series impedance the rest.
omega = 2 * np.pi * frequency
impedance = length * (1j * omega * load @ potential + turns * material.impedance(frequency))

# In a slot the field is one-dimensional, so there is a closed form to check against.
permeance = MU0 * (mu.x * filled / 3 + height - filled) / width
expected = length * (1j * omega * turns**2 * permeance + turns * material.impedance(frequency))
for name, z in (("scikit-fem", impedance), ("closed form", expected)):
    print(f"{name:12} R = {z.real:.5f} ohm, L = {1e6 * z.imag / omega:.3f} uH")
