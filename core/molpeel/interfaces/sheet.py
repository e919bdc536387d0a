"""The faces of the power diagram that lie between units, within the accessible surface."""

from dataclasses import dataclass

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.interfaces.units import Units
from molpeel.kernels import interfaces as kernel
from molpeel.mesh import Mesh


@dataclass(frozen=True)
class Contacts:
    """Pairs of atoms, or of residues, whose cells share part of the sheet.

    The earlier unit comes first in each pair.

    Attributes
    ----------
    units : (n, 2) array of int
        The two units' numbers.
    atoms : (n, 2) array of int
        Rows of the interface's atoms. For two residues, those of their largest contact.
    area : (n,) array of float
        Of the shared part of the sheet, in Å².
    """

    units: Ints
    atoms: Ints
    area: Floats

    def __len__(self) -> int:
        return len(self.area)


class Sheet(Mesh):
    """The sheet as flat, convex faces, one for each contact. Normals point to the later unit.

    It is a `Mesh`, with three more attributes. Get it from `Interface.sheet`.

    Attributes
    ----------
    contact : (t,) array of int
        Each triangle's row in `Interface.contacts`.
    atoms : (t, 2) array of int
        The rows of the two atoms that each triangle parts.
    vertex_contact : (v,) array of int
        Each vertex's contact. Faces share no vertices, so they shade flat.

    References
    ----------
    Varshney and others, Defining, computing, and visualizing molecular interfaces, IEEE
    Visualization (1995).
    """

    def __init__(self, contacts: Contacts, corners: Ints, outlines: Floats, xyz: Floats) -> None:
        """`outlines` holds `corners[k]` points for each contact in turn."""
        faces = np.arange(len(contacts))
        self.contact: Ints = faces.repeat(corners)
        self.atoms: Ints = contacts.atoms[self.contact]
        self.vertex_contact: Ints = np.concatenate([self.contact, faces])
        starts = np.cumsum(corners) - corners
        points = np.arange(len(outlines))
        following = points + 1
        following[starts + corners - 1] = starts
        middles = np.add.reduceat(outlines, starts) / corners[:, None]
        across = xyz[contacts.atoms[:, 1]] - xyz[contacts.atoms[:, 0]]
        super().__init__(
            np.concatenate([outlines, middles]),
            np.column_stack([points, following, len(outlines) + self.contact]),
            normals=(across / np.linalg.norm(across, axis=1, keepdims=True))[self.vertex_contact],
            atom=contacts.atoms[self.vertex_contact, 0],
        )


def interface_faces(units: Units, touching: Bools, probe: float) -> tuple[Contacts, Ints, Floats]:
    """The contacts, the number of corners of each one's face, and all those corners.

    An atom that cuts a face overlaps both of its atoms, and so another unit: those that are not
    `touching` play no part.
    """
    rows, unit = units.rows[touching], units.unit[touching]
    pairs, area, corners, outlines = kernel.sheet(
        units.xyz[touching], units.radii[touching], unit, probe
    )
    return Contacts(unit[pairs], rows[pairs], area), corners, outlines


def by_residue(contacts: Contacts, residue_index: Ints) -> Contacts:
    """The contacts summed over each pair of residues, largest first."""
    order = np.argsort(-contacts.area, kind="stable")
    units, atoms = contacts.units[order], contacts.atoms[order]
    keys = residue_index[atoms].astype(np.int64) @ (len(residue_index), 1)
    _, largest, group = np.unique(keys, return_index=True, return_inverse=True)
    area = np.bincount(group, contacts.area[order]).astype(np.float64)
    ranks = np.argsort(-area, kind="stable")
    return Contacts(units[largest[ranks]], atoms[largest[ranks]], area[ranks])
