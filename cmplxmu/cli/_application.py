"""Running a command, and turning its end into an exit status."""

import importlib
import io
import json
import sys
from typing import Annotated

import typer

from cmplxmu._diagnostics import texts
from cmplxmu._errors import CmplxmuError
from cmplxmu._version import __version__
from cmplxmu.cli._output import collecting_warnings, issued_warnings, print_note, print_text

COMMANDS = (
    "material",
    "draw",
    "solve",
    "compare",
    "export",
    "design",
    "gap",
    "scan",
    "list",
    "init",
    "convert",
)
BAD_INPUT = 2
_JSON_ERRORS = "--json-errors"


def run(words: list[str]) -> int:
    """Run the command that the words name, and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        with collecting_warnings():
            status = _dispatch(words)
            # Warnings come last, where a long table cannot scroll them away, and never beside a refusal.
            for message in texts(issued_warnings()) if status == 0 else ():
                print_note(f"Warning: {message}")
            return status
    except CmplxmuError as error:
        refusal = error
    except MemoryError:
        refusal = CmplxmuError("out of memory; use a coarser --level, or fewer turns or frequencies")
    if words[0] == _JSON_ERRORS:
        print_note(json.dumps({"diagnostics": [fault.to_dict() for fault in refusal.diagnostics]}))
    else:
        print_note(f"Error: {refusal}")
    return BAD_INPUT


def _dispatch(words: list[str]) -> int:
    first_word = next((word for word in words if word != _JSON_ERRORS), "")
    try:
        _application(first_word)(words, prog_name="cmplxmu")
    except SystemExit as end:
        return int(end.code or 0)
    return 0


def _application(first_word: str) -> typer.Typer:
    """The application, with only the command that is asked for, so that no other's imports are paid for."""
    application = typer.Typer(
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    application.callback()(_frame)
    for name in (first_word,) if first_word in COMMANDS else () if first_word == "--version" else COMMANDS:
        application.command(name)(importlib.import_module(f"cmplxmu.cli._{name}").command)
    return application


def _print_version(wanted: bool) -> None:
    if wanted:
        print_text(f"cmplxmu {__version__}")
        raise typer.Exit


def _frame(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
    json_errors: Annotated[
        bool, typer.Option(_JSON_ERRORS, help="Print a refusal as one JSON object, on standard error.")
    ] = False,
) -> None:
    """Ac resistance and leakage inductance of round-wire and litz windings.

    To start, write a problem file with `cmplxmu init` and solve it with `cmplxmu solve FILE`.
    """
