"""The 1-D and circuit models of winding loss, and their comparison with the field solution."""

from cmplxmu.analytic._circuit import Circuit, CircuitWinding, isec
from cmplxmu.analytic._compare import compare
from cmplxmu.analytic._comparison import Comparison, ModelResult
from cmplxmu.analytic._factors import proximity_G, skin_S
from cmplxmu.analytic._layered import dowell_leakage
from cmplxmu.analytic._litz import (
    dowell_litz,
    dowell_litz_ferreira,
    ferreira_litz,
    modified_wojda,
    per_strand,
    per_strand_mean,
    wojda,
)
from cmplxmu.analytic._measured import MeasuredComparison, Measurement, compare_measured
from cmplxmu.analytic._sfd import sfd_matrix
from cmplxmu.analytic._solid import (
    dowell,
    dowell_layer,
    dowell_leakage_ratio,
    ferreira_round_layer,
    ferreira_square_layer,
    layer_porosity,
)

__all__ = [
    "Circuit",
    "CircuitWinding",
    "Comparison",
    "MeasuredComparison",
    "Measurement",
    "ModelResult",
    "compare",
    "compare_measured",
    "dowell",
    "dowell_layer",
    "dowell_leakage",
    "dowell_leakage_ratio",
    "dowell_litz",
    "dowell_litz_ferreira",
    "ferreira_litz",
    "ferreira_round_layer",
    "ferreira_square_layer",
    "isec",
    "layer_porosity",
    "modified_wojda",
    "per_strand",
    "per_strand_mean",
    "proximity_G",
    "sfd_matrix",
    "skin_S",
    "wojda",
]
