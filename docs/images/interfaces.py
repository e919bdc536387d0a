"""Renders the pictures of docs/interfaces.md: python docs/images/interfaces.py STRUCTURES

STRUCTURES is a folder with 1rlb-transthyretin.pdb.gz and 1vfb.pdb.gz.
"""

import sys
from pathlib import Path

import pymol
from PIL import Image
from pymol import cmd

import molpeel_pymol  # noqa: F401  (adds peel_interface)

HELICES = ["resi 7-28", "resi 53-73", "resi 83-97", "resi 114-130"]
PALE = [(0.72, 0.84, 0.93), (0.98, 0.86, 0.68), (0.75, 0.89, 0.79), (0.95, 0.76, 0.75)]


def load(path: Path, units: list[str]) -> None:
    cmd.reinitialize()
    cmd.load(str(path), "protein")
    cmd.remove("hydro")
    cmd.bg_color("white")
    cmd.set("ray_opaque_background", 1)
    cmd.set("ray_shadows", 0)
    cmd.set("ambient", 0.3)
    cmd.set("specular", 0.3)
    cmd.hide()
    cmd.set("cartoon_transparency", 0.45)
    for number, unit in enumerate(units):
        cmd.set_color(f"pale{number}", PALE[number])
        cmd.color(f"pale{number}", unit)
        cmd.show("cartoon", unit)


def save(name: str) -> None:
    path = Path(__file__).with_name(f"interface-{name}.png")
    cmd.png(str(path), 800, 600, ray=1)
    Image.open(path).convert("RGB").save(path, optimize=True)


structures = Path(sys.argv[1])

load(structures / "1rlb-transthyretin.pdb.gz", [f"chain {chain}" for chain in "ABCD"])
cmd.do("peel_interface protein, probe=2.4, reach=1.0, show=surfaces")
cmd.orient("protein")
cmd.turn("y", 15)
cmd.zoom("protein", -1)
cmd.clip("slab", 120)
save("transthyretin")

load(Path(pymol.__file__).parent / "pymol_path/data/demo/il2.pdb", HELICES)
cmd.do(f"peel_interface {', '.join(HELICES)}, reach=1.3, show=surfaces")
cmd.orient(" or ".join(HELICES))
cmd.turn("y", 80)
cmd.move("z", 15)
cmd.clip("slab", 120)
save("helices")

load(structures / "1vfb.pdb.gz", [])
cmd.select("antibody", "chain A")
cmd.select("lysozyme", "chain B")
cmd.do("peel_interface antibody, lysozyme, show=book, reach=2.5, colour=gap")
cmd.zoom("*.page_*", -2)
cmd.clip("slab", 120)
save("book")
