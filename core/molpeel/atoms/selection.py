"""A small language for choosing atoms where there is no host to do it. It follows PyMOL's."""

import re
import warnings

import numpy as np

from molpeel.arrays import Bools
from molpeel.atoms.atoms import Atoms
from molpeel.atoms.elements import symbol
from molpeel.atoms.properties import residues_by_name
from molpeel.atoms.residues import (
    AMINO_ACIDS,
    NUCLEOTIDES,
    WATER,
    in_polymer,
    is_water,
    standard_residue_names,
)
from molpeel.errors import InputError, listed, not_negative, of_type

_COLUMNS = {"resn": "residue_name", "name": "name", "elem": "element", "element": "element"}
_RANGE = re.compile(r"(-?[0-9]{1,9})(?:([A-Za-z])|-(-?[0-9]{1,9}))?")
_MOST_WORDS = 200
_EXAMPLES = "A, A:10-20, 'resn HEM' or 'chain A and not resi 1-5'"


def select(atoms: Atoms, expression: str) -> Bools:
    """Choose atoms by an expression in the manner of PyMOL's.

    Parameters
    ----------
    atoms : Atoms
    expression : str
        Such as "A", "A:10-20", "resn HEM" or "chain A and within 5 of ligand". Distances are in Å.

    Returns
    -------
    (n,) array of bool

    Raises
    ------
    InputError
        If the expression cannot be read, or names no atom.

    Warns
    -----
    UserWarning
        If it lists a name or number that no atom has, as "resn LYS+AGR" does, other than a
        standard residue or an element that the structure simply lacks.
    """
    chosen, notes = selection_and_notes(atoms, expression)
    for note in notes:
        warnings.warn(note, stacklevel=2)
    return chosen


def selection_and_notes(atoms: Atoms, expression: str) -> tuple[Bools, list[str]]:
    """As `select`, with a note in place of its warning."""
    of_type(atoms, Atoms, "Atoms, and then a selection as text")
    of_type(expression, str, f"a selection as text, such as {_EXAMPLES}")
    parser = _Parser(atoms, expression)
    chosen = parser.whole()
    if not chosen.any():
        left_out = f" (left out: {', '.join(atoms.left_out)})" if atoms.left_out else ""
        raise InputError(
            f"the selection {expression!r} is empty{left_out}; choose at least one atom"
        )
    if not parser.absent:
        return chosen, []
    return chosen, [f"in the selection {expression!r}, no atom has {listed(parser.absent, ', ')}"]


