"""Runs the examples in the README and docs/.

A page's blocks run in order, in a folder that holds the structures that they name: `python` and
`pymol` blocks whole, and of `sh` blocks the lines that call molpeel or write a file for it.
A `text` block straight after a `python` block is what that prints.
A block that follows the line <!-- not run --> is left out.
"""

import gzip
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from molpeel.cli import main, msms_main
from simulations import simulation_file
from support import SHARED, pymol_file

ROOT = Path(__file__).resolve().parents[1]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/**/*.md"))]
PROGRAMS = {"molpeel": main, "molpeel-msms": msms_main}
BLOCK = re.compile(r"(<!-- not run -->\s*)?^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PRINTED = re.compile(r"^```python\n[^`]*^```\s*^```text\n([^`]*)^```", re.MULTILINE)
ENTRY = re.compile(
    r"\b(?:\d[\w-]{3,}|il2|barnase|adk\w*)\.(?:pdb|cif|pqr|xyzr|psf|dcd|gro|xtc)\b(?:\.gz)?"
)


def examples(page):
    found = BLOCK.findall(page.read_text(encoding="utf-8"))
    return [
        (language, code) for skipped, language, code in found if language in RUN and not skipped
    ]


def fetch(name):
    plain = name.removesuffix(".gz")
    sources = [*pymol_file("").rglob(plain), *SHARED.rglob(plain), *SHARED.rglob(f"{plain}.gz")]
    if name.startswith("adk"):
        sources = [simulation_file(name)]
    if not sources and not SHARED.is_dir():
        pytest.skip(f"{name} is in ../shared, which is absent")
    for source in sources[:1]:
        data = source.read_bytes()
        data = gzip.decompress(data) if source.suffix == ".gz" else data
        Path(name).write_bytes(gzip.compress(data) if name != plain else data)


def run_python(code, names):
    exec(code, names)


def run_shell(code, _):
    for line in code.replace("\\\n", " ").splitlines():
        program, *words = shlex.split(line, comments=True) or [""]
        if program in PROGRAMS and "--help" not in words:
            assert PROGRAMS[program](words) == 0, line
        elif program in ("cp", "grep", "mkdir", "printf"):
            subprocess.run(line, shell=True, check=True)


def run_pymol(code, _):
    Path("example.pml").write_text(code, encoding="utf-8")
    pymol = Path(sys.executable).with_name("pymol")
    subprocess.run([pymol, "-cqy", "example.pml"], check=True)  # -y: exit on an error


RUN = {"python": run_python, "sh": run_shell, "bash": run_shell, "pymol": run_pymol}


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda p: p.name)
def test_the_examples_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name in {name for _, code in examples(page) for name in ENTRY.findall(code)}:
        fetch(name)
    names = {}
    for language, code in examples(page):
        RUN[language](code, names)
    printed = capsys.readouterr().out
    for quoted in PRINTED.findall(page.read_text(encoding="utf-8")):
        assert quoted in printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = BLOCK.sub("", page.read_text(encoding="utf-8"))
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", text)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_quotes_real_output(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    fetch("1hpv.pdb")
    shown = re.search(
        r"```console\n\$ (.*?)\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.S
    )
    run_shell(shown[1], None)
    printed = capsys.readouterr().out
    assert [line for line in shown[2].splitlines() if line.strip(" …") not in printed] == []
