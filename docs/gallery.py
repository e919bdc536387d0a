"""`python docs/gallery.py [NAME ...]` renders the manual's pictures into docs/images.

Entries that PyMOL does not ship are fetched into the current folder, unless they are there.
"""

import re
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from PIL import Image
from pymol import cmd

import molpeel_pymol  # noqa: F401  It adds the peel_* commands.

IMAGES = Path(__file__).resolve().with_name("images")
PROTEASE, INTERLEUKIN, TOXIN = "tut/1hpv.pdb", "demo/il2.pdb", "demo/1tii.pdb"
UBIQUITIN, CYTOCHROME = "1ubq", "1akd"
PALE = ("0xb8d6ed", "0xfadbad", "0xbfe3c9", "0xf2c2bf", "0xd9ccec")


def load(name: str, cartoons: Sequence[str] = ()) -> None:
    cmd.reinitialize()
    if name.endswith(".pdb"):
        cmd.load(f"$PYMOL_DATA/{name}", "entry")
    else:
        cmd.fetch(name, "entry", type="pdb")
    cmd.remove("hydro or solvent")
    cmd.hide()
    cmd.bg_color("white")
    settings = {"ray_shadows": 0, "ambient": 0.3, "specular": 0.25, "cartoon_transparency": 0.45}
    for setting, value in (settings | {"ray_opaque_background": 1}).items():
        cmd.set(setting, value)
    for unit, colour in zip(cartoons, PALE, strict=False):
        cmd.color(colour, unit)
        cmd.show("cartoon", unit)
    cmd.orient("entry")


def protease() -> None:
    load(PROTEASE)
    cmd.color("0x7fb2e0", "chain A")
    cmd.color("0xf2e6cf", "chain B")
    cmd.peel_surface("polymer", density=15)
    cmd.show("sticks", "organic")
    cmd.util.cba("orange", "organic")
    cmd.turn("z", 180)
    cmd.zoom("polymer", -3)


def faces() -> None:
    load(TOXIN)
    cmd.peel_surface("chain C", colour="kind", density=20)
    cmd.orient("chain C")
    cmd.zoom("chain C and resi 200-218", -6)


def contours() -> None:
    load(PROTEASE)
    cmd.show("sticks", "organic")
    cmd.util.cba("grey70", "organic")
    cmd.peel_surface("organic", style="contours")
    cmd.orient("organic")
    cmd.zoom("organic", 1)


def cavities() -> None:
    load(TOXIN, ["chain A+C", "chain D+E+F+G+H"])
    cmd.peel_cavities("polymer")
    cmd.zoom("polymer", -6)


def pockets() -> None:
    load(PROTEASE, ["chain A", "chain B"])
    cmd.peel_pockets("entry", transparency=0.35)
    cmd.show("sticks", "organic")
    cmd.util.cba("yellow", "organic")
    cmd.turn("z", 180)
    cmd.zoom("polymer", -5)


def tunnels() -> None:
    load(CYTOCHROME, ["polymer"])
    cmd.color("grey85", "polymer")
    cmd.set("cartoon_transparency", 0.65)
    cmd.peel_tunnels("polymer or resn HEM")
    cmd.show("sticks", "resn HEM")
    cmd.util.cba("salmon", "resn HEM")
    cmd.zoom("entry_tunnels", 2)


def pore() -> None:
    chains = [f"chain {chain}" for chain in "DEFGH"]
    load(TOXIN, chains)
    ring = " or ".join(chains)
    cmd.peel_tunnels(ring, axis="auto", colour="hydrophobicity")
    cmd.orient(ring)
    cmd.turn("x", 90)
    cmd.zoom(ring, -6)
    cmd.move("y", 4)


def patches() -> None:
    load(PROTEASE)
    cmd.peel_patches("polymer", draw=20)
    cmd.turn("z", 180)
    cmd.zoom("polymer", -3)


def even() -> None:
    load(UBIQUITIN)
    cmd.peel_surface("entry", method="even", edge=1, colour="shape-index")
    cmd.peel_surface("entry", method="even", edge=1, style="mesh", colour="grey30", name="edges")
    cmd.set("cgo_line_width", 0.6, "edges")
    cmd.zoom("entry", 1)
    cmd.move("y", 4)


def globe() -> None:
    load(UBIQUITIN)
    cmd.peel_surface("entry", colour="hydrophobicity", density=10)
    cmd.peel_map("entry", centre="resi 44", save=str(IMAGES / "map.png"))
    shrink(IMAGES / "map.png")
    cmd.center("entry_map.globe")
    cmd.move("x", 26)
    cmd.move("y", 4)
    cmd.move("z", -62)


def interface_pentamer() -> None:
    chains = [f"chain {chain}" for chain in "DEFGH"]
    load(TOXIN, chains)
    cmd.peel_interface(*chains, show="surfaces")
    cmd.orient(" or ".join(chains))


def interface_helices() -> None:
    helices = ["resi 7-28", "resi 53-73", "resi 83-97", "resi 114-130"]
    load(INTERLEUKIN, helices)
    cmd.peel_interface(*helices, reach=1.3, show="surfaces")
    cmd.orient(" or ".join(helices))
    cmd.turn("y", 80)
    cmd.move("z", 15)


def interface_book() -> None:
    load(PROTEASE)
    cmd.peel_interface(
        "polymer and chain A", "polymer and chain B", show="book", reach=2.5, colour="gap"
    )
    cmd.zoom("*.page_*", -1)


def interface_bonds() -> None:
    load(TOXIN, ["chain D", "chain E"])
    cmd.peel_interface("chain D", "chain E", show="bonds")
    cmd.set("cartoon_transparency", 0.7)
    cmd.orient("*.residues_sele")
    cmd.zoom("*.hydrogen_bonds", -3)


def crystal() -> None:
    load(PROTEASE, ["chain A", "chain B"])
    cmd.peel_interface("polymer", crystal=1)
    cmd.orient("*.residues_sele")
    cmd.turn("x", 90)
    cmd.turn("z", 90)
    cmd.zoom("*.whole_*", -8)


def tutorial_pymol() -> None:
    """The tutorial's own commands. It comes last, as it leaves the current folder."""
    cmd.reinitialize()
    page = (IMAGES.parent / "tutorials/pymol.md").read_text("utf-8")
    with tempfile.TemporaryDirectory() as folder:
        cmd.do(f"cd {folder}")
        for block in re.findall(r"```pml\n(.*?)```", page, re.DOTALL):
            cmd.do(block)
        cmd.do(f"cd {IMAGES}")


def shrink(path: Path) -> None:
    picture = Image.open(path).convert("RGB")
    picture.thumbnail((1200, 1200), Image.Resampling.LANCZOS)
    picture.quantize(256).save(path, optimize=True)


SURFACES = (protease, faces, contours, cavities, pockets, tunnels, pore, patches, even, globe)
INTERFACES = (interface_pentamer, interface_helices, interface_book, interface_bonds, crystal)
for scene in (*SURFACES, *INTERFACES, tutorial_pymol):
    name = scene.__name__.replace("_", "-")
    if name in (sys.argv[1:] or [name]):
        scene()
        cmd.clip("slab", 150)
        cmd.png(str(IMAGES / f"{name}.png"), 800, 520, ray=1)
        shrink(IMAGES / f"{name}.png")
