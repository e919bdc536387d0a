"""What cavities, pockets and tunnels share: choosing one by rank, and drawing them as solids."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import NamedTuple, Protocol, TypeVar

import numpy as np

from molpeel.atoms import Atoms
from molpeel.colours.palette import categories
from molpeel.commands.common.colouring import colouring
from molpeel.commands.common.declaration import Kind, Option
from molpeel.commands.common.outcome import ColourBar, Solid
from molpeel.errors import InputError, counted, not_negative, positive
from molpeel.mesh import Mesh

Item = TypeVar("Item")

_INSET, _MOST_INSET = 0.03, 0.15  # Å


class Space(Protocol):
    def mesh(self, density: float) -> Mesh: ...


class Drawn(NamedTuple):
    shapes: list[Solid]
    bar: ColourBar | None


def filling_options(noun: str, draw: int) -> tuple[Option, ...]:
    return (
        Option("draw", Kind.INTEGER, draw, "Draw or export at most this many, in order of rank."),
        Option("density", Kind.NUMBER, 10.0, "Vertices per Å²."),
        Option(
            "colour",
            Kind.COLOUR,
            noun,
            f"One colour for each {noun}, that of its lining, or a plain colour.",
            (noun, "atom", "hydrophobicity", "lipophilicity", "charge", "element", "residue"),
        ),
    )


def chosen(noun: str, ranked: Sequence[Item], rank: int | None) -> dict[int, Item]:
    """By rank from 1, all the items or the one asked for."""
    if rank is None:
        return dict(enumerate(ranked, 1))
    if not 1 <= rank <= len(ranked):
        remedy = f"give 1 to {len(ranked)}" if ranked else "leave it out"
        raise InputError(
            f"{noun} is {rank}, and the list has {counted(len(ranked), noun)}; {remedy}"
        )
    return {rank: ranked[rank - 1]}


def fillings(
    atoms: Atoms,
    noun: str,
    spaces: Mapping[int, Space],
    *,
    draw: int,
    density: float,
    colour: str,
    overlapping: bool = False,
) -> Callable[[], Drawn]:
    """Checks the options now, and meshes the first spaces when they are wanted.

    Each `overlapping` space is drawn just inside the one before, so shared walls are not mottled.
    """
    not_negative("draw", draw)
    positive("density", density)

    @cache
    def drawn() -> Drawn:
        shapes: list[Solid] = []
        bar = None
        for rank, space in list(spaces.items())[:draw]:
            mesh, colours = space.mesh(density), None
            if overlapping:
                vertices = mesh.vertices - min(_INSET * len(shapes), _MOST_INSET) * mesh.normals
                mesh = Mesh(vertices, mesh.triangles, normals=mesh.normals, atom=mesh.atom)
            if colour == noun:
                colours = np.tile(categories("", [""] * rank).colours[-1], (len(mesh.vertices), 1))
            elif colour != "atom":
                painted = colouring(atoms, mesh.vertices, -mesh.normals, mesh.atom, colour=colour)
                colours, bar = painted.colours, painted.bar
            shapes.append(Solid(f"{noun}_{rank}", mesh, colours))
        return Drawn(shapes, bar)

    return drawn
