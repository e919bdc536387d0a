"""The numbers that a mesh file gets at each vertex."""

from __future__ import annotations

from typing import Any

from molpeel.atoms import Atoms
from molpeel.commands.common.outcome import Deferred
from molpeel.errors import positive
from molpeel.mesh import Mesh


def vertex_values(
    atoms: Atoms, mesh: Mesh, scale: float, neighbours: float | None, colours: dict[str, Any]
) -> Deferred:
    """They are worked out only if a file is written. The colour options name the potential."""
    if neighbours is not None:
        positive("neighbours", neighbours)

    def make() -> dict[str, Any]:
        from molpeel.fields.apbs import apbs_potential
        from molpeel.fields.vertex_features import features
        from molpeel.mesh.neighbourhoods import neighbourhoods

        values = features(atoms, mesh, scale=scale, grid=colours["grid"])
        if colours["apbs"]:
            values["potential"] = apbs_potential(atoms, mesh.vertices)
        if neighbours is not None:
            around = neighbourhoods(mesh, neighbours)._asdict()
            values |= {f"neighbour_{name}": column for name, column in around.items()}
        return values

    return Deferred(make)
