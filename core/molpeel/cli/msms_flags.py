"""MSMS's command line."""

from collections.abc import Sequence
from typing import Any

from molpeel.errors import InputError, not_negative, one_of, positive

USAGE = """\
Usage: molpeel-msms -if FILE [flags]. It takes MSMS's flags and their abbreviations.
  -if FILE               spheres, as lines of: x y z radius [flag name]
  -of NAME               write NAME.vert and NAME.face
  -af NAME               write NAME.area
  -probe_radius X        [1.5]
  -density X             vertices per square angstrom [1.0]
  -surface tses|ases     triangles, or only areas [tses]
  -all_components        the cavities too, as NAME_1.vert and so on
  -one_cavity N A1 ...   only the cavity that these N atoms line, counted from 0
  -noh                   ignore spheres of radius 1.2
  -no_area               no areas
  -no_header             no header lines in .vert and .face
  -hdensity X, -free_vertices, -no_rest and -no_rest_on_pbr are accepted and change nothing."""

_SOCKET_FLAGS = ("-socketName", "-socketPort", "-xdr", "-sinetd")
# An abbreviation means the first flag that it begins, so this is MSMS's own order.
# fmt: off
_FLAGS = (
    "-help", "-probe_radius", "-surface", "-density", "-hdensity", "-free_vertices", "-no_area",
    "-no_rest_on_pbr", "-noh", "-all_components", "-no_header", "-one_cavity", *_SOCKET_FLAGS,
    "-if", "-of", "-af",
)
# fmt: on


class Flags:
    """The defaults. It is no dataclass, whose import would take as long as a small surface."""

    sphere_file: str = ""
    mesh_file: str = ""
    area_file: str = ""
    probe: float = 1.5
    density: float = 1.0
    high_density: float = 3.0
    triangles: bool = True
    areas: bool = True
    header: bool = True
    no_hydrogens: bool = False
    all_components: bool = False
    cavity_atoms: tuple[int, ...] = ()


def parse_flags(words: Sequence[str]) -> Flags | None:
    """None if the help is wanted."""
    flags, rest = Flags(), iter(words)

    def value() -> Any:
        if (found := next(rest, None)) is None:
            raise InputError(f"{word} needs a value; see molpeel-msms -help")
        return found

    for word in rest:
        match flag := _whole(word):
            case "-help":
                return None
            case "-if":
                flags.sphere_file = value()
            case "-of":
                flags.mesh_file = value()
            case "-af":
                flags.area_file = value()
            case "-probe_radius":
                flags.probe = not_negative(flag, value())
            case "-density":
                flags.density = positive(flag, value())
            case "-hdensity":
                flags.high_density = not_negative(flag, value())
            case "-surface":
                flags.triangles = one_of(flag, value(), ("tses", "ases")) == "tses"
            case "-no_area":
                flags.areas = False
            case "-no_header":
                flags.header = False
            case "-noh":
                flags.no_hydrogens = True
            case "-all_components":
                flags.all_components = True
            case "-one_cavity":
                count = int(positive(flag, value()))
                flags.cavity_atoms = tuple(int(not_negative(flag, value())) for _ in range(count))
            case _ if flag in _SOCKET_FLAGS:
                raise InputError(f"{flag}: there is no socket mode; use files, with -if and -of")
    if not flags.sphere_file:
        raise InputError("there is no input; name a file of spheres with -if")
    return flags


def _whole(word: str) -> str:
    for flag in _FLAGS:
        if flag.startswith(word) and len(word) > 1:
            return flag
    if word == "--help":
        return "-help"
    raise InputError(f"{word} is no flag of MSMS; see molpeel-msms -help")
