"""The command for the surface to draw or export."""

from molpeel.commands.surface.command import SURFACE

__all__ = ["SURFACE"]
