"""Elements, virtual sites, beads and water, in the order in which they depend on each other."""

from dataclasses import dataclass

import numpy as np

from molpeel.arrays import Bools
from molpeel.atoms.atoms import Atoms
from molpeel.atoms.distinct import Distinct, each_distinct
from molpeel.atoms.elements import element_from_labels, symbol
from molpeel.atoms.identify.beads import coarse_beads, is_water_bead
from molpeel.atoms.identify.clues import Clues
from molpeel.atoms.identify.neighbours import Neighbours
from molpeel.atoms.identify.sites import virtual_sites
from molpeel.atoms.identify.two_letters import settled_by_neighbours
from molpeel.atoms.identify.water import with_water_residues
from molpeel.atoms.residues import is_water, residue_runs
from molpeel.errors import counted


@dataclass(frozen=True)
class Identity:
    """The atoms with their elements settled, and one bool for each. Sites and beads have none."""

    atoms: Atoms
    water: Bools
    site: Bools  # massless or virtual
    bead: Bools  # coarse-grained


def identify(atoms: Atoms, clues: Clues) -> Identity:
    """What each of one model's atoms is. An empty element is worked out."""
    runs = residue_runs(atoms)
    alone = np.bincount(runs)[runs] == 1
    kinds = Distinct(atoms.residue_name, atoms.name, atoms.element, clues.wide_name, alone)
    neighbours = Neighbours(atoms.xyz, runs, clues.conformer)
    element = kinds.each(element_from_labels).astype("U2")
    site = virtual_sites(atoms, element, kinds, neighbours, clues.mass)
    bead = coarse_beads(atoms, element, kinds, neighbours) & ~site
    element[site | bead] = ""
    element = settled_by_neighbours(atoms, element, kinds, neighbours)

    notes = list(atoms.notes)
    if len(changed := np.flatnonzero((element != atoms.element) & (element != ""))):
        stated = each_distinct(symbol, atoms.element[changed])
        if len(wrong := changed[(stated != "") & (stated != element[changed])]):
            example = (
                f"{atoms.name[wrong[0]]} is {element[wrong[0]]}, not {atoms.element[wrong[0]]}"
            )
            notes.append(f"the element of {counted(len(wrong), 'atom')} was corrected ({example})")
    atoms = atoms.replace(element=element, notes=notes)
    if runs[-1] == 0:
        atoms = with_water_residues(atoms)
        runs = residue_runs(atoms)
    water = is_water(atoms, runs)
    if bead.any():
        water |= bead & is_water_bead(atoms)
    return Identity(atoms, water, site, bead)
