"""Lets `surface`, `mlp` and `coulombic` take a peel surface for the one that is already there.

They reuse a surface only if it encloses exactly one chain. Any other they close, to make their
own. So ChimeraX's function `surface` is wrapped, once the first peel surface has been drawn.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, wraps
from typing import Any

import chimerax.surface
import numpy as np
from chimerax.atomic import all_atoms, molsurf
from chimerax.core.commands import cli

from .surface import link_of

_APPEARANCE = {"color", "transparency"}  # the keywords that ask for no other shape


@cache
def wrap_surface_function() -> None:
    theirs = chimerax.surface.surface

    def for_colouring(session: Any, *arguments: Any, **keywords: Any) -> list[Any]:
        found = _reusing(theirs, session, *arguments, **keywords)
        return [part for surface, atoms in found for part in _chains(surface, atoms)]

    def typed(session: Any, *arguments: Any, **keywords: Any) -> list[Any]:
        return [surface for surface, _ in _reusing(theirs, session, *arguments, **keywords)]

    chimerax.surface.surface = wraps(theirs)(for_colouring)
    # The command may be registered already, or only when it is first typed.
    chimerax.surface.surfacecmds.surface = wraps(theirs)(typed)
    command = cli.Command(None)
    command.current_text = "surface"
    command._find_command_name(no_aliases=True)
    if command._ci is not None and command._ci.function is theirs:
        command._ci._function = chimerax.surface.surfacecmds.surface


def _reusing(
    theirs: Callable[..., list[Any]], session: Any, atoms: Any = None, *others: Any, **keywords: Any
) -> list[tuple[Any, Any]]:
    """Each surface that now shows the atoms. One of ours comes with the atoms that it shows."""
    asked = keywords.get("enclose", all_atoms(session) if atoms is None else atoms)
    ours = [each for each in molsurf.surfaces_with_atoms(asked) if link_of(each)]
    if not ours or others or keywords.keys() - _APPEARANCE:
        if keywords.get("replace", True):
            session.models.close(ours)  # Or else a gridded surface could take the name of ours.
        return [(each, None) for each in theirs(session, atoms, *others, **keywords)]

    rest, _ = molsurf.remove_solvent_ligands_ions(asked)
    for surface in ours:
        # As if each chain had a surface of its own, which shows just the atoms asked for.
        chains = asked.unique_residues.unique_chains.existing_residues.atoms
        surface.show((surface.show_atoms - chains) | (asked & surface.atoms), only=True)
        molsurf.update_color(surface, keywords.get("color"), keywords.get("transparency"))
        rest -= surface.atoms
    found = [(surface, asked & surface.atoms) for surface in ours]
    if len(rest):
        made = {each.atoms.hash(): each for each in molsurf.surfaces_with_atoms(rest)}
        is_new = not any(each.atoms.intersects(rest) for each in made.values())
        found += [(each, None) for each in theirs(session, rest, replace=not is_new, **keywords)]
    return found


def _chains(surface: Any, atoms: Any) -> list[Any]:
    """The surface in the parts that ChimeraX would have made: by chain, and without ligands."""
    if atoms is None or not atoms.in_chains.any():
        return [surface]
    link = link_of(surface)
    assert link is not None
    link.learn_colours()
    surface.show(surface.atoms.filter(~surface.atoms.in_chains))  # Or ligands would leave holes.
    chains = [chain.existing_residues.atoms for chain in atoms.unique_residues.unique_chains]
    parts = [chain & surface.atoms for chain in chains]
    return [surface] if len(parts[0]) == len(surface.atoms) else [_Part(surface, p) for p in parts]


class _Part:
    """The patch of some atoms, for a command to colour as if it were a whole surface."""

    def __init__(self, surface: Any, atoms: Any) -> None:
        self._surface, self.atoms = surface, atoms
        self._rows = surface.atoms.mask(atoms)[surface.vertex_to_atom_map()]

    def __getattr__(self, name: str) -> Any:
        return getattr(self._surface, name)

    def __str__(self) -> str:
        return f"chain {self.atoms[0].residue.chain_id} of {self._surface}"

    @property
    def vertices(self) -> Any:
        return self._surface.vertices[self._rows]

    @property
    def normals(self) -> Any:
        return None if self._surface.normals is None else self._surface.normals[self._rows]

    @property
    def vertex_colors(self) -> Any:
        return self._surface.get_vertex_colors(create=True, copy=True)[self._rows]

    @vertex_colors.setter
    def vertex_colors(self, colours: Any) -> None:
        # An undo may come after the surface has followed its atoms.
        if not self._surface.deleted and len(self._rows) == len(self._surface.vertices):
            whole = np.array(self._surface.get_vertex_colors(create=True))
            whole[self._rows] = colours
            self._surface.vertex_colors = whole
