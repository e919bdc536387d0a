"""Builds the files of a release, for every platform, on one machine."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
WORK = ROOT / "build/release"
VERSION: str = re.findall(
    r'^__version__ = "(.+)"', (ROOT / "core/molpeel/__init__.py").read_text("utf-8"), re.MULTILINE
)[0]
