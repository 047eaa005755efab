"""Solves MAS designs, and sets R_dc, L and the losses beside those of OpenMagnetics.

python -m fem.mas_peer FILE...

Each figure is ours over OpenMagnetics', less 1, at the first operating point. The columns are:

    as given     R_dc and the copper's loss, when each program winds the coil by itself
    same turns   the same, and L, once OpenMagnetics' turns have been written into the design
    R_dc         of the winding that differs most
    eddy         the copper's loss less that in R_dc, and `share`, its part in our loss
    L            of the first winding, with no bias
    core         the core's loss with the first winding alone, under a sine that gives the same flux in both

It takes about half a minute for each design.
"""

import copy
import json
import math
import sys
import tempfile
import warnings
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import PyOpenMagnetics as peer

import cmplxmu as cm

PEAK_FLUX_DENSITY = 0.05  # tesla, over the effective area
HEADING = (
    f"{'':<24}{'as given':^16}|{'same turns':^48}\n"
    f"{'Design':<24}{'R_dc':>8}{'copper':>8}|{'R_dc':>8}{'copper':>8}{'eddy':>8}{'share':>8}{'L':>8}{'core':>8}"
)


class Figures(NamedTuple):
    """In ohms for each winding, and in watts."""

    dc_resistance: np.ndarray
    copper: float
    eddy: float


def load(design):
    """Our problem for a design."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "design.json")
        path.write_text(json.dumps(design))
        return cm.Problem.load(path)


def wound_by_peer(design):
    """With OpenMagnetics' turns. Two things that it refuses, and MAS allows, are changed first."""
    magnetic = copy.deepcopy(design["magnetic"])
    windings = magnetic["coil"]["functionalDescription"]
    for winding in windings:
        if len({each["numberParallels"] for each in windings}) > 1:
            winding.pop("woundWith", None)
        wire = winding["wire"]
        if isinstance(wire, dict) and wire["type"] == "rectangular" and not wire.get("coating"):
            wire["coating"] = {"type": "enamelled", "grade": 1}
    return design | {"magnetic": peer.magnetic_autocomplete(magnetic, {})}


def our_figures(problem):
    """Under the design's currents."""
    losses = cm.design.waveform_losses(problem)
    squares = [current.total_rms**2 if current else 0.0 for current in problem.currents]
    copper = losses.by_winding.sum()
    return Figures(losses.dc_resistance, copper, copper - losses.dc_resistance @ squares)


def peer_figures(design):
    """The same."""
    point = peer.process_inputs(design["inputs"])["operatingPoints"][0]
    found = peer.calculate_winding_losses(
        design["magnetic"], point, point["conditions"]["ambientTemperature"]
    )
    ohmic = sum(each["ohmicLosses"]["losses"] for each in found["windingLossesPerWinding"])
    return Figures(
        np.array(found["dcResistancePerWinding"]), found["windingLosses"], found["windingLosses"] - ohmic
    )


def sine(peak):
    """As a signal of MAS."""
    return {"processed": {"label": "sinusoidal", "peakToPeak": 2 * peak, "offset": 0, "dutyCycle": 0.5}}


def peer_alone(design, amperes, volts):
    """L and the core's loss, with a sine in the first winding and no other winding."""
    core = design["magnetic"]["core"]
    coil = {
        "bobbin": "Dummy",
        "functionalDescription": design["magnetic"]["coil"]["functionalDescription"][:1],
    }
    point = design["inputs"]["operatingPoints"][0]
    frequency = point["excitationsPerWinding"][0]["frequency"]
    excitation = {"frequency": frequency, "current": sine(amperes), "voltage": sine(volts)}
    needs = {
        "magnetizingInductance": {"nominal": volts / (2 * math.pi * frequency * amperes)},
        "turnsRatios": [],
    }
    points = [{"conditions": point["conditions"], "excitationsPerWinding": [excitation]}]
    inputs = peer.process_inputs({"designRequirements": needs, "operatingPoints": points})
    inductance = peer.calculate_inductance_from_number_turns_and_gapping(
        core, coil, inputs["operatingPoints"][0], {}
    )
    return inductance, peer.calculate_core_losses(core, coil, inputs, {"coreLosses": "IGSE"})["coreLosses"]


def core_ratios(design, problem):
    """Of L, and of the core's loss."""
    frequency = problem.frequencies[0]
    area = design["magnetic"]["core"]["processedDescription"]["effectiveParameters"]["effectiveArea"]
    turns = design["magnetic"]["coil"]["functionalDescription"][0]["numberTurns"]
    linkage = PEAK_FLUX_DENSITY * area * turns
    volts = 2 * math.pi * frequency * linkage
    ours = cm.solve(problem).inductance[0, 0, 0]
    theirs, _ = peer_alone(design, 1e-6 * linkage / ours, 1e-6 * volts)
    _, their_loss = peer_alone(design, linkage / theirs, volts)
    first, *others = (replace(section, current=None) for section in problem.windings)
    first = replace(first, current=cm.Sine(frequency=frequency, peak=linkage / ours))
    our_loss = cm.design.waveform_losses(replace(problem, windings=(first, *others))).core.sum()
    return ours / theirs, our_loss / their_loss


def percent(ratios):
    """Of the ratio that is furthest from 1."""
    return f"{max(np.ravel(ratios) - 1, key=abs):>+8.1%}"


def row(path):
    """Of the table, for one design."""
    design = json.loads(path.read_text(encoding="utf-8"))
    given = our_figures(cm.Problem.load(path))
    wound = wound_by_peer(design)
    theirs = peer_figures(wound)
    problem = load(wound)
    same = our_figures(problem)
    cells = [
        percent(given.dc_resistance / theirs.dc_resistance),
        percent(given.copper / theirs.copper),
        "|",
        *(percent(np.divide(*pair)) for pair in zip(same, theirs, strict=True)),
        f"{same.eddy / same.copper:>8.0%}",
        *map(percent, core_ratios(wound, problem)),
    ]
    return f"{path.stem[:23]:<24}{''.join(cells)}"


def main(paths):
    """Print the table."""
    warnings.simplefilter("ignore", cm.CmplxmuWarning)
    print(HEADING)
    for path in map(Path, paths):
        try:
            print(row(path), flush=True)
        except (cm.InputError, peer.EngineError) as error:
            print(f"{path.stem[:23]:<24}{type(error).__name__}: {error}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
