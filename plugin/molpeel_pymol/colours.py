"""Between PyMOL's words for colours and ours."""

from __future__ import annotations

import re
from typing import Any

from pymol.viewing import palette_colors_dict

from molpeel.colours.palette import code_of

# The words of `spectrum`, `util` and the colour menu.
_SCHEMES = {
    "atom": ("atomic", "atoms", "current"),
    "element": ("elem", "byelement", "by_element", "cba", "cbag", "cbaw", "cnc", "cpk"),
    "chain": ("cbc", "bychain", "by_chain"),
    "b-factor": ("b", "bfactor", "b_factor", "b-factors"),
    "sequence": ("rainbow", "spectrum", "count", "resi", "chainbow", "chainbows"),
}


def translated(cmd: Any, name: Any) -> str | None:
    """Our scheme for PyMOL's word, or its colour as "#rrggbb". A ramp paints over plain white."""
    word = str(name).lower()
    for scheme, words in _SCHEMES.items():
        if word in words:
            return scheme
    return "#ffffff" if is_ramp(cmd, name) else _plain(cmd, word)


def palette(cmd: Any, name: str) -> str | None:
    """The palettes of `spectrum`, such as rainbow and blue_white_red."""
    words = re.split(r"[\s_]+", palette_colors_dict.get(name, name).strip().lower())
    codes = [_plain(cmd, word) for word in words]
    return " ".join(map(str, codes)) if len(codes) > 1 and all(codes) else None


def is_ramp(cmd: Any, name: Any) -> bool:
    ramps = cmd.get_names_of_type("object:ramp") if isinstance(name, str) else []
    return name in ramps and cmd.get_color_index(name) < -1


def _plain(cmd: Any, word: str) -> str | None:
    """Only a whole name counts: PyMOL itself would read "hydro" as the colour of hydrogen."""
    if re.fullmatch(r"[\[(]\s*\d*\.?\d+(\s*,\s*\d*\.?\d+){2}\s*[\])]", word):
        parts = [float(part) for part in word[1:-1].split(",")]
        return code_of(part / 255 if max(parts) > 1 else part for part in parts)
    known = {name.lower(): index for name, index in cmd.get_color_indices(all=1)}
    index = int(word) if word.isdecimal() and int(word) in known.values() else known.get(word, -1)
    return code_of(cmd.get_color_tuple(index)) if index >= 0 else None
