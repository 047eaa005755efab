"""Running the command line, within the test's process or as one of its own."""

import contextlib
import io
import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from cmplxmu.cli import main

ROOT = Path(__file__).parents[2]
# Files that never change, unlike those in the folder examples.
EXAMPLES = ROOT / "tests" / "release" / "examples"
CASES = ROOT / "fem" / "cases"


@dataclass(frozen=True)
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err

        def refuse(constant):
            raise AssertionError(f"{constant} is not JSON")

        return json.loads(self.out, parse_constant=refuse)

    @property
    def refusal(self):
        """The message of a run that must have been refused cleanly."""
        assert (self.status, self.out) == (2, "")
        assert self.err.count("Error:") == 1
        assert "Traceback" not in self.err
        return self.err


def run(*words):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = main([str(word) for word in words])
    return Outcome(status, out.getvalue(), err.getvalue())


def run_process(*words, encoding="utf-8"):
    done = subprocess.run(
        [sys.executable, "-m", "cmplxmu", *map(str, words)],
        capture_output=True,
        encoding=encoding,
        env=os.environ | {"PYTHONIOENCODING": encoding},
        check=False,
    )
    return Outcome(done.returncode, done.stdout, done.stderr)
