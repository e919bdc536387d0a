"""The command for the interface between molecules."""

from molpeel.commands.interface.command import INTERFACE

__all__ = ["INTERFACE"]
