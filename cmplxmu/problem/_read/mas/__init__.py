"""From a design of MAS, the format of OpenMagnetics, to the arguments of a `Problem`."""

from cmplxmu.problem._read.mas.design import load_mas_design

__all__ = ["load_mas_design"]
