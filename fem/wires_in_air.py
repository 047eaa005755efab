"""The resistance of parallel round wires in open air, by multipoles and with no mesh.

With w = z - c for a wire of radius a at c, the others' potential near it is the sum over n of
e_n (w/a)^n + f_n conj(w/a)^n. The wire answers with G_n (e_n (a/conj w)^n + f_n (a/w)^n), where
G_n = J_{n+1}(ka)/J_{n-1}(ka) and k = (1 - j)/delta. Expanding each answer about the other wires closes the
system. Potentials are in units of mu0/(2 pi).
"""

import numpy as np
from scipy.special import gammaln, jve

MU0 = 4e-7 * np.pi


def resistance(centres, radius, frequency, conductivity, orders=80):
    """In ohms per metre, with the same current in all wires. `centres` (N,) are x + iy."""
    ka = (1 - 1j) * radius * np.sqrt(np.pi * frequency * MU0 * conductivity)
    n = np.arange(1, orders + 1)
    reflections = jve(n + 1, ka) / jve(n - 1, ka)
    steps = centres[:, None] - centres
    ratios = np.divide(radius, steps, out=np.zeros_like(steps), where=steps != 0)

    # (to wire, order m, from wire, order n): (a/w)^n of one wire, as powers (w/a)^m at another.
    m = n[:, None]
    binomials = np.exp(gammaln(n + m) - gammaln(n) - gammaln(m + 1))
    shifts = ratios[:, :, None, None] ** (n + m) * (-1.0) ** m * binomials
    shifts = shifts.transpose(0, 2, 1, 3).reshape(len(centres) * orders, -1)
    of_currents = ((-ratios[:, :, None]) ** n / (2 * n)).sum(axis=1).ravel()

    answers, identity = np.tile(reflections, len(centres)), np.eye(len(shifts))
    system = np.block([[identity, -shifts * answers], [-shifts.conj() * answers, identity]])
    incident = np.linalg.solve(system, np.concatenate([of_currents, of_currents.conj()]))
    strengths = (abs(incident.reshape(-1, orders)) ** 2).sum(axis=0)
    proximity = 2 * frequency * MU0 * (n * strengths) @ -reflections.imag
    skin = (ka * jve(0, ka) / (2 * jve(1, ka))).real / (conductivity * np.pi * radius**2)
    return len(centres) * skin + proximity
