"""A crystal's contacts: the list of them all, and one of them among the user's own atoms."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np

from molpeel.arrays import Ints
from molpeel.atoms import Atoms
from molpeel.commands.common.outcome import (
    Dashes,
    Deferred,
    DeferredList,
    ExtraAtoms,
    Figure,
    Outcome,
    Shape,
    Solid,
    Table,
)
from molpeel.commands.interface.painting import unit_palette
from molpeel.errors import InputError, counted
from molpeel.interfaces.crystal import IDENTITY, CrystalContact

_COUNTED_BONDS = ("hydrogen_bonds", "salt_bridges", "disulfides", "clashes")


def chosen_number(contacts: Sequence[CrystalContact], neighbour: int | None) -> int:
    """Counted from 1. By default, that of the largest contact with a moved copy."""
    if not contacts:
        raise InputError("these units touch nothing in the crystal; choose more of its atoms")
    if neighbour is None:
        moved = (k for k, contact in enumerate(contacts, 1) if contact.operator != IDENTITY)
        return next(moved, 1)
    if not 1 <= neighbour <= len(contacts):
        raise InputError(f"neighbour is {neighbour}; give a contact from 1 to {len(contacts)}")
    return neighbour


def paint_of(contact: CrystalContact, atoms: Atoms, paint: Mapping[str, Any]) -> dict[str, Any]:
    """The colour options, with those that go by the user's atoms carried to the contact's."""
    carried = dict(paint)
    if carried["mark"] is not None:
        carried["mark"] = np.isin(contact.rows, atoms.rows(carried["mark"]))
    if carried["values"] is not None:
        carried["values"] = carried["values"][contact.rows]
    return carried


def opening_lines(atoms: Atoms, contacts: Sequence[CrystalContact], number: int) -> list[str]:
    chosen = contacts[number - 1]
    within = sum(contact.operator == IDENTITY for contact in contacts)
    lines = [
        f"Crystal {atoms.space_group}: {counted(len(contacts), 'distinct contact')}, "
        f"{within:,} within the asymmetric unit",
        f"Contact {number} follows, {chosen.a} with {chosen.b} at {chosen.operator}; "
        "set neighbour for another",
    ]
    if any("non-crystallographic" in words for words in atoms.left_out):
        lines.append("Warning: the file leaves out part of the asymmetric unit, and its contacts")
    return lines


def among_all(
    outcome: Outcome, atoms: Atoms, contacts: Sequence[CrystalContact], number: int
) -> Outcome:
    """The outcome of one contact, with the list of all, and with rows of the user's `atoms`."""
    contact = contacts[number - 1]
    own = np.append(_own_rows(contact), -1)
    is_own = own[:-1] >= 0

    def spread(values: Any) -> Any:
        everywhere = np.zeros(len(atoms), values.dtype)
        everywhere[own[:-1][is_own]] = values[is_own]
        return everywhere

    def with_neighbour(shapes: Sequence[Shape]) -> list[Shape]:
        return [*(_shape(shape, own) for shape in shapes), *_neighbour(contact)]

    crystal = {"crystal_contacts": len(contacts), "neighbour": number, "operator": contact.operator}
    facing = outcome.shapes_facing
    return replace(
        outcome,
        result=list(contacts),
        totals=Deferred(lambda: {**outcome.totals, **crystal}),
        shapes=DeferredList(lambda: with_neighbour(outcome.shapes)),
        shapes_facing=(lambda *view: with_neighbour(facing(*view))) if facing else None,
        tables=[_list(contacts, number), *(_table(table, own) for table in outcome.tables)],
        figures=[_figure(figure, own) for figure in outcome.figures],
        atom_values={name: spread(values) for name, values in outcome.atom_values.items()},
        selections={name: spread(mask) for name, mask in outcome.selections.items()},
    )


def _own_rows(contact: CrystalContact) -> Ints:
    """For each of the contact's atoms, the user's row; -1 for those of a moved copy."""
    is_copy = (contact.interface.atom_unit == 1) & (contact.operator != IDENTITY)
    return np.where(is_copy, -1, contact.rows)


def _kept(rows: Ints) -> Ints:
    return np.asarray(rows[rows >= 0])


def _list(contacts: Sequence[CrystalContact], number: int) -> Table:
    interfaces = [contact.interface for contact in contacts]
    columns: dict[str, Sequence[Any]] = {
        "neighbour": list(range(1, len(contacts) + 1)),
        "unit_a": [contact.a for contact in contacts],
        "unit_b": [contact.b for contact in contacts],
        "operator": [contact.operator for contact in contacts],
        "buried_area": [found.buried_area for found in interfaces],
        **{kind: [len(getattr(found, kind)) for found in interfaces] for kind in _COUNTED_BONDS},
        "inverse": [contact.inverse for contact in contacts],
    }
    atoms = [_kept(_own_rows(each)[each.interface.in_interface_residue]) for each in contacts]
    return Table("crystal", columns, atoms, option="neighbour", current=number - 1)


def _neighbour(contact: CrystalContact) -> list[Shape]:
    if contact.operator == IDENTITY:
        return []
    found = contact.interface
    copied = found.atoms[found.atom_unit == 1]
    chains = [chain[:-1] for chain in copied.chain.tolist()]  # Hosts read a star as a wildcard.
    colour = tuple(unit_palette(found).colours[1])
    return [ExtraAtoms("neighbour", copied.replace(chain=chains), colour)]


def _shape(shape: Shape, own: Ints) -> Shape:
    if isinstance(shape, Dashes):
        return replace(shape, atom=own[shape.atom])
    if not isinstance(shape, Solid):
        return shape
    mesh = copy(shape.mesh)
    mesh.atom = own[mesh.atom].astype(np.int32)
    return replace(shape, mesh=mesh)


def _table(table: Table, own: Ints) -> Table:
    return replace(table, atoms=DeferredList(lambda: [_kept(own[k]) for k in table.atoms or ()]))


def _figure(figure: Figure, own: Ints) -> Figure:
    assert figure.atoms_at and figure.places_of
    atoms_at, places_of = figure.atoms_at, figure.places_of

    def own_atoms_at(x: float, y: float) -> Ints:
        return _kept(own[atoms_at(x, y)])

    return replace(
        figure,
        atom_at=lambda x, y: next(iter(own_atoms_at(x, y).tolist()), None),
        atoms_at=own_atoms_at,
        places_of=lambda rows: places_of(np.flatnonzero(np.isin(own[:-1], rows))),
    )
