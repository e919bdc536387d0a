"""A file of a user's own numbers, per atom or per residue."""

from molpeel.files.text import PathLike, fields, read_text

_FORMS = "give one number a line, or rows such as A,48,0.7"


def read_values(path: PathLike) -> list[float] | dict[str, float]:
    """The numbers in order, or by residue name if the rows have more than one cell."""
    text = read_text(path)
    rows = [(line, cells) for line, row in text.data_lines() if (cells := fields(row))]
    values: list[float] = []
    named: dict[str, float] = {}
    width = 0
    for line, (*name, cell) in rows:
        try:
            values.append(float(cell))
        except ValueError:
            if line == rows[0][0]:
                continue  # a header
            raise text.error(line, f"{cell[:20]!r} is no number; {_FORMS}") from None
        width = width or len(name) + 1
        if len(name) + 1 != width:
            raise text.error(line, f"this row is not like the first; {_FORMS}")
        if (key := ":".join(name)) in named:
            raise text.error(line, f"residue {key} is named twice; give its chain too")
        if name:
            named[key] = values[-1]
    return named or values
