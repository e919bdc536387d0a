"""Making a simulation's frames whole."""

import numpy as np

from molpeel.arrays import Floats
from molpeel.atoms.atoms import Atoms
from molpeel.atoms.residues import POLYMER
from molpeel.atoms.whole.gathering import TOUCHING, Gatherer
from molpeel.atoms.whole.images import heights, periodic_pairs, shortening_shifts
from molpeel.atoms.whole.molecules import LONGEST_BOND, Molecules

JOINED = "molecules were made whole across the periodic box"
GATHERED = "molecules were brought together across the periodic box"
CONTINUOUS = "the atoms touch their own periodic images, which count only with the option periodic"

_IMAGES_TOUCH = 4.5  # Å between atoms
_FEWEST_TOUCHING = 10  # pairs of atoms; fewer are a passing ion or a brushing tail
_WIDEST_RESIDUE = 15.0  # Å
_LOWEST_BOX = 2 * LONGEST_BOND + 0.1  # Å


class Unwrapper:
    """Finds the molecules in one frame that has a box, then makes any frame of those atoms whole.

    A frame's result depends on no other frame, so frames can come in any order.
    """

    def __init__(self, atoms: Atoms) -> None:
        assert atoms.box is not None
        self._molecules = Molecules(atoms)
        self._gatherer: Gatherer | None = None
        self._notes: tuple[str, ...] = ()
        if not self._molecules.endless and heights(atoms.box).min() > TOUCHING:
            self._gatherer = Gatherer(self._molecules, self(atoms).xyz, atoms.box)
        if _touches_images(self(atoms).xyz[self._molecules.heavy], atoms.box):
            self._notes = (CONTINUOUS,)

    def __call__(self, atoms: Atoms) -> Atoms:
        """The frame, whole, with notes that say what moved."""
        if not is_wrapped(atoms):
            return atoms
        assert atoms.box is not None
        xyz, box, notes = atoms.xyz, atoms.box, list(atoms.notes)
        if (shifts := self._molecules.joining_shifts(xyz, box)).any():
            xyz = xyz + shifts @ box
            notes.append(JOINED)
        if self._gatherer and (shifts := self._gatherer.shifts(xyz, box)).any():
            xyz = xyz + (shifts @ box).take(self._molecules.of_atom, axis=0)
            notes.append(GATHERED)
        return atoms.replace(xyz=xyz, notes=dict.fromkeys([*notes, *self._notes]))


def is_wrapped(atoms: Atoms) -> bool:
    """Whether the atoms have a simulation's box, high enough to tell a bond from its images."""
    if atoms.box is None or atoms.space_group or not len(atoms):
        return False
    return bool(heights(atoms.box).min() > _LOWEST_BOX)


def split_steps(atoms: Atoms) -> Floats:
    """(k, 3) the steps from atom to atom, in a polymer's residue, that only a box can explain."""
    steps = np.diff(atoms.xyz, axis=0)
    far = np.flatnonzero(np.einsum("ij,ij->i", steps, steps) > _WIDEST_RESIDUE**2)
    for key in (atoms.residue_number, atoms.chain, atoms.residue_name, atoms.insertion_code):
        far = far[key[far] == key[far + 1]]
    # The same name again is another molecule's atom, under the same labels.
    far = far[atoms.name[far] != atoms.name[far + 1]]
    if len(far):
        far = far[np.isin(atoms.residue_name[far], list(POLYMER))]
    return np.asarray(steps[far])


def has_split_residue(atoms: Atoms) -> bool:
    """Whether the box cuts through a residue of a polymer, as no crystal's cell does in a file."""
    if atoms.box is None:
        return False
    steps = split_steps(atoms)
    shortest = steps + shortening_shifts(steps, atoms.box) @ atoms.box
    return bool((np.linalg.norm(shortest, axis=1) < LONGEST_BOND).any())


def with_box_explained(atoms: Atoms) -> Atoms:
    """Without its space group if the box splits a residue: some programs keep the crystal's."""
    if atoms.space_group and has_split_residue(atoms):
        return atoms.replace(space_group="")
    return atoms


def with_joined_molecules(atoms: Atoms) -> Atoms:
    """One frame with each molecule whole, so that the rules of reading can trust distances."""
    if not is_wrapped(atoms):
        return atoms
    assert atoms.box is not None
    shifts = Molecules(atoms).joining_shifts(atoms.xyz, atoms.box)
    return atoms.replace(xyz=atoms.xyz + shifts @ atoms.box) if shifts.any() else atoms


def made_whole(atoms: Atoms) -> Atoms:
    """One frame with its molecules whole and together."""
    return Unwrapper(atoms)(atoms) if is_wrapped(atoms) else atoms


def _touches_images(xyz: Floats, box: Floats) -> bool:
    _, _, shifts = periodic_pairs(xyz, box, _IMAGES_TOUCH)
    return int(shifts.any(axis=1).sum()) >= _FEWEST_TOUCHING
