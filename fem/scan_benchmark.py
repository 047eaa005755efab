"""How a scan's speed grows with its workers, and whether its memory stays flat.

Run `python -m fem.scan_benchmark [DESIGNS]` from the top of the checkout, on a machine with two idle cores.
"""

import csv
import math
import statistics
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import psutil

from cmplxmu.design import scan

CASE = Path(__file__).parent / "cases" / "etd34_litz.toml"
MEMORY_SAMPLES = 100


@dataclass(frozen=True)
class Timing:
    """One scan: its `seconds`, its memory in MB `early` and `late`, and each design's first resistance."""

    seconds: float
    early: float
    late: float
    resistances: dict[str, float]


def _values(designs: int) -> dict[str, list[float]]:
    """Gaps and clearances, all of which can be built, that make exactly this many designs."""
    clearances = max(count for count in range(1, math.isqrt(designs) + 1) if designs % count == 0)
    gaps = designs // clearances
    return {
        "gap": [0.5e-3 + 1.5e-3 * step / gaps for step in range(gaps)],
        "clearance": [1e-3 + 2e-3 * step / clearances for step in range(clearances)],
    }


def _megabytes() -> float:
    """The resident memory of this process and its workers."""
    me = psutil.Process()
    return sum(process.memory_info().rss for process in (me, *me.children(recursive=True))) / 1e6


def _time(designs: int, workers: int, output: Path) -> Timing:
    memory = []

    def sample(done: int, total: int) -> None:
        if done and done % max(total // MEMORY_SAMPLES, 1) == 0:
            memory.append(_megabytes())

    start = time.perf_counter()
    summary = scan(CASE, _values(designs), output, workers=workers, progress=sample)
    seconds = time.perf_counter() - start
    if summary.solved != designs:
        raise RuntimeError(f"only {summary.solved} of {designs} designs were solved")
    with output.open(encoding="utf-8", newline="") as file:
        resistances = {row["design"]: float(row["resistance_ohm"]) for row in csv.DictReader(file)}
    # The first tenth is left out, as workers are still loading their libraries.
    tenth = max(len(memory) // 10, 1)
    early, late = memory[tenth : 2 * tenth] or memory, memory[-tenth:]
    return Timing(seconds, statistics.median(early), statistics.median(late), resistances)


def run(designs: int = 1000) -> list[str]:
    """Scan the same designs with one worker and with two, start-up included; give the lines to print."""
    with tempfile.TemporaryDirectory() as folder:
        one, two = (_time(designs, workers, Path(folder) / f"{workers}.csv") for workers in (1, 2))
    apart = max(abs(two.resistances[design] / value - 1) for design, value in one.resistances.items())
    return [
        f"Scan of {designs:,} designs of {CASE.name}; memory is the scan's and its workers'",
        "Workers   Time, s   Designs/s   Second tenth, MB   Last tenth, MB",
        *(
            f"{workers:7}   {each.seconds:7.1f}   {designs / each.seconds:9.2f}   "
            f"{each.early:16.0f}   {each.late:14.0f}"
            for workers, each in ((1, one), (2, two))
        ),
        f"Two workers are {one.seconds / two.seconds:.2f} times as fast.",
        f"Their resistances differ from one worker's by at most {apart:.0e}.",
    ]


if __name__ == "__main__":
    print("\n".join(run(*map(int, sys.argv[1:2]))))
