"""x"""

FACTORS = {
    "surface": 0.1,
    "crowding": 0.07,
    "oval": 0.05,
    "oval_in_few_turns": 0.45,
    "strands_at_gap": 0.44,
    "oval_on_others": 0.45,
    "surface_on_others": 0.07,
    "strand_energy": 0.03,
    "few_turns": 0.15,
    "layer_ends": 0.05,
    "staggered_ends": 0.25,
    "stretched_cells": 0.03,
    "cells_at_gap": 0.027,
    "sparse_cells": 0.005,
    "bent_cells": 0.07,
    "squat_block": 0.028,
}

TURNS_SHARE = 0.15
UNRESOLVED_LOSS = 0.004
RESOLVED_BEND = 0.0625
