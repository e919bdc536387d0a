"""What a periodic surface needs, and what it cannot give."""

from molpeel.arrays import Floats
from molpeel.atoms import Atoms
from molpeel.errors import InputError


def box_of(atoms: Atoms) -> Floats:
    """(3, 3) the box, if repeating it gives the whole system."""
    if atoms.box is None:
        raise InputError(
            "periodic needs a box, and these atoms have none; read a file that has one, or set it "
            "with atoms.replace(box=...)"
        )
    if atoms.space_group == "unknown":
        raise InputError(
            "periodic needs all the atoms of a box, and these may be a crystal's asymmetric unit; "
            "if they are all, say so with atoms.replace(space_group='P 1')"
        )
    if atoms.space_group not in ("", "P 1"):
        raise InputError(
            f"the atoms are only the asymmetric unit of a crystal in {atoms.space_group}, so "
            "periodic would leave out their symmetry mates; give the whole cell, in P 1"
        )
    return atoms.box


def undefined(what: str) -> InputError:
    """The refusal of something that needs an outside, or a surface that closes."""
    return InputError(
        f"a periodic surface has areas only, and no {what}; leave out periodic to measure the "
        "atoms by themselves"
    )
