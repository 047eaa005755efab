"""Solves MAS designs, and sets R_dc, L and the losses beside those of OpenMagnetics.

python -m fem.mas_peer [--eddy] FILE...

Each figure is ours over OpenMagnetics', less 1, at the first operating point. The columns are:

    as given     R_dc and the copper's loss, when each program winds the coil by itself
    same turns   the same, and L, once OpenMagnetics' turns have been written into the design
    R_dc         of the winding that differs most
    eddy         the copper's loss less that in R_dc, and `share`, its part in our loss
    L            of the first winding, with no bias
    core         the core's loss with the first winding alone, under a sine that gives the same flux in both

It takes about half a minute for each design.

--eddy looks into a difference. It prints the copper's loss over that in R_dc, on OpenMagnetics' turns and for
the fundamentals of the currents alone:

    peer         by OpenMagnetics, with the design's voltages
    peer, V(I)   the same, with the voltages that go with those currents
    ours         on the real core
    ours, round  on its round stand-in; on a toroid, with the turns spread all round
    plain        on that, by a plain mesh of every wire (dependency group `check`); Dowell's on a toroid
"""

import contextlib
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
EDDY_HEADING = f"{'Design':<24}" + "".join(
    f"{word:>11}" for word in ("peer", "peer, V(I)", "ours", "ours, round", "plain")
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


def peer_alone(design, amperes, volts, *, with_loss):
    """L or the core's loss, with a sine in the first winding and no other winding."""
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
    if not with_loss:
        return peer.calculate_inductance_from_number_turns_and_gapping(
            core, coil, inputs["operatingPoints"][0], {}
        )
    try:
        return peer.calculate_core_losses(core, coil, inputs, {"coreLosses": "IGSE"})["coreLosses"]
    except peer.EngineError:  # It refuses a frequency outside its coefficients' range.
        return math.nan


def core_ratios(design, problem):
    """Of L, and of the core's loss."""
    frequency = problem.frequencies[0]
    area = design["magnetic"]["core"]["processedDescription"]["effectiveParameters"]["effectiveArea"]
    turns = design["magnetic"]["coil"]["functionalDescription"][0]["numberTurns"]
    linkage = PEAK_FLUX_DENSITY * area * turns
    volts = 2 * math.pi * frequency * linkage
    ours = cm.solve(problem).inductance[0, 0, 0]
    theirs = peer_alone(design, 1e-6 * linkage / ours, 1e-6 * volts, with_loss=False)
    their_loss = peer_alone(design, linkage / theirs, volts, with_loss=True)
    first, *others = (replace(section, current=None) for section in problem.windings)
    first = replace(first, current=cm.Sine(frequency=frequency, peak=linkage / ours))
    our_loss = cm.design.waveform_losses(replace(problem, windings=(first, *others))).core.sum()
    return ours / theirs, our_loss / their_loss


def percent(ratios):
    """Of the ratio that is furthest from 1."""
    worst = max(np.ravel(ratios) - 1, key=abs)
    return f"{worst:>+8.1%}" if np.isfinite(worst) else f"{'-':>8}"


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


def as_waveform(phasor, frequency):
    """An rms phasor as a signal of MAS."""
    times = np.linspace(0, 1 / frequency, 129)
    values = math.sqrt(2) * (phasor * np.exp(2j * np.pi * frequency * times)).real
    return {"waveform": {"data": values.tolist(), "time": times.tolist()}}


def peer_factor(design, problem, phasors, inductance=None):
    """OpenMagnetics' loss over that in R_dc. With our `inductance`, the voltages follow from the currents."""
    design = copy.deepcopy(design)
    frequency = problem.frequencies[0]
    windings = design["magnetic"]["coil"]["functionalDescription"]
    excitations = design["inputs"]["operatingPoints"][0]["excitationsPerWinding"]
    for index, (winding, excitation) in enumerate(zip(windings, excitations, strict=True)):
        direction = 1 if winding["isolationSide"] == "primary" else -1
        excitation["current"] = as_waveform(direction * phasors[index], frequency)
        if inductance is not None:
            turns = np.array([each["numberTurns"] for each in windings])
            magnetizing = turns @ phasors / turns[0]
            volts = 2j * np.pi * frequency * inductance * magnetizing * turns[index] / turns[0]
            excitation["voltage"] = as_waveform(volts + 1e-6, frequency)
            design["inputs"]["designRequirements"]["magnetizingInductance"] = {"nominal": inductance}
    found = peer_figures(design)
    return found.copper / (found.copper - found.eddy)


def dowell_on_a_ring(problem):
    """For one layer of round wire: Dowell's factor at the spacing in the hole, on the faces and outside."""
    (section,) = problem.windings
    size = problem.core.shape.dimensions
    side = section.wire.diameter * math.sqrt(math.pi) / 2
    half = section.wire.outer_diameter / 2
    radii = np.array([size["B"] / 2 - half, (size["A"] + size["B"]) / 4, size["A"] / 2 + half])
    porosity = side * section.turns / (radii * math.radians(section.span))
    x = 2 * side * np.sqrt(porosity) / problem.conductor.skin_depth(problem.frequencies[0])
    factors = x / 2 * (np.sinh(x) + np.sin(x)) / (np.cosh(x) - np.cos(x))
    return np.average(factors, weights=[size["C"], size["A"] - size["B"], size["C"]])


def eddy_row(path):
    """Of the table of --eddy, for one design."""
    design = wound_by_peer(json.loads(path.read_text(encoding="utf-8")))
    problem = load(design)
    phasors = np.array([current.harmonics(1)[0] for current in problem.currents])

    def factor(resistance, result):
        return (phasors.conj() @ resistance[0] @ phasors).real / (result.dc_resistance @ abs(phasors) ** 2)

    real = cm.solve(problem)
    cells = [
        peer_factor(design, problem, phasors),
        peer_factor(design, problem, phasors, real.inductance[0, 0, 0]),
        factor(real.winding_resistance, real),
    ]
    if problem.core.shape.is_toroid and len(problem.windings) == 1:
        spread = problem.replace(span=360)
        result = cm.solve(spread)
        cells += [factor(result.winding_resistance, result), dowell_on_a_ring(spread)]
    elif not problem.core.shape.is_toroid:
        from fem.plain_field import impedance

        mu_r = abs(problem.core.material.permeability(problem.frequencies)[0])
        sections = tuple(replace(section, length_factor=1.0) for section in problem.windings)
        stand_in = problem.replace(mu_r=mu_r, windings=sections).replace(symmetry="axisymmetric")
        result = cm.solve(stand_in)
        cells.append(factor(result.winding_resistance, result))
        with contextlib.suppress(ValueError):  # gmsh fails to draw a few of them.
            cells.append(factor(impedance(stand_in).real, result))
    return f"{path.stem[:23]:<24}{''.join(f'{cell:>11.2f}' for cell in cells)}"


def main(words):
    """Print a table."""
    warnings.simplefilter("ignore", cm.CmplxmuWarning)
    is_eddy = "--eddy" in words
    print(EDDY_HEADING if is_eddy else HEADING)
    for path in (Path(word) for word in words if word != "--eddy"):
        try:
            print(eddy_row(path) if is_eddy else row(path), flush=True)
        except (cm.InputError, peer.EngineError) as error:
            print(f"{path.stem[:23]:<24}{type(error).__name__}: {error}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