class _Parser:
    """`or` binds loosest, then `and`, then the words that come before a selection."""

    def __init__(self, atoms: Atoms, expression: str) -> None:
        self.atoms, self.expression = atoms, expression
        self.words = re.findall(r"[()]|[^()\s]+", expression)[::-1]
        self.absent: list[str] = []  # listed names and numbers that match nothing
        self.is_negated = False
        if len(self.words) > _MOST_WORDS:
            raise InputError(f"the selection has over {_MOST_WORDS} words; join values with +")

    def whole(self) -> Bools:
        chosen = self.either()
        if self.words:
            raise self.error(f"cannot place {self.words[-1]!r}")
        return chosen

    def either(self) -> Bools:
        chosen = self.both()
        while self.accept("or"):
            chosen = chosen | self.both()
        return chosen

    def both(self) -> Bools:
        chosen = self.single()
        while self.accept("and"):
            chosen = chosen & self.single()
        return chosen

    def single(self) -> Bools:
        atoms, word = self.atoms, self.take()
        match word.lower():
            case "(":
                chosen = self.either()
                self.expect(")")
                return chosen
            case "not":
                self.is_negated = not self.is_negated
                chosen = ~self.single()
                self.is_negated = not self.is_negated
                return chosen
            case "byres":
                return np.isin(atoms.residue_index, atoms.residue_index[self.single()])
            case "within":
                reach = not_negative("the distance after 'within'", self.take())  # type: ignore[arg-type]
                self.expect("of")
                return self.near(self.single(), reach)
            case "all":
                return np.ones(len(atoms), bool)
            case "water":
                return is_water(atoms)
            case "polymer":
                return in_polymer(atoms)
            case "protein":
                return in_polymer(atoms) & np.isin(
                    atoms.residue_index, atoms.residue_index[atoms.name == "CA"]
                )
            case "ligand":
                return ~in_polymer(atoms) & ~is_water(atoms)
            case "resi":
                return self.numbered(self.take(), np.ones(len(atoms), bool))
            case "chain":
                return self.in_chains(self.take())
            case keyword if keyword in _COLUMNS:
                return self.named(keyword)
        chains, colon, numbers = word.partition(":")
        chosen = self.in_chains(chains) if chains else np.ones(len(atoms), bool)
        return self.numbered(numbers, chosen) if colon else chosen

    def in_chains(self, items: str) -> Bools:
        wanted, present = re.split("[+,]", items), np.unique(self.atoms.chain).tolist()
        for missing in (chain for chain in wanted if chain not in present):
            raise self.error(f"there is no chain {missing!r} among {str(present[:30])[1:-1]}")
        return np.isin(self.atoms.chain, wanted)

    def named(self, keyword: str) -> Bools:
        values, wanted = getattr(self.atoms, _COLUMNS[keyword]), []
        present = np.unique(values).tolist()
        items = self.take().upper()
        ions = re.findall(r"([^+,]+)\+(?![^+,])", items)  # whose names may end in +, as NA+
        for name in re.split("[+,]", items):
            spellings = (name, f"{name}+") if name in ions else (name,)
            found = [value for value in present if value.upper() in spellings]
            wanted += found
            if name and not found and self.may_be_a_slip(keyword, name):
                self.absent.append(f"{keyword} {name}")
        return np.isin(values, wanted)

    def may_be_a_slip(self, keyword: str, name: str) -> bool:
        """Of a name that no atom has. Many a protein has no tryptophan, or no sulfur."""
        if name in (*WATER, "H", "D"):  # Reading leaves these out.
            return not self.is_negated
        if keyword == "resn" and name in AMINO_ACIDS | NUCLEOTIDES:
            return name in standard_residue_names(self.atoms)  # as HIS, where the file has HIE
        return not (_COLUMNS[keyword] == "element" and symbol(name))

    def numbered(self, items: str, among: Bools) -> Bools:
        chosen = np.zeros(len(self.atoms), bool)
        for item in re.split("[+,]", items):
            if not (own := self.residues(item) & among).any():
                self.absent.append(f"resi {item}")
            chosen |= own
        return chosen

    def residues(self, item: str) -> Bools:
        if not (found := _RANGE.fullmatch(item)):
            return self.labelled(item)
        first, code, last = found.groups("")
        number = self.atoms.residue_number
        inside = (number >= int(first)) & (number <= int(last or first))
        return inside if last else inside & (self.atoms.insertion_code == code)

    def labelled(self, label: str) -> Bools:
        """A residue as tables name it, such as LYS48."""
        if not (residues := residues_by_name(self.atoms).get(label)):
            raise self.error(f"{label!r} is no residue number or range")
        return np.isin(self.atoms.residue_index, residues)

    def near(self, others: Bools, reach: float) -> Bools:
        from scipy.spatial import KDTree

        return np.asarray(KDTree(self.atoms.xyz[others]).query(self.atoms.xyz)[0] <= reach)

    def take(self) -> str:
        if not self.words:
            raise self.error("it stops too soon")
        return str(self.words.pop())

    def accept(self, word: str) -> bool:
        found = bool(self.words) and self.words[-1].lower() == word
        if found:
            self.words.pop()
        return found

    def expect(self, word: str) -> None:
        if not self.accept(word):
            raise self.error(f"{word!r} is missing")

    def error(self, cause: str) -> InputError:
        return InputError(f"in the selection {self.expression!r}, {cause}; write it as {_EXAMPLES}")
