"""The molecular surface as ChimeraX's own MolecularSurface, which its commands know by its atoms.

ChimeraX would follow moving atoms with its own gridded surface. A Link turns that off, and follows
them with the exact one.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from chimerax.atomic import MolecularSurface, get_triggers
from chimerax.surface import sharp_edge_patches

from molpeel import InputError
from molpeel.arrays import Floats
from molpeel.commands import COMMANDS
from molpeel.commands.common.colouring import colour_options
from molpeel.commands.common.outcome import Lines, Points, Solid
from molpeel_host.arguments import resolved
from molpeel_host.drawing import coloured

from .atoms import SceneReading, read
from .shapes import STYLES, Colours, as_triangles, floats, paint, rgba, rounded_at

COMMAND = COMMANDS["surface"]

_COLOUR_OPTIONS = {option.name for option in colour_options("")}
_REASONS = {"coord changed", "alt_loc changed", "radius changed"}  # of atoms
_STRUCTURE_REASONS = {"active_coordset changed", "position changed", "scene_coord changed"}


def link_of(model: Any) -> Link | None:
    return getattr(model, "peel_link", None)


class Link:
    """`given` holds the command's options, with ChimeraX's atoms in place of atom specs."""

    def __init__(self, host: Any, surface: Any, given: Mapping[str, Any]) -> None:
        self.host, self.surface, self.given = host, surface, given
        self.atom_colours: Colours = surface.atoms.colors  # of buried atoms too
        self.scheme_colours: Colours | None = None  # as drawn, if an option chose them
        self._spheres = _spheres(surface.atoms)
        self._pointers = surface.atoms.pointers.copy()
        surface.peel_link, surface.auto_update = self, False
        self._handler = get_triggers().add_handler("changes", self._atoms_changed)
        surface.triggers.add_handler("deleted", lambda *_: self._handler.remove())

    @staticmethod
    def new(
        host: Any,
        name: str,
        reading: SceneReading,
        shape: Any,
        given: Mapping[str, Any],
        opacity: float,
    ) -> Link:
        atoms, probe = reading.found, float(given.get("probe", 1.4))
        # The grid spacing, resolution, level, colour and visible patches are ChimeraX's defaults.
        surface = MolecularSurface(
            host.session, atoms, atoms, probe, 0.5, None, None, name, (180,) * 4, None, True, False
        )
        link = Link(host, surface, given)
        link.atom_colours = rgba(reading.colours, opacity)
        own = _atom_of(shape)
        link._draw(reading, shape, not np.array_equal(shape.colours, reading.colours[own]))
        is_mesh = isinstance(shape, Lines)
        surface.display_style = STYLES[3 if isinstance(shape, Solid) else 2 if is_mesh else 1]
        surface.use_lighting = surface.normals is not None
        surface.clip_cap = _mesh_of(shape) is not None
        surface.SESSION_SAVE_DRAWING = not isinstance(shape, Solid)  # keeps the style
        return link

    @property
    def shows_scheme(self) -> bool:
        """Whether the colours are still those that an option chose."""
        now, drawn = self.surface.vertex_colors, self.scheme_colours
        return now is not None and drawn is not None and np.array_equal(now[:, :3], drawn[:, :3])

    def follow(self) -> None:
        """Redraw the surface if its atoms have moved, changed in size or been deleted."""
        surface, session = self.surface, self.host.session
        if not len(surface.atoms):
            session.models.close([surface])
            return
        now = _spheres(surface.atoms)
        if now.shape == self._spheres.shape and np.allclose(now, self._spheres, 0, 1e-6):
            return
        self.learn_colours()
        has_scheme = self.shows_scheme
        given = {k: v for k, v in self.given.items() if has_scheme or k not in _COLOUR_OPTIONS}
        try:
            reading = read(session, surface.atoms, water=True)
            outcome = COMMAND(reading.atoms, **resolved(self.host, COMMAND, reading, given, True))
        except InputError as error:
            session.logger.warning(f"{surface} is closed, as it cannot follow its atoms: {error}")
            session.models.close([surface])
            return
        self._draw(reading, coloured(outcome.shapes[0], reading.colours), has_scheme)

    def learn_colours(self) -> None:
        """Take over what the user has done to each atom's patch, shown or buried."""
        surface, state = self.surface, self.surface.color_undo_state
        if surface.vertex_colors is None:
            self.atom_colours[:] = surface.color
            return
        owner = surface._vertex_to_atom  # This outlives a deletion, unlike vertex_to_atom_map().
        if owner is None or len(owner) != len(surface.vertex_colors):
            return
        exposed, first = np.unique(owner, return_index=True)
        if len(exposed):
            self.atom_colours[:, 3] = np.median(surface.vertex_colors[first, 3])
        painted = state["_atom_patch_color_mask"]
        if painted is not None and len(painted) == len(self.atom_colours):
            self.atom_colours[painted, :3] = state["_atom_patch_colors"][painted, :3]
        self.atom_colours[exposed] = surface.vertex_colors[first]
        # ChimeraX fails to colour a part of a surface by a map while it holds these.
        surface._atom_patch_colors = surface._atom_patch_color_mask = None

    def _atoms_changed(self, _: str, changes: Any) -> None:
        if self.surface.id is not None and (
            changes.num_deleted_atoms()
            or _REASONS.intersection(changes.atom_reasons())
            or _STRUCTURE_REASONS.intersection(changes.structure_reasons())
            or "coordset changed" in changes.coordset_reasons()
        ):
            self.follow()

    def _draw(self, reading: SceneReading, shape: Any, has_scheme: bool) -> None:
        surface, atoms = self.surface, reading.found
        order = np.argsort(self._pointers)
        rows = order[np.searchsorted(self._pointers, atoms.pointers, sorter=order)]
        self.atom_colours, self._pointers = self.atom_colours[rows], atoms.pointers.copy()

        xyz, owner = reading.atoms.xyz, _atom_of(shape)
        vertices, normals, triangles = _geometry(shape)
        if len(reading.positions) == 1:
            inward = reading.positions[reading.structure].inverse()
            xyz, vertices = inward * xyz, inward * vertices
            normals = None if normals is None else inward.transform_vectors(normals)
        self._spheres = np.column_stack([xyz, reading.atoms.radii])

        colours = self.atom_colours.copy()
        by_vertex = colours[owner]
        if has_scheme:
            by_vertex[:, :3] = rgba(shape.colours)[:, :3]
            colours[owner] = by_vertex
        vertices, normals, joined = floats(vertices), floats(normals), None
        if isinstance(shape, Solid) and len(owner) and np.array_equal(colours[owner], by_vertex):
            radii = floats(reading.atoms.radii)
            vertices, normals, triangles, joined, owner = sharp_edge_patches(
                vertices, normals, triangles, owner, floats(xyz), atom_radii=radii
            )
            by_vertex = colours[owner]

        surface.atoms, surface.joined_triangles = atoms, joined
        surface._vertex_to_atom, surface._vertex_to_atom_count = owner, len(atoms)
        surface._max_radius = float(reading.atoms.radii.max())
        surface.set_geometry(vertices, normals, triangles)
        if surface.auto_recolor_vertices is None:  # as `color sample` sets it
            paint(surface, by_vertex)
        self.scheme_colours = by_vertex.copy() if has_scheme else None
        if surface.auto_remask_triangles is None:  # as `surface zone` sets it
            is_shown = surface.display
            surface.show(surface.show_atoms & atoms, only=True)
            surface.display = is_shown
        surface.update_selection()


def _spheres(atoms: Any) -> Floats:
    """In the surface's coordinates: its structure's, or the scene's if it has several."""
    xyz = atoms.coords if atoms.single_structure else atoms.scene_coords
    return np.column_stack([xyz, atoms.radii])


def _mesh_of(shape: Solid | Lines | Points) -> Any:
    return None if isinstance(shape, Points) else shape.mesh


def _atom_of(shape: Solid | Lines | Points) -> Any:
    return np.array(shape.mesh.atom if isinstance(shape, Solid) else shape.atom, np.int32)


def _geometry(shape: Any) -> tuple[Any, Any, Any]:
    if (mesh := _mesh_of(shape)) is not None:
        normals = rounded_at(mesh.crease, mesh.vertices, mesh.normals, mesh.triangles)
        return mesh.vertices, normals, as_triangles(mesh.triangles)
    if isinstance(shape, Lines):
        return shape.points, None, as_triangles(shape.segments)
    return shape.points, shape.normals, as_triangles(np.arange(len(shape.points))[:, None])
