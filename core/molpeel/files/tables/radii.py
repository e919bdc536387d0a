"""A user's table of radii."""

import re
from collections.abc import Iterator

from molpeel.atoms.elements import symbol
from molpeel.files.tables.reading import Sheet, is_missing, is_number, read_sheet
from molpeel.files.text import PathLike

_HEADINGS = {
    "residue": "residue res resn resname residuename restype residuetype compid",
    "atom": "atom name atomname bead beadname",
    "element": "element elem symbol elementsymbol",
    "radius": "radius radii r rad vdw rvdw vdwradius vdwradii radiusvdw vanderwaalsradius "
    "atomicradius radiusa radiuså radiusangstrom radiusnm radiuspm",
}
_ROLES = {heading: role for role, listed in _HEADINGS.items() for heading in listed.split()}
_PLAIN_LAYOUTS = {2: ["element", "radius"], 3: ["residue", "atom", "radius"]}
_ANGSTROMS = {"nm": 10.0, "pm": 0.01}
_LONGEST_NAME = 5
_FORMS = "give an element and a radius, or a residue, atom and radius"


def read_radii_table(path: PathLike) -> dict[str, float]:
    """Read lines of `element radius` or `residue atom radius`, or columns under those headings.

    Parameters
    ----------
    path : str or path

    Returns
    -------
    dict
        Radii in Å, by keys such as "ALA CB", "* CB", "C" and "*". A row with no radius is skipped.

    Raises
    ------
    InputError
        If a radius is no number or is negative, or a key has two radii.
    """
    sheet = read_sheet(path, _ROLES)
    if {"residue", "atom", "element"}.isdisjoint(sheet.roles):  # a title, such as "Bondi radii"
        sheet = read_sheet(path, {})
    table: dict[str, float] = {}
    for line, row, unit in _headed_rows(sheet) if sheet.headings else _plain_rows(sheet):
        if is_missing(row["radius"]):
            continue
        radius = round(unit * sheet.number(line, row["radius"]), 12)
        if radius < 0:
            raise sheet.text.error(line, f"the radius is {radius:g}; give 0 or more")
        residue, atom, element = (row.get(role, "") for role in ("residue", "atom", "element"))
        if atom or (residue.strip("*") and not element):
            key = f"{residue or '*'} {atom or '*'}"
        elif element and not residue.strip("*"):
            key = element
        else:
            raise sheet.text.error(line, _FORMS)
        if table.setdefault(key.upper(), radius) != radius:
            raise sheet.text.error(line, f"{key} already has another radius; keep one")
    if not table:
        raise sheet.text.error(None, "it has no radii; give lines such as 'C 1.7' or 'ALA CB 1.88'")
    return table


def _headed_rows(sheet: Sheet) -> Iterator[tuple[int, dict[str, str], float]]:
    """Each row's line, its cells by role, and the radius's unit in Å."""
    columns = range(len(sheet.roles))
    numeric = [k for k in columns if sheet.is_numeric(k)]
    found = [k for k in columns if sheet.roles[k] == "radius"] or numeric
    if len(found) != 1:
        raise sheet.text.error(None, "no one column has the radii; head one 'radius'")
    labels = [k for k in reversed(columns) if k not in numeric and not _are_words(sheet.cells(k))]
    places = {sheet.roles[k]: k for k in labels}
    only_atoms = places.keys() & {"residue", "atom", "element"} == {"atom"}
    if only_atoms and all(cell in ("*", symbol(cell)) for cell in sheet.cells(places["atom"])):
        places["element"] = places.pop("atom")
    places["radius"] = found[0]
    rows = sheet.rows
    stated = sheet.headings[found[0]]
    if rows and re.fullmatch(r"\W*(Å|A|angstroms?|nm|pm)\W*", rows[0][1][found[0]], re.IGNORECASE):
        stated, rows = rows[0][1][found[0]], rows[1:]
    unit = re.search(r"(?<![a-z])[np]m\b", stated.lower())
    for line, cells in rows:
        row = {role: cells[column] for role, column in places.items()}
        yield line, row, _ANGSTROMS[unit[0]] if unit else 1.0


def _are_words(cells: list[str]) -> bool:
    """Such as Carbon and Oxygen, which are longer than any atom's name."""
    return 2 * sum(cell.isalpha() and len(cell) > _LONGEST_NAME for cell in cells) > len(cells)


def _plain_rows(sheet: Sheet) -> Iterator[tuple[int, dict[str, str], float]]:
    started = False
    for line, cells in sheet.rows:
        fits = len(cells) in _PLAIN_LAYOUTS
        started = started or (fits and is_number(cells[-1]))
        if started and not fits:
            raise sheet.text.error(line, _FORMS)
        if started:
            yield line, dict(zip(_PLAIN_LAYOUTS[len(cells)], cells, strict=True)), 1.0
