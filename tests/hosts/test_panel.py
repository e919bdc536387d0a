import os
import subprocess
import sys
from pathlib import Path


def test_the_panel_in_pymols_window(xvfb, tmp_path):
    script = Path(__file__).with_name("drive_panel.py")
    done = subprocess.run(
        [xvfb, "-a", "-s", "-screen 0 1520x860x24", sys.executable, "-m", "pymol", "-q", script],
        env=os.environ | {"HOME": str(tmp_path), "PYTHONPATH": str(script.parents[1])},
        cwd=tmp_path,
        capture_output=True,
        text=True,
        timeout=400,
    )
    assert (tmp_path / "verdict.txt").exists(), done.stdout + done.stderr
    assert (verdict := (tmp_path / "verdict.txt").read_text()) == "passed", verdict
    assert "Traceback" not in done.stdout + done.stderr
