"""The state of each heavy atom at pH 7: by name in standard residues, and else by geometry."""

from __future__ import annotations

import math
from enum import IntFlag, auto
from functools import cache

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms.atoms import Atoms
from molpeel.atoms.covalent import NO_ATOM
from molpeel.atoms.residues import AMINO_ACIDS, NUCLEOTIDES, STANDARD_NAME


class State(IntFlag):
    """An atom with none of these is tetrahedral, and hydrogens fill its valence."""

    PLAIN = 0
    PLANAR = auto()
    AROMATIC = auto()
    DOUBLE = auto()  # It has a double bond, or is an acid's oxygen: one hydrogen fewer.
    TRIPLE = auto()  # two hydrogens fewer
    PROTONATED = auto()  # one hydrogen more
    TAUTOMER = auto()  # Either it or another nitrogen of its ring has the hydrogen.


_DOUBLE = State.PLANAR | State.DOUBLE
_IN_RING = State.PLANAR | State.AROMATIC

_RINGS = {
    "HIS": "CG ND1 CD2 CE1 NE2",
    "PHE": "CG CD1 CD2 CE1 CE2 CZ",
    "TYR": "CG CD1 CD2 CE1 CE2 CZ",
    "TRP": "CG CD1 CD2 NE1 CE2 CE3 CZ2 CZ3 CH2",
}
_BASE_RINGS = "N1 C2 N3 C4 C5 C6 N7 C8 N9"
_BARE_RING_NITROGENS = {"A": "N1 N3 N7", "G": "N3 N7", "I": "N3 N7", "C": "N3"}
_TRIGONAL_CARBON = {"ARG": "CZ", "ASN": "CG", "ASP": "CG", "GLN": "CD", "GLU": "CD"}
_SINGLY_BONDED_OXYGENS = ("OG", "OG1", "OH", "O2'", "O3'", "O4'", "O5'")
_ACID_HYDROXYLS = {"ASH": "OD2", "ASPH": "OD2", "GLH": "OE2", "GLUH": "OE2"}
_BARE_HISTIDINE_NITROGEN = dict.fromkeys(("HID", "HSD", "HISD"), "NE2")
_BARE_HISTIDINE_NITROGEN |= dict.fromkeys(("HIE", "HSE", "HISE"), "ND1")

# The longest double bond from a carbon, in Å. Conjugated single bonds are longer.
_LONGEST_DOUBLE = {"C": 1.42, "N": 1.31, "O": 1.29, "S": 1.72}
_LONGEST_TRIPLE = {"C": 1.26, "N": 1.21}
_FLAT_ANGLE_SUM, _LEAST_TRIGONAL_ANGLE, _LEAST_LINEAR_ANGLE = 350.0, 114.0, 160.0  # degrees
_FLAT_RING = 0.08  # Å, the root mean square distance from its plane
_LONGEST_MEAN_RING_BOND = 1.45  # Å, over a ring's bonds among C, N and O


def is_standard(atoms: Atoms) -> Bools:
    """(n,) which atoms are in one of the twenty amino acids or in a common nucleotide."""
    names = atoms.residue_name[atoms.residue_first_atom].tolist()
    known = [_has_names(STANDARD_NAME.get(name, name)) for name in names]
    return np.asarray(np.array(known, bool)[atoms.residue_index] & (atoms.name != ""))


def states(atoms: Atoms, neighbours: Ints, standard: Bools) -> Ints:
    """(n,) each atom's State."""
    columns = (atoms.residue_name.tolist(), atoms.name.tolist(), atoms.element.tolist())
    found = np.array(list(map(_state_by_name, *columns)), np.int64)
    others = np.flatnonzero(~standard).tolist()
    if others:
        geometry = _Geometry(atoms.xyz, columns[2], neighbours)
        found[others] = [geometry.state(atom) for atom in others]
    return found


def _has_names(residue: str) -> bool:
    return residue in AMINO_ACIDS or (residue in NUCLEOTIDES and not residue.endswith("N"))


