"""`python plugin/bundle.py FOLDER` builds the ChimeraX bundle there.

A bundle is a wheel whose metadata lists its commands and tools. Those lists and the help pages
come from the commands' declarations, so ChimeraX is not needed to build it.
"""

import runpy
import sys
from html import escape
from pathlib import Path
from types import SimpleNamespace

from wheel.wheelfile import WheelFile

import molpeel
from molpeel.commands import COMMANDS
from molpeel.commands.common.declaration import Command, Kind, Option

_SOURCE = Path(__file__).parent / "molpeel_chimerax"
_WORDS = SimpleNamespace(**runpy.run_path(str(_SOURCE / "vocabulary.py")))
_SUMMARY = "Exact molecular surfaces, cavities, surface maps and interfaces"
_VALUES = {
    Kind.NUMBER: "<i>number</i>",
    Kind.INTEGER: "<i>integer</i>",
    Kind.FLAG: "true | false",
    Kind.TEXT: "<i>text</i>",
    Kind.PATH: "<i>file</i>",
    Kind.SELECTION: "<i>atom-spec</i>",
    Kind.SELECTIONS: "<i>atom-spec</i> (repeat the keyword for each)",
    Kind.STRUCTURE: "<i>atom-spec</i>",
    Kind.GRID: "<i>map-number</i> | <i>file</i>",
}


def build(folder: Path) -> Path:
    name = f"chimerax_molpeel-{molpeel.__version__}"
    files = {f"chimerax/molpeel/{p.name}": p.read_text("utf-8") for p in _SOURCE.glob("*.py")}
    pages = {
        "commands": "".join(map(_section, COMMANDS.values())),
        "options": _rows(_WORDS.OPTIONS),
    }
    for page in _SOURCE.rglob("*.html"):
        inside = page.relative_to(_SOURCE).as_posix()
        files[f"chimerax/molpeel/{inside}"] = page.read_text("utf-8").format(**pages)
    files[f"{name}.dist-info/METADATA"] = _metadata()
    files[f"{name}.dist-info/LICENSE"] = (_SOURCE.parents[1] / "LICENSE").read_text("utf-8")
    files[f"{name}.dist-info/WHEEL"] = (
        "Wheel-Version: 1.0\nGenerator: molpeel\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    )
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{name}-py3-none-any.whl"
    with WheelFile(path, "w") as wheel:
        for inside, text in sorted(files.items()):
            wheel.writestr(inside, text)
    return path


def _metadata() -> str:
    entries = [
        # categories :: oldest and newest session versions :: module :: supersedes :: custom start
        "Bundle :: Structure Analysis :: 1,1 :: chimerax.molpeel ::  :: false",
        f"Tool :: {_WORDS.PANEL} :: Structure Analysis,Molpeel :: {_SUMMARY}",
        *(
            f"Tool :: {entry} :: Molpeel :: {_synopsis(COMMANDS[name])}"
            for entry, name in _WORDS.ACTIONS.items()
        ),
        *(
            f"Command :: peel {name} :: Structure Analysis :: {_synopsis(command)}"
            for name, command in COMMANDS.items()
        ),
    ]
    lines = [
        "Metadata-Version: 2.1",
        "Name: ChimeraX-molpeel",
        f"Version: {molpeel.__version__}",
        f"Summary: {_SUMMARY}",
        "License: MIT",
        "Requires-Python: >=3.10",
        "Requires-Dist: ChimeraX-Core~=1.7",
        f"Requires-Dist: molpeel=={molpeel.__version__}",
        "Classifier: Framework :: ChimeraX",
        *(f"Classifier: ChimeraX :: {entry}" for entry in entries),
    ]
    return "\n".join([*lines, "", f"{_SUMMARY}.", ""])


def _synopsis(command: Command) -> str:
    return command.help.partition("\n")[0]


def _section(command: Command) -> str:
    about = "".join(f"<p>{escape(part)}</p>\n" for part in command.help.split("\n\n"))
    return (
        f'<h3><a name="{command.name}"></a>peel {command.name} [ <i>atom-spec</i> ] '
        f"<i>options</i></h3>\n{about}{_rows(command.options)}"
    )


def _rows(options: tuple[Option, ...]) -> str:
    rows = []
    for option in options:
        value = escape(" | ".join(option.choices)) or _VALUES[option.kind]
        default = str(option.default).lower() if option.kind is Kind.FLAG else option.default
        note = "" if default in (None, "") else f" Default: {default}."
        rows.append(
            f"<dt><b>{_WORDS.typed_keyword(option.name)}</b> {value}</dt>"
            f"<dd>{escape(option.help + note)}</dd>\n"
        )
    return f"<dl>\n{''.join(rows)}</dl>\n"


if __name__ == "__main__":
    print(build(Path(sys.argv[1])))
