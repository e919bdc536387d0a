"""Each user action, written once for every front end."""

from molpeel.commands.area import AREA
from molpeel.commands.cavities import CAVITIES
from molpeel.commands.declaration import Command
from molpeel.commands.interface import INTERFACE
from molpeel.commands.map import MAP
from molpeel.commands.surface import SURFACE

COMMANDS: dict[str, Command] = {
    "surface": SURFACE,
    "area": AREA,
    "cavities": CAVITIES,
    "map": MAP,
    "interface": INTERFACE,
}
