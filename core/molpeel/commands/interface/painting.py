"""The values and the colours on an interface's meshes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from molpeel.arrays import Floats
from molpeel.colours.palette import Palette, categories
from molpeel.commands.common.colouring import Colouring, colouring, scaled_colouring
from molpeel.commands.interface.pieces import LEAST_BOOK_REACH, Piece
from molpeel.interfaces.burial import REGIONS
from molpeel.interfaces.interface import Interface

COLOURS = ("unit", "gap", "fit", "electrostatic", "lipophilic", "region")
REGION_KEY = "Colours: core red, rim blue, support yellow"

_TIGHT_TO_LOOSE = "b2182b ef8a62 fde8c8 92c5de 2166ac"
_POOR_TO_GOOD = "f7f7f2 f6e8a6 9fd6a3 3aa3b8 23479c"
_CLASH_TO_MATCH = "8e2a8b d39ad0 fbfbf7 8fd08a 14803c"
_REGION_COLOURS = "d9453f 3f7fd9 f2cf4a"
_FIELDS = ("coulomb", "apbs", "lipophilicity")


def unit_palette(found: Interface) -> Palette:
    return categories("Unit", found.names)


def painted(
    found: Interface, view: str, pieces: Sequence[Piece], paint: Mapping[str, Any]
) -> Colouring:
    """The values of all the pieces, one after another, on one scale."""
    scheme = paint["colour"]
    if scheme == "unit":
        return _by_pair(found) if view == "sheet" else _by_unit(found, pieces)
    if scheme in COLOURS:
        values = np.concatenate([_own_values(scheme, piece) for piece in pieces])
        return replace(own_scale(found, view, paint), values=values)
    points = np.concatenate([piece.points for piece in pieces])
    normals = np.concatenate([piece.normals for piece in pieces])
    atom = np.concatenate([piece.atom for piece in pieces])
    if scheme not in _FIELDS:
        return colouring(found.atoms, points, normals, atom, found.probe, **paint)
    # A side is buried in its partner, so it shows the field of its own unit alone.
    values, unit = np.empty(len(atom)), found.atom_unit[atom]
    sides = []
    for each in np.unique(unit):
        own, rows = unit == each, np.flatnonzero(found.atom_unit == each)
        places = points[own], normals[own], np.searchsorted(rows, atom[own])
        sides.append(colouring(found.atoms[rows], *places, found.probe, **paint))
        values[own] = sides[-1].values
    # On the wide scale of a nucleic acid, its protein would look uncharged.
    narrowest = min(reversed(sides), key=lambda side: side.palette.stops[-1])
    return replace(narrowest, values=values)


def own_scale(found: Interface, view: str, paint: Mapping[str, Any]) -> Colouring:
    """The palette of one of COLOURS, which needs no mesh. It has no values yet."""
    none, scale = np.empty(0), {key: paint[key] for key in ("low", "high", "palette")}
    match paint["colour"]:
        case "gap":
            # The sheet ends where a probe just fits between the units.
            widest = 2 * found.probe if view in ("sheet", "cavities") else found.reach
            widest = max(widest, LEAST_BOOK_REACH) if view == "book" else widest
            return scaled_colouring("Gap (Å)", none, _TIGHT_TO_LOOSE, (0, widest or 1), **scale)
        case "fit":
            return scaled_colouring("Local fit (Sc)", none, _POOR_TO_GOOD, (0, 1), **scale)
        case "electrostatic":
            title = f"Electrostatic match ({'APBS' if found.apbs else 'Coulomb'})"
            return scaled_colouring(title, none, _CLASH_TO_MATCH, (-1, 1), **scale)
        case "lipophilic":
            return scaled_colouring("Lipophilic match", none, _CLASH_TO_MATCH, (-1, 1), **scale)
        case "region":
            return Colouring(none, categories("Region", REGIONS, _REGION_COLOURS))
    return Colouring(none, unit_palette(found))


def _own_values(scheme: str, piece: Piece) -> Floats:
    found = piece.interface
    if scheme == "region":
        names = found.residue_region[found.residues.of_atom[piece.atom]]
        return np.select([names == name for name in REGIONS], [0.0, 1.0, 2.0], np.nan)
    measure = {
        "gap": found.gap_at,
        "fit": found.fit_at,
        "electrostatic": found.electrostatic_at,
        "lipophilic": found.lipophilic_at,
    }
    return measure[scheme](piece.points, piece.atom)


def _by_unit(found: Interface, pieces: Sequence[Piece]) -> Colouring:
    """A footprint has the colour of the partner that left it."""
    units = [
        np.full(len(piece.atom), found.names.index(piece.partner))
        if piece.partner
        else found.atom_unit[piece.atom]
        for piece in pieces
    ]
    return Colouring(np.concatenate(units).astype(float), unit_palette(found))


def _by_pair(found: Interface) -> Colouring:
    """For the sheet alone, on both its sides: a colour for each two units that it parts."""
    pairs, pair = np.unique(found.contacts.units, axis=0, return_inverse=True)
    names = [f"{found.names[a]} with {found.names[b]}" for a, b in pairs]
    values = np.tile(pair.ravel()[found.sheet.vertex_contact], 2)
    return Colouring(values.astype(float), categories("Units", names))
