"""`python plugin/demo.py PICTURE` ray-traces the exact surface of HIV protease in PyMOL."""

import sys

from pymol import cmd

import molpeel_pymol  # noqa: F401  It adds the peel_* commands.

cmd.load("$PYMOL_DATA/tut/1hpv.pdb")
cmd.peel_area("polymer", quiet=0)

cmd.hide("everything")
cmd.color("0x7fb2e0", "chain A")
cmd.color("0xf2e6cf", "chain B")
cmd.peel_surface("polymer", density=20)
cmd.show("sticks", "organic")
cmd.util.cba("orange", "organic")

cmd.orient("polymer")
cmd.turn("z", 180)
cmd.zoom("polymer", -1)
cmd.bg_color("white")
for setting, value in {
    "opaque_background": 1,
    "ray_shadow": 0,
    "specular": 0.2,
    "ambient": 0.25,
}.items():
    cmd.set(setting, value)
cmd.png(sys.argv[1], 1200, 900, ray=1)
print(f"Wrote {sys.argv[1]}")
