"""The tutorial's commands, as printed, give the lines that it quotes and its figure."""

import re
import subprocess
import sys
from pathlib import Path

from matplotlib.image import imread

PAGE = Path(__file__).parents[2] / "docs/tutorials/pymol.md"


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGE.read_text("utf-8"), re.M | re.S)


def test_the_tutorial(tmp_path):
    (tmp_path / "typed.pml").write_text("".join(blocks("pml")), "utf-8")
    pymol = [sys.executable, "-X", "utf8", "-m", "pymol", "-cqky", "typed.pml"]  # -y: exit on error
    printed = subprocess.check_output(pymol, cwd=tmp_path, encoding="utf-8", timeout=400)
    assert re.search(r"Pocket 1: .*it holds 478_200", printed)
    for quoted in blocks("text"):
        assert quoted in printed
    assert "ILE50" in (tmp_path / "contact.csv").read_text("utf-8")
    assert (tmp_path / "pocket.pse").exists()
    red, green, blue = imread(tmp_path / "pocket.png")[..., :3].T
    assert (red - blue > 0.15).mean() > 0.01  # the apolar wall, and the drug
    assert (green - red > 0.08).mean() > 0.005  # the polar wall
