"""Runs the main jobs through the installed programs, with nothing but molpeel installed."""

import json
import math
import subprocess
import sysconfig
import tempfile
from pathlib import Path

with tempfile.TemporaryDirectory() as folder:

    def run(line):
        program, *words = line.split()
        program = Path(sysconfig.get_path("scripts"), program)
        return subprocess.check_output([program, *words], cwd=folder)

    Path(folder, "ball.xyzr").write_text("0 0 0 2\n")
    Path(folder, "pair.pqr").write_text(
        "ATOM 1 C UNK A 1 0.0 0.0 0.0 0.0 2.0\nATOM 2 C UNK B 1 4.0 0.0 0.0 0.0 2.0\n"
    )
    area = json.loads(run("molpeel area ball.xyzr --json"))["totals"]["area"]
    assert math.isclose(area, 16 * math.pi, rel_tol=1e-6)
    buried = json.loads(run("molpeel interface pair.pqr --json"))["totals"]["buried_area"]
    assert math.isclose(buried, 2 * (2 * math.pi * 3.4 * 1.4), rel_tol=1e-6)  # two caps
    run("molpeel area ball.xyzr pair.pqr --threads 2 -o areas.csv")
    run("molpeel surface pair.pqr --method lattice -o pair.ply")
    run("molpeel map pair.pqr --colour chain -o pair.png")
    run("molpeel pockets pair.pqr")
    run("molpeel-msms -if ball.xyzr -of ball")
    for name in ("areas.csv", "pair.ply", "pair.png", "ball.vert"):
        assert Path(folder, name).stat().st_size > 50
