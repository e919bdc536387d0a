"""Each user action, written once for every front end."""

from molpeel.commands.declaration import Command

COMMANDS: dict[str, Command] = {}
