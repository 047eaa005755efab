"""Fits the constants of the warnings to measured errors, and writes cmplxmu/window/_fitted.py.

python -m fem.fit_estimates FOLDER [litz | blocks]

FOLDER keeps the measurements of fem/level_errors.py. The second word fits one estimate alone.

The factors of an error estimate come from a linear program, which weighs the errors that pass their bound
in silence against the false alarms.
"""

import itertools
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

import cmplxmu as cm
from cmplxmu.window import _fitted
from cmplxmu.window._checks import bounds
from cmplxmu.window._checks.bends import bend_doubts
from cmplxmu.window._checks.estimates import ErrorTerms, homogenized_litz, is_beyond_estimates
from cmplxmu.window._options import Options
from cmplxmu.window._outline import place
from cmplxmu.window._results import solution_of
from fem import brute_force, wires_in_air
from fem.level_errors import DESIGNS, design, level_errors, unchecked

# An error this near its bound counts as past it, since designs that the fit has not seen lie all round it.
NEAR = 0.8
# The estimate of such a design must be this many times its error, or its bound if that is less.
ROOM = 1.15
# A sound design's estimate should stay below this share of its bound.
QUIET = 0.7
# So many false alarms are as bad as an unseen error at its bound. Larger errors count by their square.
COST_OF_SILENCE = 30
ROUNDS = 4


@dataclass(frozen=True)
class Verdict:
    """One quantity of one design up to one frequency. Each array is by case, and over the bound."""

    number: int
    terms: dict[str, np.ndarray]
    errors: np.ndarray


def _verdicts(number, terms, errors, limits):
    """For R and for L, from the `terms` of each section and the `errors` (2, cases)."""
    for quantity, limit in enumerate(limits):
        sums = {}
        for name, term in itertools.chain.from_iterable(each[quantity].items() for each in terms):
            sums[name] = sums.get(name, 0.0) + term / limit
        yield Verdict(number, sums, errors[quantity] / limit)


def _solved(problem, level):
    """The result and its placement; None if it warns of a bend, which no estimate knows."""
    result = unchecked(problem, level)
    placement = place(problem, Options(level))
    is_bent = any(any(bend_doubts(result, placement, section)) for section in placement.sections)
    return None if is_bent else (result, placement)


def litz_verdicts(family, number, folder):
    if solved := _solved(design(family, number), "turns"):
        result, placement = solved
        errors, sections = level_errors(family, number, folder), homogenized_litz(placement)
        for point in range(len(placement.frequencies)):
            terms = list(map(ErrorTerms(result, placement, point).of_strand_layout, sections))
            limits = (bounds.DISC_RESISTANCE, bounds.TURNS_INDUCTANCE)
            yield from _verdicts(number, terms, errors[:, point], limits)


def block_verdicts(number, folder):
    if solved := _solved(design("blocks", number), "block"):
        result, placement = solved
        if any(is_beyond_estimates(section, placement) for section in placement.sections):
            return
        worst_so_far = level_errors("blocks", number, folder)
        for point in range(len(placement.frequencies)):
            terms = list(map(ErrorTerms(result, placement, point).of_block, placement.sections))
            limits = (bounds.BLOCK_RESISTANCE, bounds.BLOCK_INDUCTANCE)
            yield from _verdicts(number, terms, worst_so_far[:, point], limits)


def _matrix(verdict, names):
    """(cases, terms)."""
    return np.column_stack([verdict.terms.get(name, 0 * verdict.errors) for name in names])


def estimate(verdict, factors):
    return (_matrix(verdict, factors) @ list(factors.values())).max()


def fit(verdicts):
    """The factors. Reweighting turns the sums of shortfalls and of excesses into something like counts."""
    names = list(dict.fromkeys(name for verdict in verdicts for name in verdict.terms))
    off = [verdict for verdict in verdicts if verdict.errors.max() > NEAR]
    sizes = np.array([verdict.errors.max() for verdict in off])
    must_warn = np.array([_matrix(verdict, names)[verdict.errors.argmax()] for verdict in off])
    sound = np.concatenate([_matrix(verdict, names) for verdict in verdicts if verdict.errors.max() <= NEAR])

    # The unknowns are the factors, each wrong case's shortfall, and each sound case's excess over QUIET.
    matrix = sparse.block_array(
        [
            [sparse.csr_array(-must_warn), -sparse.eye_array(len(off)), None],
            [sparse.csr_array(sound), None, -sparse.eye_array(len(sound))],
        ]
    )
    limits = np.concatenate([-ROOM * np.minimum(sizes, 1.0), np.full(len(sound), QUIET)])
    costs = np.concatenate([np.zeros(len(names)), COST_OF_SILENCE * sizes**2])
    weights = np.ones(len(sound))
    for _ in range(ROUNDS):
        found = linprog(np.concatenate([costs, weights]), matrix, limits).x
        weights = 1 / (1 + found[-len(sound) :]) ** 2
    return {name: _rounded_up(factor) for name, factor in zip(names, found, strict=False)}


