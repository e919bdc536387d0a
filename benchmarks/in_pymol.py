"""From the command to a drawn surface, in a fresh PyMOL each time."""

import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import gemmi

from benchmarks.structures import Structure, structure
from benchmarks.timing import Row

_SCRIPT = """
import json, os, resource, time
from pymol import cmd
import molpeel_pymol

cmd.load({structure!r})
cmd.hide("everything")
{draw}
start = time.perf_counter()
{command}
{draw}
seconds = time.perf_counter() - start
gigabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9
with open("result.json", "w") as file:
    json.dump([seconds, gigabytes], file)
os._exit(0)
"""
_OURS = 'cmd.peel_surface("polymer", density=3)'
_BY_DEFAULT = 'cmd.peel_surface("polymer")'
_THEIRS = 'cmd.show("surface", "polymer")'


def run() -> Iterator[Row]:
    protein, capsid = structure("2isk"), structure("1f2n")
    with tempfile.TemporaryDirectory() as folder:
        whole = _assembly(capsid, Path(folder))
        for window in (False, True) if shutil.which("xvfb-run") else (False,):
            where = "in the window" if window else "with no window"
            # What a fresh process pays for its memory varies severalfold, so each has three turns.
            turns = [
                [_measure(protein.path, command, window)[0] for command in (_OURS, _THEIRS)]
                for _ in range(3)
            ]
            seconds, theirs = map(min, zip(*turns, strict=True))
            job = f"peel_surface at density 3, {where}"
            yield Row(job, protein.name, seconds, "show surface", theirs, 5)
            seconds, gigabytes = _measure(whole, _BY_DEFAULT, window)
            yield Row(f"An assembly {where}", capsid.name, seconds, "the limit", 10, 1)
            yield Row(f"Its peak memory {where}", capsid.name, gigabytes, "the limit", 2, 1, "GB")


def _assembly(entry: Structure, folder: Path) -> Path:
    """The first assembly as one model, or the entry itself if it defines none."""
    found = gemmi.read_structure(str(entry.path))
    if not found.assemblies:
        return entry.path
    found.remove_waters()
    found.transform_to_assembly(found.assemblies[0].name, gemmi.HowToNameCopiedChain.AddNumber)
    found.setup_entities()
    found.make_mmcif_document().write_file(str(path := folder / "assembly.cif"))
    return path


def _measure(path: Path, command: str, window: bool) -> list[float]:
    script = _SCRIPT.format(
        structure=str(path),
        command=command,
        draw='cmd.png("drawn.png")' if window else "cmd.refresh()",
    )
    pymol = [sys.executable, "-m", "pymol", "-qk", "job.py"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "job.py").write_text(script)
        line = ["xvfb-run", "-a", *pymol] if window else [*pymol, "-c"]
        subprocess.run(line, cwd=folder, check=True, capture_output=True, timeout=300)
        return list(json.loads(Path(folder, "result.json").read_text()))
