"""A small language for choosing atoms where there is no host to do it. It follows PyMOL's."""

import re

import numpy as np

from molpeel.arrays import Bools
from molpeel.atoms.atoms import Atoms
from molpeel.atoms.properties import residues_by_name
from molpeel.atoms.residues import in_polymer, is_water
from molpeel.errors import InputError, not_negative, of_type

_COLUMNS = {"chain": "chain", "resn": "residue_name", "name": "name", "elem": "element"}
_COLUMNS |= {"element": "element"}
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
    """
    of_type(atoms, Atoms, "Atoms, and then a selection as text")
    of_type(expression, str, f"a selection as text, such as {_EXAMPLES}")
    chosen = _Parser(atoms, expression).whole()
    if not chosen.any():
        left_out = f" (left out: {', '.join(atoms.left_out)})" if atoms.left_out else ""
        raise InputError(
            f"the selection {expression!r} is empty{left_out}; choose at least one atom"
        )
    return chosen


class _Parser:
    """`or` binds loosest, then `and`, then the words that come before a selection."""

    def __init__(self, atoms: Atoms, expression: str) -> None:
        self.atoms, self.expression = atoms, expression
        self.words = re.findall(r"[()]|[^()\s]+", expression)[::-1]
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
                return ~self.single()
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
                return self.numbered(self.take())
            case keyword if keyword in _COLUMNS:
                return self.named(_COLUMNS[keyword], self.take())
        chains, colon, numbers = word.partition(":")
        chosen = self.named("chain", chains) if chains else np.ones(len(atoms), bool)
        return chosen & self.numbered(numbers) if colon else chosen

    def named(self, column: str, listed: str) -> Bools:
        wanted, values = re.split("[+,]", listed), getattr(self.atoms, column)
        present = np.unique(values).tolist()
        if column != "chain":
            wanted += re.findall(r"[^+,]+\+(?![^+,])", listed)  # an ion's name, such as NA+
            wanted = [value for value in present if value.upper() in map(str.upper, wanted)]
        for missing in (value for value in wanted if value not in present):
            raise self.error(f"there is no chain {missing!r} among {str(present[:30])[1:-1]}")
        return np.isin(values, wanted)

    def numbered(self, listed: str) -> Bools:
        number, chosen = self.atoms.residue_number, np.zeros(len(self.atoms), bool)
        for item in re.split("[+,]", listed):
            if not (found := _RANGE.fullmatch(item)):
                chosen |= self.labelled(item)
                continue
            first, code, last = found.groups("")
            inside = (number >= int(first)) & (number <= int(last or first))
            chosen |= inside if last else inside & (self.atoms.insertion_code == code)
        return chosen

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