def _rounded_up(value):
    """To two digits."""
    if value < 1e-9:
        return 0.0
    step = 10.0 ** (np.floor(np.log10(value)) - 1)
    return float(f"{np.ceil(value / step) * step:.2g}")


def print_score(title, verdicts, factors):
    """By result: a design at one frequency, whose verdicts on R and on L follow each other."""
    errors = np.reshape([verdict.errors.max() for verdict in verdicts], (-1, 2)).max(axis=1)
    warns = np.reshape([estimate(verdict, factors) > 1 for verdict in verdicts], (-1, 2)).any(axis=1)
    print(
        f"{title}: {(errors > 1).sum()} past a bound, of which {(~warns[errors > 1]).sum()} in silence "
        f"(the worst silent one at {errors[~warns].max():.2f} times it); "
        f"{warns[errors <= 1].sum()} false alarms among the other {(errors <= 1).sum()}",
        flush=True,
    )


def fit_and_score(title, verdicts):
    """Fits to two thirds of the designs to see how it does on the rest, and then to all."""
    unseen = [verdict for verdict in verdicts if verdict.number // 20 % 3 == 0]
    seen = [verdict for verdict in verdicts if verdict.number // 20 % 3 != 0]
    print_score(f"{title}, unseen designs", unseen, fit(seen))
    factors = fit(verdicts)
    print_score(f"{title}, all designs", verdicts, factors)
    return factors


def turns_share(verdicts):
    """Nine in ten discs that hold the bound of `turns` on R stay below this share of that of `block`."""
    errors = np.array([verdict.errors.max() for verdict in verdicts[::2]]) * bounds.DISC_RESISTANCE
    return _rounded_up(np.quantile(errors[errors <= bounds.TURNS_RESISTANCE], 0.9) / bounds.BLOCK_RESISTANCE)


def unresolved_loss():
    """The least share of the loss in the highest multipoles with which close wires come near their bound."""
    shares, wire = [], cm.Wire(1e-3, outer_diameter=1e-3)
    layouts = [(3, 1, "rect"), (6, 1, "rect"), (9, 3, "rect"), (12, 2, "rect"), (9, 3, "hex")]
    for (turns, layers, packing), pitch in itertools.product(layouts, (1e-3, 1.005e-3, 1.01e-3, 1.02e-3)):
        coil = cm.Winding(wire=wire, turns=turns, layers=layers, packing=packing, pitch=pitch, x=1.0)
        for x in np.geomspace(30, 300, 13):
            frequency = (cm.Conductor().skin_depth(1.0) * x / wire.diameter) ** 2
            result = unchecked(cm.Problem(symmetry="planar", depth=1.0, frequencies=frequency, windings=coil))
            centres = result.losses([1.0]).turn_centres @ (1, 1j)
            exact = wires_in_air.resistance(
                centres, 0.5e-3, frequency, cm.Conductor().conductivity, orders=40
            )
            if abs(result.resistance.item() / exact - 1) > NEAR * bounds.TURNS_RESISTANCE:
                solution = solution_of(result).circuits
                shares.append(solution.layout.parts[0].unresolved_share(solution.sweep))
                break
    return _rounded_up(min(shares) / ROOM)


def resolved_bend():
    """The largest error in R of the level `strands` over the square of the bend, against a plain mesh."""
    ratios = []
    for bend, coil in itertools.product((0.3, 0.4, 0.5), (brute_force.cored, brute_force.air_coil)):
        reference = brute_force.impedance(coil(bend), fineness=1.3)
        ratios.append(brute_force.errors(unchecked(coil(bend), "strands"), reference)[0] / bend**2)
    return _rounded_up(max(ratios))


def write(factors, share, unresolved, bend):
    rows = "".join(f'    "{name}": {factor},\n' for name, factor in factors.items())
    Path(_fitted.__file__).write_text(
        f'''"""The fitted constants of the warnings. fem/fit_estimates.py writes this file."""

FACTORS = {{
{rows}}}
"""Of the terms in _checks/estimates.py."""
TURNS_SHARE = {share}
"""The share of a bound that a check must leave to the usual error of the level `turns`."""
UNRESOLVED_LOSS = {unresolved}
"""With more than this share of the eddy loss in a disc's highest multipoles, R may miss its bound."""
RESOLVED_BEND = {bend}
"""The error in R of a resolved wire, over the square of its bend."""
''',
        encoding="utf-8",
    )


def main(folder, kind="all"):
    folder = Path(folder)
    factors, share = dict(_fitted.FACTORS), _fitted.TURNS_SHARE
    if kind != "blocks":
        by_family = {
            family: [each for number in range(count) for each in litz_verdicts(family, number, folder)]
            for family, count in DESIGNS.items()
            if family != "blocks"
        }
        factors |= fit_and_score("litz", list(itertools.chain(*by_family.values())))
        share = turns_share(by_family["litz"])
    if kind != "litz":
        blocks = [each for number in range(DESIGNS["blocks"]) for each in block_verdicts(number, folder)]
        factors |= fit_and_score("blocks", blocks)
    write(factors, share, unresolved_loss(), resolved_bend())


if __name__ == "__main__":
    main(*sys.argv[1:])
