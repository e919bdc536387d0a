"""Atoms as columns of arrays, their radii and their residues."""

from molpeel.atoms.atoms import Atoms

__all__ = ["Atoms"]
