"""What a user must be told about a result."""

from cmplxmu.window._discs import Discs
from cmplxmu.window._options import Options
from cmplxmu.window._solved import Solved
from cmplxmu.wire._wire import estimate_notes


def cautions(solved: Solved, options: Options) -> list[str]:
    """The warnings for a result."""
    layout = solved.layout
    notes = []
    for section, winding in zip(layout.sections, layout.problem.windings, strict=True):
        sets_pitch = winding.pitch is None and winding.centres is None and winding.group is None
        notes += estimate_notes(winding.wire, sets_pitch=sets_pitch)
        notes += section.material._model_notes(section.material.d_over_delta(layout.problem.frequencies))
    return list(dict.fromkeys(notes))
