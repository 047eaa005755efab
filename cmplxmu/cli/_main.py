"""The entry point. It takes charge of Ctrl-C before it imports anything slow."""

import sys
from collections.abc import Sequence

INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, by default the process's own, and return its exit status."""
    try:
        from cmplxmu.cli._interrupt import prompt_interrupts

        with prompt_interrupts(INTERRUPTED):
            from cmplxmu.cli._application import run

            return run(list(sys.argv[1:] if arguments is None else arguments) or ["--help"])
    except KeyboardInterrupt:
        return INTERRUPTED
