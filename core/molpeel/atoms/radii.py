"""Sets of atomic radii, in Å."""

from collections.abc import Mapping

import numpy as np

from molpeel.arrays import Floats
from molpeel.atoms.atoms import Atoms
from molpeel.atoms.distinct import Distinct, each_distinct
from molpeel.atoms.residues import (
    AMINO_ACIDS,
    NUCLEOTIDES,
    is_water,
    standard_atom_name,
    standard_residue_names,
)
from molpeel.errors import InputError, counted, not_negative

# Bondi 1964, with the main-group elements that Mantina and others added in 2009.
# fmt: off
BONDI = {
    "H": 1.20, "He": 1.40,
    "Li": 1.82, "Be": 1.53, "B": 1.92, "C": 1.70, "N": 1.55, "O": 1.52, "F": 1.47, "Ne": 1.54,
    "Na": 2.27, "Mg": 1.73, "Al": 1.84, "Si": 2.10, "P": 1.80, "S": 1.80, "Cl": 1.75, "Ar": 1.88,
    "K": 2.75, "Ca": 2.31, "Ni": 1.63, "Cu": 1.40, "Zn": 1.39,
    "Ga": 1.87, "Ge": 2.11, "As": 1.85, "Se": 1.90, "Br": 1.85, "Kr": 2.02,
    "Rb": 3.03, "Sr": 2.49, "Pd": 1.63, "Ag": 1.72, "Cd": 1.58,
    "In": 1.93, "Sn": 2.17, "Sb": 2.06, "Te": 2.06, "I": 1.98, "Xe": 2.16,
    "Cs": 3.43, "Ba": 2.68, "Pt": 1.75, "Au": 1.66, "Hg": 1.55,
    "Tl": 1.96, "Pb": 2.02, "Bi": 2.07, "Po": 1.97, "At": 2.02, "Rn": 2.20,
    "Fr": 3.48, "Ra": 2.83, "U": 1.86,
}
# fmt: on
OTHER_METAL = 2.0
UNKNOWN_ELEMENT = 1.8

# ProtOr (Tsai and others 1999) sizes an atom together with its hydrogens.
_PROTOR = {"C": 1.88, "N": 1.64, "O": 1.42, "S": 1.77, "P": 1.80, "Se": 1.90}
_BARE_TRIGONAL, _TRIGONAL_CH, _HYDROXYL = 1.61, 1.76, 1.46
_PROTOR_EXCEPTIONS = {
    _BARE_TRIGONAL: {
        "ARG": "CZ",
        "PYL": "C2",
        "ASN ASP ASX HIS PHE": "CG",
        "GLN GLU GLX": "CD",
        "TRP": "CG CD2 CE2",
        "TYR": "CG CZ",
        "A DA I DI": "C4 C5 C6",
        "G DG": "C2 C4 C5 C6",
        "C DC U DU": "C2 C4",
        "T DT": "C2 C4 C5",
    },
    _TRIGONAL_CH: {
        "ACE": "C",
        "PYL": "CE2",
        "HIS": "CD2 CE1",
        "PHE": "CD1 CD2 CE1 CE2 CZ",
        "TRP": "CD1 CE3 CZ2 CZ3 CH2",
        "TYR": "CD1 CD2 CE1 CE2",
        "A DA I DI": "C2 C8",
        "G DG": "C8",
        "C DC U DU": "C5 C6",
        "T DT": "C6",
    },
    _HYDROXYL: {"ASP": "OD2", "GLU": "OE2", "SER": "OG", "THR": "OG1", "TYR": "OH"},
}
_PROTOR_BY_NAME = {
    (residue, name): radius
    for radius, groups in _PROTOR_EXCEPTIONS.items()
    for residues, names in groups.items()
    for residue in residues.split()
    for name in names.split()
}
_PROTOR_ANY_RESIDUE = {"C": _BARE_TRIGONAL} | dict.fromkeys(
    ("OXT", "OP2", "OP3", "O2'", "O3'", "O4'", "O5'"), _HYDROXYL
)
_PROTOR_RESIDUES = AMINO_ACIDS | NUCLEOTIDES | {"MSE", "SEC", "PYL", "ASX", "GLX", "ACE", "NH2"}


