"""The accuracy that docs/accuracy.md promises against the level `strands`, as relative errors."""

THIN_LITZ_RESISTANCE = 0.005
"""Of litz turns whose strands are at most `THIN_X` skin depths across."""
THIN_X = 2.0
TURNS_RESISTANCE = 0.01
TURNS_INDUCTANCE = 0.003
BLOCK_RESISTANCE = 0.025
BLOCK_INDUCTANCE = 0.006
STRANDS_RESISTANCE = 0.003
"""Against a plain mesh of every wire."""
