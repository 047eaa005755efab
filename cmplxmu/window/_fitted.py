"""The fitted constants of the warnings. fem/fit_estimates.py writes this file."""

FACTORS = {
    "surface": 0.12,
    "crowding": 0.061,
    "own_field": 0.18,
    "oval_on_others": 0.35,
    "oval_at_gap": 1.6,
    "few_strands_at_gap": 0.48,
    "surface_at_gap": 0.22,
    "few_strands_energy": 0.009,
    "oval_energy": 0.015,
    "bend": 0.2,
    "tight_bend": 2.0,
    "bend_energy": 0.2,
    "layer_ends": 0.029,
    "few_layers": 0.015,
    "stretched_cells": 0.12,
    "cells_at_gap": 0.05,
    "sparse_cells": 0.0051,
    "bent_cells": 0.18,
    "staggered_ends": 0.078,
}
"""Of the terms in _checks/estimates.py."""
TURNS_SHARE = 0.17
"""The share of a bound that a check must leave to the usual error of the level `turns`."""
UNRESOLVED_LOSS = 0.0047
"""With more than this share of the eddy loss in a disc's highest multipoles, R may miss its bound."""
RESOLVED_BEND = 0.058
"""The error in R of a resolved wire, over the square of its bend."""
