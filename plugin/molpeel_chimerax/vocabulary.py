"""What things are called in ChimeraX: keywords, menu entries and help pages."""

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


def typed_keyword(name: str) -> str:
    """ChimeraX's users type two_words as twoWords."""
    first, *others = american(name).split("_")
    return first + "".join(word.capitalize() for word in others)


def help_url(command: Command) -> str:
    return f"help:user/commands/peel.html#{command.name}"