@cache
def _state_by_name(given_residue: str, name: str, element: str) -> int:
    residue, name = STANDARD_NAME.get(given_residue, given_residue), name.replace("*", "'")
    ring = _BASE_RINGS if residue in NUCLEOTIDES else _RINGS.get(residue, "")
    state = _IN_RING if name in ring.split() else State.PLAIN
    if element == "C" and (state or name in ("C", _TRIGONAL_CARBON.get(residue))):
        state |= _DOUBLE
    elif element == "O":
        is_single = name in _SINGLY_BONDED_OXYGENS or name == _ACID_HYDROXYLS.get(given_residue)
        state = State.PLAIN if is_single else _DOUBLE
    elif element == "N" and name == "NZ":
        state = State.PLAIN if given_residue == "LYN" else State.PROTONATED
    elif element == "N" and given_residue == "HIS" and state:
        state |= State.TAUTOMER
    elif element == "N":
        bare = _BARE_HISTIDINE_NITROGEN.get(given_residue, "")
        if residue in NUCLEOTIDES:
            bare = _BARE_RING_NITROGENS.get(residue[-1], "")
        state |= _DOUBLE if name in bare.split() else State.PLANAR
    elif element == "S" and given_residue == "CYM":
        state = State.DOUBLE
    return int(state)


