"""From the command to a drawn surface, in a fresh PyMOL each time."""

import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.structures import structures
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
_OURS = 'cmd.peel_surface("polymer")'
_THEIRS = 'cmd.show("surface", "polymer")'


def run() -> Iterator[Row]:
    chosen = structures("2isk", "1aon")
    for one in chosen:
        name = one.name
        for window in (False, True) if shutil.which("xvfb-run") else (False,):
            where = "in the window" if window else "with no window"
            seconds, gigabytes = _measure(one.path, _OURS, window)
            their_seconds, _ = _measure(one.path, _THEIRS, window)
            yield Row(f"peel_surface {where}", name, seconds, "show surface", their_seconds, 2)
            if one is chosen[-1]:
                yield Row(f"Peak memory {where}", name, gigabytes, "the limit", 2, 1, "GB")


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
