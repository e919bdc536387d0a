"""An interface in words."""

import math

from molpeel.commands.interface.measures import BOND_KINDS, Wanted, mean_plddt
from molpeel.interfaces.burial import REGIONS
from molpeel.interfaces.interface import Interface

_MOST_PAIR_LINES = 60


def summary_lines(found: Interface, wanted: Wanted) -> list[str]:
    """All but the conditions."""
    if not found.touches:
        return [f"The {len(found.names)} units do not touch: a probe passes between them."]
    trapped = f"{sum(cavity.volume for cavity in found.cavities):,.1f} Å³"
    lines = [
        f"Buried area {found.buried_area:,.1f} Å² (all sides, not halved): "
        f"{found.polar_area:,.1f} polar, {found.apolar_area:,.1f} apolar",
        f"Sheet {found.sheet_area:,.1f} Å²: {len(found.contacts):,} contacts between atoms, "
        f"{len(found.residue_contacts):,} between residues",
        f"Cavities between units: {len(found.cavities)}, {trapped}",
    ]
    if len(found.names) > 2:
        lines.append(f"Pairs that touch, each taken alone: {len(found.pairs)}")
    pairs = list(found.pairs.values())
    lines += [_pair_line(pair, wanted) for pair in pairs[:_MOST_PAIR_LINES]]
    if len(pairs) > _MOST_PAIR_LINES:
        lines.append(f"... and {len(pairs) - _MOST_PAIR_LINES:,} more, in the table of pairs")
    if wanted.sc:
        lines.append("Sc and the contact surface use their own radii and probe 1.7 Å")
    else:
        lines.append("Sc was not computed; set sc to on for it")
    if not wanted.chemistry_in_summary:
        return [*lines, "The tables bonds, unsatisfied, residues and pairs have the chemistry"]
    return lines + _chemistry_lines(found, wanted)


def _pair_line(pair: Interface, wanted: Wanted) -> str:
    (a, b), (of_a, of_b) = pair.names, pair.unit_buried_area
    line = f"{a} with {b}: buried {of_a:,.1f} + {of_b:,.1f} Å², sheet {pair.sheet_area:,.1f} Å²"
    if not wanted.sc:
        return line
    sc = "none (all rim)" if math.isnan(pair.complementarity) else f"{pair.complementarity:.3f}"
    on_a, on_b = pair.contact_surface
    return f"{line}, Sc {sc}, contact surface {on_a:,.1f} and {on_b:,.1f} Å²"


def _chemistry_lines(found: Interface, wanted: Wanted) -> list[str]:
    lines = []
    if wanted.plddt and (plddt := mean_plddt(found)) is not None:
        lines.append(f"Mean pLDDT of the interface residues: {plddt:.1f}")
    if (found.atoms.element == "").all():
        return [*lines, "The atoms have no elements, so there are no bonds to find"]
    counts = [f"{kind.replace('_', ' ')} {len(getattr(found, kind)):,}" for kind in BOND_KINDS]
    regions = [f"{region} {(found.residue_region == region).sum():,}" for region in REGIONS]
    lines += [
        ", ".join(counts).capitalize(),
        f"Polar atoms buried with no partner: {len(found.unsatisfied):,}",
        f"Interface residues: {', '.join(regions)}",
    ]
    if len(found.names) == 2 and not math.isnan(found.estimated_dg):
        lines.append(
            f"PRODIGY's estimate of ΔG: {found.estimated_dg:.1f} kcal/mol (an estimate: on natural "
            "complexes it errs by about 1.9 and correlates at 0.74 with measured values)"
        )
    if wanted.potentials:
        pairs = list(found.pairs.values())[:_MOST_PAIR_LINES]
        lines += [_potentials_line(pair) for pair in pairs]
        if found.apbs:
            sources = dict.fromkeys(pair.electrostatics for pair in pairs)
            lines.append(f"Electrostatics: {'; '.join(sources)}")
        else:
            lines.append("Coulomb's law is not the published measure; set apbs for that")
    return lines


def _potentials_line(pair: Interface) -> str:
    def text(value: float, lack: str) -> str:
        return f"none ({lack})" if math.isnan(value) else f"{value:.2f}"

    method = "APBS" if pair.apbs else "Coulomb's law"
    electrostatic = text(pair.electrostatic_complementarity, "a side has no charge")
    lipophilic = text(pair.lipophilic_complementarity, "a side has no potential")
    return (
        f"Complementarity of {' and '.join(pair.names)}: "
        f"electrostatic {electrostatic} by {method}, lipophilic {lipophilic}"
    )
