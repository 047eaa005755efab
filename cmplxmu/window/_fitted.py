"""The fitted constants of the warnings. fem/fit_estimates.py writes this file."""

FACTORS = {
    "surface": 0.029,
    "crowding": 0.047,
    "oval_on_others": 0.012,
    "surface_at_gap": 0.19,
    "few_strands_energy": 0.0047,
    "oval_energy": 0.002,
    "bend": 0.33,
    "bend_energy": 0.046,
    "layer_ends": 0.029,
    "few_layers": 0.015,
    "stretched_cells": 0.12,
    "cells_at_gap": 0.05,
    "sparse_cells": 0.0051,
    "bent_cells": 0.18,
    "staggered_ends": 0.078,
}
"""Of the terms in _checks/estimates.py."""
TURNS_SHARE = 0.18
"""The share of a bound that a check must leave to the usual error of the level `turns`."""
UNRESOLVED_LOSS = 0.0047
"""With more than this share of the eddy loss in a disc's highest multipoles, R may miss its bound."""
RESOLVED_BEND = 0.059
"""The error in R of a resolved wire, over the square of its bend."""
