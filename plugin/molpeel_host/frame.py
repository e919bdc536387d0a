"""The results for one state, sorted by how a host draws them."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from molpeel.arrays import Floats
from molpeel.commands.common.outcome import (
    Dashes,
    ExtraAtoms,
    Labels,
    Lines,
    Outcome,
    Points,
    Solid,
)
from molpeel_host.drawing import Drawing, coloured, drawings
from molpeel_host.reading import Reading
from molpeel_host.thinning import thinned


@dataclass(frozen=True)
class Frame:
    """Each dict is by the shape's name."""

    reading: Reading
    outcome: Outcome  # its shapes are coloured, and laid out for the camera
    camera: Floats  # (3, 3) right, up, and towards the viewer
    drawings: dict[str, list[Drawing]]
    labels: dict[str, Labels]
    dashes: dict[str, Dashes]
    extra_atoms: dict[str, ExtraAtoms]
    can_draw: bool  # False for a command that never has shapes, such as area

    @property
    def points(self) -> Floats:
        """(p, 3) where its shapes are."""
        parts = [states[0].vertices for states in self.drawings.values()]
        parts += [labels.points for labels in self.labels.values()]
        parts += [extra.atoms.xyz for extra in self.extra_atoms.values()]
        return np.concatenate([np.empty((0, 3)), *parts])

    @property
    def bonds_alone(self) -> Floats:
        """(p, 3) the ends of its dashes, if it has no larger shape to bring into view."""
        ends = [] if self.drawings else [each.ends.reshape(-1, 3) for each in self.dashes.values()]
        return np.concatenate([np.empty((0, 3)), *ends])

    @property
    def across_partners(self) -> Floats | None:
        """(3,) from one of two partners to the other. Side by side, neither hides their contact."""
        partners = [s for s in self.outcome.shapes if isinstance(s, Solid) and s.is_context]
        if len(partners) != 2 or self.outcome.shapes_facing is not None:
            return None
        first, second = (each.mesh.vertices.mean(axis=0) for each in partners)
        return np.asarray(second - first)


def framed(
    reading: Reading,
    outcome: Outcome,
    camera: Floats,
    most_triangles: int | None = None,
    around: Floats | None = None,
) -> Frame:
    """A solid with more than `most_triangles` is drawn with fewer, but saved whole."""
    facing = outcome.shapes_facing
    placed = facing(camera, around) if facing else outcome.shapes
    shapes = [coloured(shape, reading.colours) for shape in placed]
    drawn = {s.name: s for s in shapes if isinstance(s, Solid | Lines | Points)}
    lines = outcome.summary.splitlines()
    for name, shape in drawn.items():
        if not isinstance(shape, Solid) or shape.morph:
            continue
        if most_triangles and len(shape.mesh.triangles) > most_triangles:
            drawn[name], note = _lighter(shape, most_triangles // 2)
            lines.insert(-1, note)
    return Frame(
        reading,
        replace(outcome, shapes=shapes, summary="\n".join(lines)),
        camera,
        {name: drawings(shape) for name, shape in drawn.items()},
        {s.name: s for s in shapes if isinstance(s, Labels) and len(s.texts)},
        {s.name: s for s in shapes if isinstance(s, Dashes) and len(s.ends)},
        {s.name: s for s in shapes if isinstance(s, ExtraAtoms) and len(s.atoms)},
        can_draw=outcome.shapes != (),
    )


def _lighter(solid: Solid, triangles: int) -> tuple[Solid, str]:
    assert solid.colours is not None
    mesh, source, cell = thinned(solid.mesh, triangles)
    note = (
        f"Drawn with only {len(mesh.triangles):,} triangles, merged within {cell:g} Å; "
        "numbers and files are not affected. Give a density to draw them all"
    )
    return replace(solid, mesh=mesh, colours=solid.colours[source]), note