class _Geometry:
    """Reads states from the bond lengths, angles and rings of the heavy atoms."""

    def __init__(self, xyz: Floats, elements: list[str], neighbours: Ints) -> None:
        self._xyz, self._elements, self._neighbours = xyz, elements, neighbours
        self._bonded = cache(self._bonded_atoms)
        self._ring = cache(self._aromatic_ring)
        self._carbon = cache(self._carbon_state)

    def state(self, atom: int) -> State:
        match self._elements[atom]:
            case "C":
                return self._carbon(atom)
            case "N":
                return self._nitrogen_state(atom)
            case "O" | "S":
                return self._oxygen_state(atom)
        return State.PLAIN

    def _carbon_state(self, atom: int) -> State:
        if self._ring(atom):
            return _IN_RING | State.DOUBLE
        bonded, angles = self._bonded(atom), self._angles(atom)
        if len(bonded) == 3:
            return _DOUBLE if sum(angles) > _FLAT_ANGLE_SUM else State.PLAIN
        if len(bonded) == 2 and angles[0] > _LEAST_LINEAR_ANGLE:
            return State.TRIPLE
        if len(bonded) == 1 and self._has_bond_under(atom, _LONGEST_TRIPLE):
            return State.TRIPLE
        is_open = len(bonded) == 1 or (len(bonded) == 2 and angles[0] > _LEAST_TRIGONAL_ANGLE)
        is_double = is_open and (self._has_bond_under(atom, _LONGEST_DOUBLE) or self._oxo(atom))
        return _DOUBLE if is_double else State.PLAIN

    def _oxygen_state(self, atom: int) -> State:
        if self._ring(atom):
            return _IN_RING
        bonded = self._bonded(atom)
        if len(bonded) != 1:
            return State.PLAIN
        centre, element = bonded[0], self._elements[atom]
        ends = len(self._ends(centre, "O"))
        match self._elements[centre]:
            case "C" if self._carbon(centre) & State.PLANAR:
                is_double = ends > 1 or self._length(atom, centre) < _LONGEST_DOUBLE[element]
            case "N":  # a nitro group or an oxide, but no hydroxylamine
                is_double = ends > 1 or self._length(atom, centre) < 1.34
            case other:
                is_double = other in ("P", "As") or (element == "O" and other in ("S", "Se", "Cl"))
        return _DOUBLE if is_double else State.PLAIN

    def _nitrogen_state(self, atom: int) -> State:
        bonded = self._bonded(atom)
        if self._ring(atom):
            return _IN_RING | self._ring_nitrogen(atom)
        if len(bonded) == 1 and self._has_bond_under(atom, _LONGEST_TRIPLE):
            return State.TRIPLE
        carbons = [other for other in bonded if self._elements[other] == "C"]
        trigonal = [carbon for carbon in carbons if self._carbon(carbon) & State.PLANAR]
        if len(bonded) == 2 and self._is_imine(atom, trigonal):
            return _DOUBLE
        if len(bonded) == 4:
            return State.PLAIN
        is_basic = len(carbons) == len(bonded) and not trigonal
        return State.PROTONATED if is_basic else State.PLANAR

    def _is_imine(self, atom: int, trigonal: list[int]) -> bool:
        """Or an azo nitrogen. Amides and amidines have bonds as short, but keep their hydrogen."""
        for other in self._bonded(atom):
            if other in trigonal:
                hetero = [each for each in self._bonded(other) if self._elements[each] != "C"]
                if len(hetero) == 1 and self._length(atom, other) < _LONGEST_DOUBLE["N"]:
                    return True
            elif self._elements[other] == "N" and self._length(atom, other) < 1.29:
                return True
        return False

    def _ring_nitrogen(self, atom: int) -> State:
        ring, bonded = self._ring(atom), self._bonded(atom)
        if len(bonded) > 2:
            return State.PLAIN
        if any(self._oxo(other) for other in bonded):
            # A lactam, unless the other side has a lone amino group, as in cytosine.
            amino = [other for other in bonded if self._ends(other, "N")]
            nitrogens = [self._elements[each] for other in amino for each in self._bonded(other)]
            return State.DOUBLE if nitrogens.count("N") == 2 else State.PLAIN
        if len(ring) == 6:
            return State.DOUBLE
        hetero = [other for other in ring if self._elements[other] != "C"]
        # One atom of a five-membered ring gives it a lone pair, and the others keep theirs.
        if any(self._elements[other] != "N" or len(self._bonded(other)) > 2 for other in hetero):
            return State.DOUBLE
        return State.TAUTOMER if len(hetero) > 1 else State.PLAIN

    def _aromatic_ring(self, atom: int) -> tuple[int, ...]:
        """The smallest flat ring of five or six with short bonds that holds the atom, or none."""
        paths: list[tuple[int, ...]] = [(atom,)]
        for size in range(2, 7):
            paths = [
                (*path, other)
                for path in paths
                for other in self._bonded(path[-1])
                if other not in path and len(self._bonded(other)) < 4
            ]
            for path in paths if size >= 5 else ():
                if atom in self._bonded(path[-1]) and self._is_aromatic(path):
                    return path
        return ()

    def _is_aromatic(self, ring: tuple[int, ...]) -> bool:
        lengths = [
            self._length(a, b)
            for a, b in zip(ring, (*ring[1:], ring[0]), strict=True)
            if {self._elements[a], self._elements[b]} <= {"C", "N", "O"}
        ]
        if not lengths or sum(lengths) / len(lengths) > _LONGEST_MEAN_RING_BOND:
            return False
        points = self._xyz[list(ring)]
        thickness = np.linalg.svd(points - points.mean(axis=0), compute_uv=False)[-1]
        return bool(thickness / math.sqrt(len(ring)) < _FLAT_RING)

    def _bonded_atoms(self, atom: int) -> list[int]:
        return [other for other in self._neighbours[atom].tolist() if other != NO_ATOM]

    def _ends(self, atom: int, element: str) -> list[int]:
        """The bonded atoms of that element that have no other bond."""
        bonded = self._bonded(atom)
        return [k for k in bonded if self._elements[k] == element and len(self._bonded(k)) == 1]

    def _oxo(self, atom: int) -> bool:
        return any(self._length(atom, end) < _LONGEST_DOUBLE["O"] for end in self._ends(atom, "O"))

    def _has_bond_under(self, atom: int, longest: dict[str, float]) -> bool:
        bonded = self._bonded(atom)
        return any(self._length(atom, k) < longest.get(self._elements[k], 0) for k in bonded)

    def _length(self, a: int, b: int) -> float:
        return math.dist(self._xyz[a].tolist(), self._xyz[b].tolist())

    def _angles(self, atom: int) -> list[float]:
        """Between each two of its bonds, in degrees."""
        arms = self._xyz[self._bonded(atom)] - self._xyz[atom]
        arms /= np.linalg.norm(arms, axis=1, keepdims=True)
        cosines = (arms @ arms.T)[np.triu_indices(len(arms), 1)]
        return list(np.degrees(np.arccos(np.clip(cosines, -1, 1))))
