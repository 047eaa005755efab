"""`cmplxmu solve`."""

import bisect
import dataclasses
from pathlib import Path
from typing import Annotated

import typer

from cmplxmu._errors import InputError
from cmplxmu._files import write_bytes
from cmplxmu._format import si
from cmplxmu._quantity import parse_frequency
from cmplxmu.cli import _options as options
from cmplxmu.cli._current import parse_currents
from cmplxmu.cli._output import issued_warnings, print_json, print_tables, print_text
from cmplxmu.cli._progress import progress
from cmplxmu.problem import Problem
from cmplxmu.report._drive import Drive, find_frequency
from cmplxmu.report._figures import check_output, save_figure
from cmplxmu.report._losses import loss_fields, loss_tables
from cmplxmu.report._page import PAGE_SUFFIXES, page
from cmplxmu.report._result import result_fields, result_tables, run_description
from cmplxmu.report._sweep import result_figure
from cmplxmu.report._tables import wrapped
from cmplxmu.report._vtu import FIELD_SUFFIXES, write_fields
from cmplxmu.window import solve

Resolve = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME", help="Mesh every strand of this winding, whatever the level. Repeatable."),
]
RandomPacking = Annotated[
    int | None, typer.Option(metavar="SEED", min=0, help="Pack the meshed strands at random, from this seed.")
]
Current = Annotated[
    list[str] | None,
    typer.Option(
        metavar="NAME=CURRENT",
        help='Report losses for a sine such as "primary=2 A rms" or "secondary=3 A peak @ 180 deg", '
        'or for "secondary=short". Repeatable; a winding that is not named is open.',
    ),
]
ByTurn = Annotated[bool, typer.Option("--by-turn", help="Report the loss in each turn.")]
At = Annotated[
    str | None,
    typer.Option(
        metavar="FREQ",
        help="The frequency of the field and of the table by turn; it joins the sweep. "
        "The default is the sweep's middle one.",
    ),
]
Report = Annotated[Path | None, typer.Option(metavar="FILE.html", help="Write everything as one web page.")]
Fields = Annotated[
    Path | None, typer.Option(metavar="FILE.vtu", help="Write A, B, J and loss density for ParaView.")
]


def command(
    file: options.ProblemFile,
    level: options.Level = "turns",
    model: options.MaterialModel = "exact",
    resolve: Resolve = None,
    random_packing: RandomPacking = None,
    freq: options.Frequencies = None,
    points: options.Points = None,
    current: Current = None,
    by_turn: ByTurn = False,
    at: At = None,
    plot: options.Plot = None,
    report: Report = None,
    fields: Fields = None,
    as_json: options.AsJson = False,
) -> None:
    """Solve a problem file for resistance, inductance and loss.

    --freq replaces the file's frequencies. Without --current, fields and losses by turn are for 1 A rms in
    the first winding, with the second shorted.
    """
    check_output(plot)
    check_output(report, PAGE_SUFFIXES)
    check_output(fields, FIELD_SUFFIXES)
    problem = options.read_problem(file, freq, points)
    with options.blaming("--current"):
        currents = parse_currents(current, problem.winding_names) if current else None
    with options.blaming("--at"):
        frequency = None if at is None else parse_frequency(at)
        problem = _including(problem, frequency)
    if random_packing is not None and level != "strands" and not resolve:
        raise InputError("--random-packing moves meshed strands; add --level strands or --resolve NAME")

    with progress("solving") as stage:
        result = solve(
            problem, level, model=model, resolve=resolve or (), random_packing=random_packing, progress=stage
        )
        drive = Drive.of(result, currents, frequency)
        if plot is not None:
            stage("drawing")
            save_figure(result_figure(result, currents, frequency), plot)
        if fields is not None:
            stage("writing the field")
            write_fields(fields, drive.field())
        if report is not None:
            stage("writing the page")
            write_bytes(report, page(drive, file.name, issued_warnings()))

    wants_losses = bool(current) or by_turn
    if as_json:
        losses = {"losses": loss_fields(drive, by_turn=by_turn)} if wants_losses else {}
        shown = {"field_frequency_hz": drive.frequency} if plot or report or fields else {}
        print_json(result_fields(result) | losses | shown)
        return
    print_tables(*result_tables(result))
    if wants_losses:
        print_tables(*loss_tables(drive, by_turn=by_turn))
    print_text(run_description(result))
    if fields is not None:
        print_text(wrapped(f"{fields} holds the field at {si(drive.frequency, 'Hz')}, for {drive}."))


def _including(problem: Problem, frequency: float | None) -> Problem:
    """The problem with this frequency among its own."""
    if frequency is None or find_frequency(problem.frequencies, frequency) is not None:
        return problem
    frequencies = list(problem.frequencies)
    bisect.insort(frequencies, frequency)
    return dataclasses.replace(problem, frequencies=tuple(frequencies))
