"""Finding, measuring and ranking pockets."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from molpeel.arrays import Bools, Floats, Ints
from molpeel.atoms import Atoms
from molpeel.atoms.residues import is_water
from molpeel.errors import InputError
from molpeel.fields.polarity import is_apolar
from molpeel.surfaces.cavity import Cavity
from molpeel.surfaces.exact import check_atoms
from molpeel.voids.balls import fading_sums, nearest
from molpeel.voids.hollows import Hollows
from molpeel.voids.places import Place, guests_among, is_ligand, mask_of, place_of, without
from molpeel.voids.pocket import Pocket
from molpeel.voids.score import ligand_chance
from molpeel.voids.sealing import sealed
from molpeel.voids.sites import site_around, site_lined_by

SMALLEST = 25.0  # Å³, about two waters

_CENTRE_REACH = 8.0  # Å, about the half length of a ligand
_LEAST_HELD = 0.25  # of a ligand's atoms, for a pocket to be said to hold it
_MOST_ABOVE_LID = 0.2  # of a ligand's atoms, before a note says so


def pockets(atoms: Atoms, site: Any = None, *, keep: Any = None) -> list[Pocket]:
    """The places where a ligand could bind, best first.

    A pocket is space that a water probe of 1.4 Å fills and a ball of 8 Å, its lid, cannot enter.
    Ligands, ions and water are left out of the search, and the score never sees them.

    Parameters
    ----------
    atoms : Atoms
        The molecule.
    site : mask, str, Atoms, (3,) or (k, 3) array, optional
        A ligand, some residues, or points in Å. Only that site is measured, as one pocket.
        A whole chain counts as a ligand, so a bound peptide can be given.
    keep : mask or str, optional
        Ligands that count as part of the molecule, such as "resn HEM".

    Returns
    -------
    list of Pocket
        Those of 25 Å³ or more, by falling score. With `site`, the list holds that one.

    Raises
    ------
    InputError
        If `site` lies in no pocket.

    References
    ----------
    Kawabata and Go, Proteins 68, 516 (2007), for pockets between a small and a large probe.
    """
    check_atoms(atoms)
    left_out = left_out_of_search(atoms, site, keep)
    hollows = Hollows(without(atoms, left_out))
    if site is None:
        found = _measured(atoms, left_out, hollows, hollows.divided())
        # Rounding keeps noise from ordering the copies of a symmetric molecule.
        return sorted(found, key=lambda each: (-float(f"{each.score:.4g}"), each.atoms.tolist()))
    return [_site(atoms, left_out, hollows, place_of("site", atoms, site))]


def _site(atoms: Atoms, left_out: Bools, hollows: Hollows, place: Place) -> Pocket:
    guests = place.chosen & left_out
    points, notes = atoms.xyz[guests] if guests.any() else place.points, []
    if not guests.any() and (place.chosen & ~is_ligand(atoms)).any():
        nodes = site_lined_by(hollows, place.chosen)
    else:
        nodes = site_around(hollows, points)
        above = np.mean(nearest(points, hollows.network.lid[0])[0] < 0)
        if above > _MOST_ABOVE_LID:
            notes.append(f"{above:.0%} of what marks the site lies above the lid, outside it.")
    if (found := pocket_of(atoms, left_out, hollows, np.where(nodes, 0, -1))) is None:
        raise InputError(
            "the site has no pocket: it is flat, or too tight for a water; "
            "leave out site to list the pockets that there are"
        )
    if (pieces := len(found._cavities)) > 1:
        notes.append(f"The site is in {pieces} pieces, and its volume and areas are their sums.")
    return replace(found, notes=tuple(notes))


def pocket_of(atoms: Atoms, left_out: Bools, hollows: Hollows, regions: Ints) -> Pocket | None:
    """Region 0 of the hollows as a pocket, however small; None if no water fits."""
    found = _measured(atoms, left_out, hollows, regions, however_small=True)
    return found[0] if found else None


def left_out_of_search(atoms: Atoms, site: Any, keep: Any) -> Bools:
    """(n,) the ligands, and a chain that is given as the site, but not those to keep."""
    ligands = is_ligand(atoms)
    if site is not None:
        ligands = ligands | guests_among(atoms, place_of("site", atoms, site).chosen)
    return np.asarray(ligands & ~mask_of(atoms, keep))


def _measured(
    atoms: Atoms, left_out: Bools, hollows: Hollows, regions: Ints, however_small: bool = False
) -> list[Pocket]:
    """A pocket for each region, without the crumbs that its covers cut off."""
    if not (regions >= 0).any():
        return []
    worth = hollows.volumes * ligand_chance(hollows)
    under_lid, _ = nearest(atoms.xyz, hollows.network.lid[0])
    apolar = np.where(atoms.element == "", np.nan, is_apolar(atoms.element, atoms.xyz))
    ligands = _ligands_held(atoms, left_out, hollows, regions)
    order = np.argsort(regions, kind="stable")
    ordered = regions[order]
    found = []
    for region, closed in sealed(hollows, regions).items():
        cavities = [each for each in closed.cavities if each.volume >= SMALLEST]
        if however_small and not cavities:
            cavities = closed.cavities[:1]
        if not cavities:
            continue
        rows, areas = _lining(cavities)
        in_wall = rows < len(atoms)
        wall, wall_areas = rows[in_wall], areas[in_wall]
        if not wall_areas.any():
            continue
        nodes = order[slice(*np.searchsorted(ordered, (region, region + 1)))]
        mouths = closed.mouths(rows[~in_wall], areas[~in_wall])
        depths = nearest(atoms.xyz[wall], mouths[0])[0] if mouths else under_lid[wall]
        pocket = Pocket(
            centre=_centre(hollows.nodes[nodes], worth[nodes]),
            volume=sum(cavity.volume for cavity in cavities),
            area=float(wall_areas.sum()),
            depth=float(max((depths - atoms.radii[wall]).max(), 0)),
            mouths=len(mouths),
            score=float(worth[nodes].sum()),
            mouth_area=float(areas[~in_wall].sum()),
            apolar=float(np.average(apolar[wall], weights=wall_areas)),
            atoms=wall,
            atom_area=wall_areas,
            ligand_atoms=np.array(sorted(ligands[region]), np.intp),
            _molecule=atoms,
            _regions=regions,
            _region=region,
            _cavities=cavities,
        )
        found.append(pocket)
    return found


def _lining(cavities: list[Cavity]) -> tuple[Ints, Floats]:
    rows, index = np.unique(np.concatenate([each.atoms for each in cavities]), return_inverse=True)
    areas = np.bincount(index, np.concatenate([each.atom_area for each in cavities]))
    return rows, np.asarray(areas, np.float64)


def _centre(nodes: Floats, worth: Floats) -> Floats:
    """The mean of the nodes, drawn to where the worth gathers, and kept in the free space."""
    centres, worth = nodes[:, :3], worth + 1e-30
    weights = worth * fading_sums(centres, centres, worth, _CENTRE_REACH) ** 2
    centre = np.average(centres, axis=0, weights=weights)
    distances = np.linalg.norm(centres - centre, axis=1)
    closest = (distances - nodes[:, 3]).argmin()
    if distances[closest] > nodes[closest, 3]:
        share = nodes[closest, 3] / distances[closest]
        centre = centres[closest] + share * (centre - centres[closest])
    return np.asarray(centre)


def _ligands_held(
    atoms: Atoms, left_out: Bools, hollows: Hollows, regions: Ints
) -> dict[int, list[int]]:
    """By region, the rows of the ligands that it holds."""
    rows = np.flatnonzero(left_out & ~is_water(atoms))
    gaps, nodes = nearest(atoms.xyz[rows], hollows.nodes[regions >= 0])
    inside = np.where(gaps < 0, regions[regions >= 0][nodes], -1)
    members = defaultdict(list)
    for index, residue in enumerate(atoms.residue_index[rows].tolist()):
        members[residue].append(index)
    held: dict[int, list[int]] = defaultdict(list)
    for own in members.values():
        places, counts = np.unique(inside[own], return_counts=True)
        for region in places[counts >= _LEAST_HELD * len(own)].tolist():
            held[region] += rows[own].tolist()
    return held
