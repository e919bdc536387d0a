"""What the bundle declares to ChimeraX: keywords, menu entries, toolbar buttons and help pages.

They come from the commands' declarations. plugin/bundle.py runs this file alone, without ChimeraX.
"""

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
)

PANEL = "Molpeel"
PANEL_HELP = "help:user/tools/molpeel.html"
ACTIONS = {f"Peel {name.capitalize()} of Selection": name for name in COMMANDS}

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
        "Bundle :: Structure Analysis :: 1,1 :: chimerax.molpeel ::  :: false",
        f"Tool :: {PANEL} :: Structure Analysis,Molpeel :: Run the peel commands from a panel",
        *(
            f"Tool :: {entry} :: Molpeel :: {_synopsis(COMMANDS[name])}"
            for entry, name in ACTIONS.items()
        ),
        *(
            f"Command :: peel {name} :: Structure Analysis :: {_synopsis(command)}"
            for name, command in COMMANDS.items()
        ),
    ]


def help_pages() -> dict[str, str]:
    """The filled-in pages, by their paths in the package."""
    parts = {"commands": "".join(map(_section, COMMANDS.values())), "options": _rows(OPTIONS)}
    return {
        page.relative_to(_FOLDER).as_posix(): page.read_text("utf-8").format(**parts)
        for page in _FOLDER.rglob("*.html")
    }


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
        values = [*map(escape, option.choices), _VALUES.get(option.kind, "")]
        default = str(option.default).lower() if option.kind is Kind.FLAG else option.default
        note = "" if default in (None, "") else f" Default: {default}."
        rows.append(
            f"<dt><b>{typed_keyword(option.name)}</b> {' | '.join(filter(None, values))}</dt>"
            f"<dd>{escape(option.help + note)}</dd>\n"
        )
    return f"<dl>\n{''.join(rows)}</dl>\n"
