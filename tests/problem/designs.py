"""Small MAS designs that spell everything out, so that they need no catalogue."""

import copy
import json

import cmplxmu as cm
from cmplxmu._diagnostics import recording_warnings

MM = 1e-3
ROUND_LEG = {"family": "etd", "dimensions": dict(A=0.034, B=0.017, C=0.01, D=0.012, E=0.026, F=0.01)}
SQUARE_LEG = {"family": "e", "dimensions": dict(A=0.034, B=0.017, C=0.014, D=0.012, E=0.026, F=0.01)}
RING = {"family": "t", "dimensions": dict(A=0.03, B=0.02, C=0.01)}
FERRITE = {"name": "mine", "permeability": {"initial": {"value": 2000}}}
WIRE = {"type": "round", "conductingDiameter": {"nominal": 0.9 * MM}, "outerDiameter": {"nominal": MM}}
BOBBIN = {
    "processedDescription": {
        "columnThickness": MM,
        "columnWidth": 6 * MM,
        "windingWindows": [{"width": 7 * MM, "height": 20 * MM, "coordinates": [9.5 * MM, 0, 0]}],
    }
}


def gaps(*listed):
    return [{"type": kind, "length": length * MM} for kind, length in listed]


def winding(name="coil", turns=10, parallels=1, side="primary", wire=WIRE, **more):
    sizes = {"numberTurns": turns, "numberParallels": parallels}
    return {"name": name, **sizes, "isolationSide": side, "wire": wire, **more}


def processed(label="triangular", swing=2.0, offset=0.0, **more):
    return {"processed": {"label": label, "peakToPeak": swing, "offset": offset, **more}}


def point(*currents, frequency=1e5, celsius=20, name=None):
    excitations = [{"frequency": frequency, "current": current} for current in currents]
    return {"name": name, "conditions": {"ambientTemperature": celsius}, "excitationsPerWinding": excitations}


def design(*windings, shape=ROUND_LEG, gapping=None, points=None, bobbin=BOBBIN, **coil):
    if gapping is None:
        gapping = [] if shape is RING else gaps(("subtractive", 1), ("residual", 0.01), ("residual", 0.01))
    core = {"shape": shape, "material": FERRITE, "gapping": gapping, "numberStacks": 1}
    windings = list(windings) or [winding()]
    magnetic = {
        "core": {"functionalDescription": core},
        "coil": {"bobbin": bobbin, "functionalDescription": windings, **coil},
    }
    points = points or [point(*[processed()] * len(windings))]
    return json.loads(json.dumps({"inputs": {"operatingPoints": points}, "magnetic": magnetic}))


def turn(x, y, name="coil", parallel=0, **more):
    return {"winding": name, "parallel": parallel, "coordinates": [x * MM, y * MM], **more}


def area(x, y, width, height, of="coil", shares=(1,), **more):
    return {
        "coordinates": [x * MM, y * MM],
        "dimensions": [width * MM, height * MM],
        "partialWindings": [{"winding": of, "parallelsProportion": list(shares)}],
        **more,
    }


def changed(document, path, value):
    """A copy with another value at a path of keys and indices."""
    document = holder = copy.deepcopy(document)
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    return document


def write(folder, document):
    path = folder / "design.json"
    path.write_text(json.dumps(document), encoding="utf-8")
    return path


def load(folder, document, **options):
    """The problem, and the text of its warnings."""
    with recording_warnings() as doubts:
        problem = cm.Problem.load(write(folder, document), **options)
    return problem, "\n".join(doubt.text for doubt in doubts)
