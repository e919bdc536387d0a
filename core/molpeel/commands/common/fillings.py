"""What cavities, pockets and tunnels share: choosing one by rank, and drawing them as solids."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import NamedTuple, Protocol, TypeVar

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms import Atoms
from molpeel.colours.palette import categories
from molpeel.commands.common.colouring import colouring
from molpeel.commands.common.declaration import PROBE, Kind, Option
from molpeel.commands.common.outcome import ColourBar, Solid
from molpeel.errors import InputError, counted, not_negative, positive
from molpeel.mesh import Mesh

Item = TypeVar("Item")

_INSET, _MOST_INSET = 0.03, 0.15  # Å
_LINING = ("hydrophobicity", "lipophilicity", "charge", "element", "residue", "depth")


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
            (noun, "atom", *_LINING),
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
    probe: float = PROBE.default,
    left_out: Bools | None = None,
    overlapping: bool = False,
) -> Callable[[], Drawn]:
    """Checks the options now, and meshes the first spaces when they are wanted.

    Atoms that were `left_out` of the search do not colour the walls. Each `overlapping` space is
    drawn just inside the one before, so shared walls are not mottled. `probe` is for depth.
    """
    not_negative("draw", draw)
    positive("density", density)

    @cache
    def drawn() -> Drawn:
        ranks = list(spaces)[:draw]
        meshes = [spaces[rank].mesh(density) for rank in ranks]
        if overlapping:
            meshes = [_inset(mesh, place) for place, mesh in enumerate(meshes)]
        colours: Sequence[Floats | None] = [None] * len(meshes)
        bar = None
        if colour == noun:
            colours = list(map(_own_colour, ranks, meshes))
        elif colour != "atom" and meshes:
            walls = np.arange(len(atoms)) if left_out is None else np.flatnonzero(~left_out)
            colours, bar = _lining_colours(atoms, walls, meshes, colour, probe)
        names = [f"{noun}_{rank}" for rank in ranks]
        return Drawn(list(map(Solid, names, meshes, colours)), bar)

    return drawn


def _inset(mesh: Mesh, place: int) -> Mesh:
    vertices = mesh.vertices - min(_INSET * place, _MOST_INSET) * mesh.normals
    return Mesh(vertices, mesh.triangles, normals=mesh.normals, atom=mesh.atom)


def _own_colour(rank: int, mesh: Mesh) -> Floats:
    return np.tile(categories("", [""] * rank).colours[-1], (len(mesh.vertices), 1))


def _lining_colours(
    atoms: Atoms, walls: Ints, meshes: Sequence[Mesh], colour: str, probe: float
) -> tuple[list[Floats], ColourBar | None]:
    """All the meshes are painted at once, so that one bar holds for them all."""
    points = np.vstack([mesh.vertices for mesh in meshes])
    normals = np.vstack([-mesh.normals for mesh in meshes])
    atom = np.searchsorted(walls, np.concatenate([mesh.atom for mesh in meshes]))
    painted = colouring(atoms[walls], points, normals, atom, probe, colour=colour)
    ends = np.cumsum([len(mesh.vertices) for mesh in meshes])
    return np.split(painted.colours, ends[:-1]), painted.bar
