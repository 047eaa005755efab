"""The `cmplxmu` command: one module for each subcommand, with no physics."""

from cmplxmu.cli._main import main

__all__ = ["main"]
