"""Finding the tunnels from a start, or the pore through it."""

from __future__ import annotations

from dataclasses import replace
from itertools import islice
from math import floor
from typing import Any

from molpeel.atoms import Atoms
from molpeel.errors import InputError, positive
from molpeel.surfaces.exact import check_atoms
from molpeel.voids.balls import nearest
from molpeel.voids.network import LID_RADIUS, Network
from molpeel.voids.pores import axis_of, pore
from molpeel.voids.routes import Routes
from molpeel.voids.starts import Start, start_of, written
from molpeel.voids.tunnel import Tunnel
from molpeel.voids.widest import Widest, widest_way

MOST_TUNNELS = 20

_LEAST_SHELL = 3.0  # Å; a tunnel ends where a ball this large can come from outside
_SHELL_OVER_WIDEST = 1.0  # Å by which that ball is larger than any that reaches the start


def tunnels(
    atoms: Atoms, start: Any, probe: float = 0.9, *, axis: Any = None, keep: Any = None
) -> list[Tunnel]:
    """The distinct ways from `start` to the outside, widest first.

    The first is the widest that there is, and its bottleneck is exact to 0.001 Å. With `axis`,
    the list holds one pore through `start` instead.

    Parameters
    ----------
    atoms : Atoms
        The molecule. Its ligands are walls too, but for one that is the start or lies in the
        pocket that is.
    start : (3,) array, mask, str, Atoms or Pocket
        A point in Å, the middle of a selection, or a pocket. If it has no room for the probe it
        moves to the nearest free place, and each tunnel's `notes` say so.
    probe : float
        The least bottleneck of a tunnel, in Å. A pore is measured however narrow it is.
    axis : (3,) array or str, optional
        A pore's direction, or "x", "y" or "z". "auto" takes the clearest principal axis.
    keep : mask or str, optional
        Ligands that stay as walls even so, such as "resn HEM".

    Returns
    -------
    list of Tunnel
        At most 20: the widest, and the shortest and widest of the rest.

    Raises
    ------
    InputError
        If the start is outside or has no way out. The message gives the largest probe that passes.

    References
    ----------
    Chovancová and others, PLoS Comput. Biol. 8, e1002708 (2012), for the cost of a way.
    Smart, Goodfellow and Wallace, Biophys. J. 65, 2455 (1993), for a pore's profile.
    """
    check_atoms(atoms)
    probe = positive("probe", probe)
    origin = start_of(atoms, start, keep)
    network = Network.of(origin.atoms, probe, least=0.0)
    if axis is not None:
        return [_pore(origin, network, axis)]
    origin = origin.settled(network, probe)
    widest = widest_way(network, origin.point)
    _check_way_out(origin, widest, probe)
    shell = max(_LEAST_SHELL, widest.width + _SHELL_OVER_WIDEST)
    found = [Routes(widest.network, origin.point, widest.bottleneck, shell).cheapest()]
    # A network's lines are best centred for its own probe, so each gives the ways nearest to it.
    searches = [(widest.network, (widest.bottleneck + probe) / 2), (network, probe)]
    for own, least in searches if widest.bottleneck > probe + 0.1 else searches[1:]:
        others = Routes(own, origin.point, least, shell).distinct_from(found)
        wide_enough = (each for each in others if each.bottleneck > probe - 0.001)
        found += list(islice(wide_enough, MOST_TUNNELS - len(found)))
    found[1:] = sorted(found[1:], key=lambda each: -each.bottleneck)
    notes = origin.notes
    if widest.bottleneck < widest.width - 0.01:
        notes += (f"The start is the narrowest place; past it, {widest.width:.2f} Å can pass.",)
    return [replace(tunnel, notes=notes) for tunnel in found]


def _pore(origin: Start, network: Network, axis: Any) -> Tunnel:
    origin = origin.settled(network, min(network.probe, 0.5))
    found = pore(origin.atoms, origin.point, axis_of(origin.atoms, origin.point, axis))
    return replace(found, notes=origin.notes)


def _check_way_out(origin: Start, widest: Widest, probe: float) -> None:
    # Rounded down, so that the probe that the message names does pass.
    largest = f"{floor(widest.bottleneck * 1000) / 1000:.3f} Å"
    where = f"the start {written(origin.point)}"
    notes = "".join(f" {note}" for note in origin.notes)
    in_lid = nearest(origin.point[None], widest.network.lid[0])[0][0] < 0
    if widest.width >= LID_RADIUS or (in_lid and widest.bottleneck >= probe):
        raise InputError(
            f"{where} is outside the molecule, where the largest probe that passes is {largest}; "
            f"start inside it, or give axis for a wide pore.{notes}"
        )
    if widest.bottleneck < 0.001:
        raise InputError(f"{where} has no way out for a probe of any size; start elsewhere.{notes}")
    if widest.bottleneck < probe:
        raise InputError(
            f"{where} has no way out for a probe of {probe:g} Å; "
            f"the largest probe that passes is {largest}, so give that or less.{notes}"
        )
