"""The command for the globe and flat map."""

from molpeel.commands.map.command import MAP

__all__ = ["MAP"]
