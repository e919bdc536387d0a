"""What lies between molecules."""

from molpeel.interfaces.interface import Interface, interface

__all__ = ["Interface", "interface"]
