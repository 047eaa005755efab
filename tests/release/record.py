"""Store what a release prints for each of `COMMANDS`, which `test_release.py` then holds every later one to.

python tests/release/record.py PATH_TO_A_CHECKOUT_OF_THE_RELEASE
"""

import json
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
STORED = HERE / "ca52b61.json"
PROBLEMS = [
    *(f"examples/{path.name}" for path in sorted(HERE.glob("examples/*.toml"))),
    "../problem/format1/window.toml",
    "../problem/format1/catalogue.toml",
    "../../meshes/charging_pad.toml",
    "../../meshes/motor_slot.toml",
]
COMMANDS = [
    *(f"solve {problem} --level {level}" for problem in PROBLEMS for level in ("turns", "block")),
    "solve examples/air_coil.toml --level strands --freq 100k",
    "solve examples/transformer.toml --freq 200k --current primary=2Arms --current secondary=short --by-turn",
    "compare examples/transformer.toml --freq 100k --freq 1M",
    "design --freq 100k --turns 30 --breadth 20mm --wire 5x25/40",
    "material 400x0.1mm --outer-diameter 2.7mm --pitch 2.8mm --freq 100k --freq 1M",
]


def words(command):
    """The command's arguments, with the whole path of its problem file."""
    return [str(HERE / word) if word.endswith(".toml") else word for word in [*command.split(), "--json"]]


def main(checkout):
    lines = []
    for command in COMMANDS:
        program = [sys.executable, "-m", "cmplxmu", *words(command)]
        printed = subprocess.run(program, cwd=checkout, capture_output=True, check=True).stdout
        rounded = json.loads(printed, parse_float=lambda text: float(f"{float(text):.6g}"))
        lines.append(f"{json.dumps(command)}: {json.dumps(rounded, separators=(',', ':'))}")
    STORED.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1])
