"""What the bundle declares to ChimeraX: keywords, menu entries, toolbar buttons and help pages.

They come from the commands' declarations. plugin/bundle.py runs this file alone, without ChimeraX.
"""

from collections.abc import Sequence
from html import escape
from pathlib import Path

from molpeel.commands import COMMANDS
from molpeel.commands.common.declaration import Command, Kind, Option
from molpeel_host.host import COMMON_OPTIONS, american

OPTIONS = (
    *COMMON_OPTIONS,
    Option("transparency", Kind.NUMBER, 0.0, "From 0, opaque, to 100, invisible."),
    Option("key", Kind.FLAG, False, "Show the colour scale in the color key."),
    Option("select", Kind.FLAG, True, "Select the atoms found, unless the command reads sel."),
    Option("coordsets", Kind.FLAG, False, "Run over all the coordinate sets of a trajectory."),
)

# ChimeraX's own words for molpeel's options, and for its ways to colour.
ALIASES = {"probe_radius": "probe", "grid_spacing": "spacing"}
SCHEME_WORDS = {
    "bychain": "chain",
    "byelement": "element",
    "byatom": "element",
    "bfactor": "b-factor",
    "fromatoms": "atom",
}
_RANGE = Option("range", Kind.TEXT, "", "low,high: both ends of the colour scale at once.")

PANEL = "Molpeel"
PANEL_HELP = "help:user/tools/molpeel.html"
ACTIONS = {f"Peel {name.capitalize()} of Selection": name for name in COMMANDS}

_PANEL_SYNOPSIS = "Run the peel commands from a panel."
_FOLDER = Path(__file__).parent
_VALUES = {
    Kind.NUMBER: "<i>number</i>",
    Kind.INTEGER: "<i>integer</i>",
    Kind.FLAG: "true | false",
    Kind.TEXT: "<i>text</i>",
    Kind.COLOUR: "<i>color-spec</i>",
    Kind.PATH: "<i>file</i>",
    Kind.SELECTION: "<i>atom-spec</i>",
    Kind.SELECTIONS: "<i>atom-spec</i> (repeat the keyword for each)",
    Kind.PLACE: "<i>x,y,z</i> | <i>atom-spec</i>",
    Kind.STRUCTURE: "<i>atom-spec</i>",
    Kind.GRID: "<i>map-number</i> | <i>file</i>",
}


def keywords(command: Command) -> list[Option]:
    """ChimeraX's words come last, because it takes an abbreviation for the first that fits."""
    return [*command.options, *OPTIONS, *_host_words(command)]


def typed_keyword(name: str) -> str:
    """ChimeraX's users type two_words as twoWords."""
    first, *others = american(name).split("_")
    return first + "".join(word.capitalize() for word in others)


def help_url(command: Command) -> str:
    return f"help:user/commands/peel.html#{command.name}"


def classifiers() -> list[str]:
    """The lines of the bundle's metadata that follow "ChimeraX :: "."""
    return [
        # categories :: oldest and newest session versions :: module :: supersedes :: custom start
        "Bundle :: Structure Analysis :: 1,1 :: chimerax.molpeel ::  :: true",
        f"Tool :: {PANEL} :: Structure Analysis,Molpeel :: {_PANEL_SYNOPSIS}",
        *(
            f"Tool :: {entry} :: Molpeel :: {_synopsis(COMMANDS[name])}"
            for entry, name in ACTIONS.items()
        ),
        *(
            f"Command :: peel {name} :: Structure Analysis :: {_synopsis(command)}"
            for name, command in COMMANDS.items()
        ),
        *_toolbar(),
    ]


def help_pages() -> dict[str, str]:
    """The filled-in pages, by their paths in the package."""
    parts = {"commands": "".join(map(_section, COMMANDS.values())), "options": _rows(OPTIONS)}
    return {
        page.relative_to(_FOLDER).as_posix(): page.read_text("utf-8").format(**parts)
        for page in _FOLDER.rglob("*.html")
    }


def _host_words(command: Command) -> list[Option]:
    own = {option.name: option for option in command.options}
    words = [
        Option(word, own[name].kind, None, f"The same as {name}.")
        for word, name in ALIASES.items()
        if name in own
    ]
    return [*words, _RANGE] if "low" in own else words


def _toolbar() -> list[str]:
    """A tab with a button for each menu entry."""
    buttons = [
        (entry, name.capitalize(), "Selection or shown models") for entry, name in ACTIONS.items()
    ]
    lines = [f'Provider :: tab :: toolbar :: tab:{PANEL} :: after:"Molecule Display"']
    for entry, title, section in [*buttons, (PANEL, "Panel", "Options")]:
        icon = f"{title.lower()}.png"
        about = _synopsis(COMMANDS[ACTIONS[entry]]) if entry in ACTIONS else _PANEL_SYNOPSIS
        fields = {
            "tab": PANEL,
            "section": section,
            "display_name": title,
            "icon": icon if (_FOLDER / "icons" / icon).exists() else "surface.png",
            "description": about,
        }
        words = " :: ".join(f'{key}:"{value}"' for key, value in fields.items())
        lines.append(f"Provider :: {entry} :: toolbar :: {words}")
    return lines


def _synopsis(command: Command) -> str:
    return command.help.partition("\n")[0]


def _section(command: Command) -> str:
    about = "".join(f"<p>{escape(part)}</p>\n" for part in command.help.split("\n\n"))
    return (
        f'<h3><a name="{command.name}"></a>peel {command.name} [ <i>atom-spec</i> ] '
        f"<i>options</i></h3>\n{about}{_rows([*command.options, *_host_words(command)])}"
    )


def _rows(options: Sequence[Option]) -> str:
    rows = []
    for option in options:
        values = [*map(escape, option.choices), _VALUES.get(option.kind, "")]
        default = str(option.default).lower() if option.kind is Kind.FLAG else option.default
        note = "" if default in (None, "") else f" Default: {default}."
        rows.append(
            f"<dt><b>{typed_keyword(option.name)}</b> {' | '.join(filter(None, values))}</dt>"
            f"<dd>{escape(option.help + note)}</dd>\n"
        )
    return f"<dl>\n{''.join(rows)}</dl>\n"
