"""The snippets of the README and of each page in docs/ run, in order, in a folder of their own.

A `python` block runs in the page's one namespace. Each line of an `sh` block is a `cmplxmu` command that must
succeed. Any other block whose first line is `# name.ext` is written to that file.
"""

import re
import shlex
import shutil
import textwrap
import warnings
from pathlib import Path

import pytest

from cmplxmu import CmplxmuWarning
from tests.cli.helpers import ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^( *)```(\S*)[^\n]*\n(.*?)^\1```", re.MULTILINE | re.DOTALL)
FILE_NAME = re.compile(r"# ([\w.-]+\.\w+)\n")
LINK = re.compile(r"\]\((?!https?:)([^)#\s]*)(?:#([^)\s]+))?\)")

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def run_commands(block):
    for line in block.replace("\\\n", " ").splitlines():
        if words := shlex.split(line, comments=True):
            assert words[0] == "cmplxmu", f"{line!r} cannot run here; put it in a text block"
            outcome = run(*words[1:])
            assert outcome.status == 0, f"{line}\n{outcome.err}"


def anchors(page):
    headings = re.findall(r"^#+ (.+)$", BLOCK.sub("", page.read_text(encoding="utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize(
    "page", [pytest.param(p, id=p.name, marks=[pytest.mark.gmsh] * (p.stem == "geometry")) for p in PAGES]
)
def test_the_snippets_run(page, tmp_path, monkeypatch):
    for folder in ("examples", "meshes"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    text, namespace = page.read_text(encoding="utf-8"), {"__name__": "__main__"}
    for match in BLOCK.finditer(text):
        language, block = match[2], textwrap.dedent(match[3])
        assert language not in ("bash", "shell", "console", "py"), "use sh, python or text"
        if language == "python":
            # Blank lines in front make a traceback point at the page's own line.
            source = "\n" * text.count("\n", 0, match.start(3)) + block
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", CmplxmuWarning)
                exec(compile(source, str(page), "exec"), namespace)
        elif language == "sh":
            run_commands(block)
        elif named := FILE_NAME.match(block):
            Path(named[1]).write_text(block if language == "toml" else block[named.end() :], encoding="utf-8")


@each_page
def test_the_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    for name, anchor in LINK.findall(prose):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"
