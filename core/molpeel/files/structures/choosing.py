"""From all that a source holds to the atoms that are measured, with their radii."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from molpeel.arrays import Bools, Ints
from molpeel.atoms import Atoms
from molpeel.atoms.identify import Clues, Identity, identify, with_distinct_chains
from molpeel.atoms.identify.beads import bead_refusal
from molpeel.atoms.properties import with_united_charges
from molpeel.atoms.radii import with_bondi_radii, with_protor_radii, with_table_radii
from molpeel.atoms.residues import WATER, in_polymer, is_marker
from molpeel.atoms.whole import made_whole, with_box_explained, with_joined_molecules
from molpeel.errors import InputError, counted
from molpeel.files.structures.assemblies import assembled
from molpeel.files.structures.conformers import best_conformers
from molpeel.files.structures.records import Records
from molpeel.files.text import PathLike, as_path

Radii = PathLike | Mapping[str, float] | None


@dataclass(frozen=True)
class Choices:
    """The options of `read`."""

    chains: str | Sequence[str] | None = None
    hydrogens: bool | None = None
    water: bool | None = None
    ligands: bool = True
    assembly: str | int | None = None
    radii: Radii = None
    whole: bool = True


def chosen_atoms(
    records: Records, source: object, model: int = 1, choices: Choices | None = None
) -> tuple[Atoms, Ints]:
    """One model's atoms, and their rows in the records. `source` names those in messages.

    For an assembly, the rows are those of the atoms that it was built from.
    """
    choices = choices or Choices()
    chooser = _Chooser(records, source, choices)
    atoms, rows = chooser.raw_model(model)
    clues = records.clues[rows] if records.model_count > 1 else records.clues
    stored = with_box_explained(atoms)
    identity = chooser.identity(with_joined_molecules(stored), clues)
    atoms, kept = chooser.wanted(identity, clues)
    unstated = int((records.atoms.element[rows[kept]] == "").sum())
    atoms = chooser.with_radii(atoms, identity.bead[kept], identity.site[kept], unstated)
    rows = rows[kept]
    if stored.box is not None and not stored.space_group:
        atoms = atoms.replace(xyz=stored.xyz[kept])
        atoms = made_whole(atoms) if choices.whole else atoms
    if choices.assembly is None or choices.assembly is False:
        return atoms, rows
    return chooser.assembly(atoms, rows, np.unique(identity.atoms.chain).tolist()), rows


class _Chooser:
    def __init__(self, records: Records, source: object, choices: Choices) -> None:
        self.records, self.source, self.choices = records, source, choices
        usual = "file" if records.has_radii else "bondi"
        radii = choices.radii
        self.radii = "table" if isinstance(radii, Mapping) else str(radii or usual).lower()

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.source}: {cause}")

    def raw_model(self, model: int) -> tuple[Atoms, Ints]:
        records, count = self.records, self.records.model_count
        if model not in range(1, count + 1):
            every = ", or use read_models for all" if str(model) == "all" else ""
            raise self.error(f"it has no model {model!r}; choose from 1 to {count}{every}")
        atoms, rows = records.atoms, np.flatnonzero(records.model == model - 1)
        if count > 1:
            atoms = atoms[rows].replace(
                left_out=(*atoms.left_out, counted(count - 1, "other model"))
            )
        if records.boxes:
            atoms = atoms.replace(box=records.boxes[int(model) - 1])
        if records.times:
            atoms = atoms.replace(time=records.times[int(model) - 1])
        return atoms, rows

    def identity(self, atoms: Atoms, clues: Clues) -> Identity:
        if self.records.has_radii and (atoms.residue_name == "").all():  # mere spheres
            nothing = np.zeros(len(atoms), bool)
            return Identity(atoms, nothing, nothing, nothing)
        found = identify(atoms, clues)
        chained = with_distinct_chains(found.atoms, clues, found.water)
        return Identity(chained, found.water, found.site, found.bead)

    def wanted(self, identity: Identity, clues: Clues) -> tuple[Atoms, Ints]:
        """The atoms that the choices keep, and their rows in the model."""
        atoms, choices, has_radii = identity.atoms, self.choices, self.records.has_radii
        kept, left_out = np.ones(len(atoms), bool), list(atoms.left_out)

        def drop(unwanted: Bools, what: str) -> None:
            if count := int((unwanted & kept).sum()):
                left_out.append(counted(count, what))
                kept[unwanted] = False

        def drop_among_kept(unwanted: Bools, what: str) -> None:
            spread = np.zeros(len(kept), bool)
            spread[kept] = unwanted
            drop(spread, what)

        if not has_radii and not (marker := is_marker(atoms)).all():
            drop(marker, "dummy atom")
        if choices.chains is not None:
            drop(~self._in_chains(atoms, choices.chains), "other-chain atom")
        if not (has_radii if choices.water is None else choices.water):
            # A file of nothing but H₂O, under no name for water, is about that molecule.
            unnamed = identity.water.all() and WATER.isdisjoint(atoms.residue_name[:1].tolist())
            if not (unnamed and choices.water is None and not identity.bead.any()):
                drop(identity.water, "water atom")
        before = kept.copy()
        if self.radii != "file" and not identity.site.all():
            drop(identity.site, "virtual site")
        if not (
            has_radii and self.radii != "protor" if choices.hydrogens is None else choices.hydrogens
        ):
            drop(atoms.element == "H", "hydrogen")
        if np.isfinite(atoms.charge[before & ~kept]).any():
            charge = atoms.charge.copy()
            charge[before] = with_united_charges(atoms[before], ~kept[before]).charge
            atoms = atoms.replace(charge=charge)
        if (clues.conformer != "").any():
            best = best_conformers(atoms[kept], clues.conformer[kept], clues.occupancy[kept])
            drop_among_kept(~best, "alternate position")
        if not choices.ligands and kept.any():
            ligand = ~in_polymer(atoms[kept], clues.hetero[kept]) & ~identity.water[kept]
            drop_among_kept(ligand, "ligand atom")
        if not kept.any():
            raise self.error(f"no atom is left without its {', '.join(left_out)}; keep some")
        rows = np.flatnonzero(kept)
        return (atoms if kept.all() else atoms[rows]).replace(left_out=left_out), rows

    def with_radii(self, atoms: Atoms, bead: Bools, site: Bools, unstated: int) -> Atoms:
        """`unstated` atoms came with no element."""
        radii = self.choices.radii
        if isinstance(radii, Mapping):
            return with_table_radii(atoms, radii, "your own")
        if self.radii == "file":
            return self._with_own_radii(atoms, site)
        if self.radii not in ("bondi", "protor"):
            if not radii or not as_path(radii).exists():
                raise InputError(
                    f"radii is {str(radii)!r}; give bondi, protor, file or a table's path"
                )
            if not (self.records.has_radii and (atoms.name == "").all()):
                from molpeel.files.tables.radii import read_radii_table

                return with_table_radii(atoms, read_radii_table(radii), as_path(radii).name)
        if bead.any():
            remedy = "give a table of radii, with lines such as '* BB 2.35'"
            raise self.error(bead_refusal(atoms, bead, remedy))
        if self.records.has_radii and (atoms.element == "").all():
            raise self.error("it gives no elements, so only its own radii fit; leave radii unset")
        if unstated:
            note = f"the element of {counted(unstated, 'atom')} was told from names and bonds"
            atoms = atoms.replace(notes=(*atoms.notes, note))
        return with_bondi_radii(atoms) if self.radii == "bondi" else with_protor_radii(atoms)

    def assembly(self, atoms: Atoms, rows: Ints, chains: list[str]) -> Atoms:
        assemblies, name = self.records.assemblies(), self.choices.assembly
        copies = assemblies.get(next(iter(assemblies), "") if name is True else str(name))
        if not copies:
            remedy = f"choose from {', '.join(assemblies)}" if assemblies else "it defines none"
            raise self.error(f"it has no assembly {'1' if name is True else name}; {remedy}")
        try:
            return assembled(atoms, self.records.part[rows], copies, chains)
        except InputError as error:
            raise self.error(f"assembly {name} {error}") from None

    def _with_own_radii(self, atoms: Atoms, site: Bools) -> Atoms:
        if not self.records.has_radii:
            raise self.error("it gives no radii; choose bondi, protor or a table")
        if not atoms.radii.any() and (atoms.element != "").any():
            raise self.error("every radius in it is 0; choose the radii bondi or protor")
        if not site.all() and (count := int((atoms.radii[site] > 0).sum())):
            note = f"radius 0 was given to {counted(count, 'virtual site')}"
            atoms = atoms.replace(radii=np.where(site, 0, atoms.radii), notes=(*atoms.notes, note))
        return atoms.replace(radii_source="the file's")

    def _in_chains(self, atoms: Atoms, chains: str | Sequence[str]) -> Bools:
        wanted = re.findall(r"[^,+\s]+", chains) if isinstance(chains, str) else list(chains)
        present = list(dict.fromkeys(atoms.chain.tolist()))
        for chain in wanted:
            if chain not in present:
                offered = ", ".join(map(repr, present[:30]))
                raise self.error(f"it has no chain {chain!r}; choose from {offered}")
        return np.isin(atoms.chain, wanted)