def with_bondi_radii(atoms: Atoms) -> Atoms:
    """The atoms, sized by element."""
    elements = Distinct(atoms.element)
    return _sized(atoms, elements.each(_by_element), "Bondi", elements)


def with_protor_radii(atoms: Atoms) -> Atoms:
    """The atoms with ProtOr radii in standard residues and water, and Bondi's elsewhere."""
    residue = standard_residue_names(atoms)[atoms.residue_index]
    radii = each_distinct(_protor, residue, atoms.name, atoms.element, is_water(atoms))
    elements = Distinct(atoms.element)
    if (others := np.isnan(radii)).any():
        note = f"ProtOr has no radius for {counted(int(others.sum()), 'atom')}, so Bondi's is used"
        atoms = atoms.replace(notes=(*atoms.notes, note))
        radii = np.where(others, elements.each(_by_element), radii)
    if ((atoms.element == "H") & np.isin(residue, list(_PROTOR_RESIDUES))).any():
        note = "ProtOr's radii include the hydrogens, which now count twice; leave them out"
        atoms = atoms.replace(notes=(*atoms.notes, note))
    return _sized(atoms, radii, "ProtOr", elements)


def with_table_radii(atoms: Atoms, table: Mapping[str, float], source: str) -> Atoms:
    """The atoms, sized by the first of these keys in `table`: "ALA CB", "* CB", "ALA *", "C", "*".

    A force field's names are looked up as they are, and then as the standard ones.
    """
    sizes = {
        " ".join(str(key).upper().split()): not_negative(f"the radius for {key}", radius)
        for key, radius in table.items()
    }

    def look_up(residue: str, standard: str, name: str, element: str) -> float:
        names = (name, standard_atom_name(standard, name))
        keys = [f"{group} {atom}" for group in (residue, standard, "*") for atom in names]
        keys += [f"{residue} *", f"{standard} *", element, "*", "* *"]
        return next((sizes[key.upper()] for key in keys if key.upper() in sizes), np.nan)

    standard = standard_residue_names(atoms)[atoms.residue_index]
    radii = each_distinct(look_up, atoms.residue_name, standard, atoms.name, atoms.element)
    for row in np.flatnonzero(np.isnan(radii))[:1]:
        name, residue, element = (
            str(column[row]) for column in (atoms.name, atoms.residue_name, atoms.element)
        )
        others = f", for its element {element!r}," if element else ""
        raise InputError(
            f"the table of radii has no entry for atom {name!r} of residue {residue!r}; "
            f"add one for that atom{others} or for *"
        )
    return atoms.replace(radii=radii, radii_source=source)


def _by_element(element: str) -> float:
    return BONDI.get(element.capitalize(), OTHER_METAL if element else UNKNOWN_ELEMENT)


def _protor(residue: str, name: str, element: str, water: bool) -> float:
    """NaN for an atom that the set does not cover."""
    if water and element == "O":
        return _HYDROXYL
    if residue not in _PROTOR_RESIDUES or element not in _PROTOR:
        return np.nan
    name = standard_atom_name(residue, name)
    return _PROTOR_BY_NAME.get((residue, name)) or _PROTOR_ANY_RESIDUE.get(name, _PROTOR[element])


def _sized(atoms: Atoms, radii: Floats, source: str, elements: Distinct) -> Atoms:
    """With words for the elements that have no tabulated radius, for results to state."""
    missing = sorted(element for (element,) in elements.rows if element.capitalize() not in BONDI)
    if not missing:
        return atoms.replace(radii=radii, radii_source=source)
    guesses = [f"{element or 'unknown elements'} {_by_element(element):g} Å" for element in missing]
    count = int(elements.each(missing.__contains__).sum())
    return atoms.replace(
        radii=radii,
        radii_source=f"{source} ({', '.join(guesses)})",
        notes=(*atoms.notes, f"Bondi has no radius for {counted(count, 'atom')}"),
    )
