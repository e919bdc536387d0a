"""A user's table of radii."""

from molpeel.files.text import PathLike, fields, read_text

_HEADINGS = {"residue": "residue", "resname": "residue", "residue_name": "residue"}
_HEADINGS |= {"atom": "atom", "name": "atom", "element": "element", "radius": "radius"}
_PLAIN_LAYOUTS = {2: ["element", "radius"], 3: ["residue", "atom", "radius"]}


def read_radii_table(path: PathLike) -> dict[str, float]:
    """Lines of `element radius` or `residue atom radius`, or columns under those headings."""
    text = read_text(path)
    rows = [(index, cells) for index, line in text.data_lines() if (cells := fields(line))]
    headings: list[str] = []
    for place, (_, cells) in enumerate(rows):
        known = [_HEADINGS.get(cell.lower(), "") for cell in cells if not cell.startswith("(")]
        if "radius" in known and ("element" in known or "atom" in known):
            headings, rows = known, rows[place + 1 :]
            break
    if not rows:
        raise text.error(None, "it has no radii; give lines such as 'C 1.7' or 'ALA CB 1.88'")
    table: dict[str, float] = {}
    for index, cells in rows:
        row = dict(zip(headings or _PLAIN_LAYOUTS.get(len(cells), []), cells, strict=False))
        if "radius" not in row or not row.keys() & {"atom", "element"}:
            raise text.error(index, "give an element and a radius, or a residue, atom and radius")
        key = f"{row.get('residue', '*')} {row['atom']}" if "atom" in row else row["element"]
        radius = float(text.radii([row["radius"]], [index])[0])
        if table.setdefault(key.upper(), radius) != radius:
            raise text.error(index, f"{key} already has another radius; keep one")
    return table
