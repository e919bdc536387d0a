"""Electrostatic and lipophilic potentials, and how well they match across an interface."""

import os
import shutil

import numpy as np
import pytest
from scipy.spatial.distance import pdist

import molpeel
from molpeel import Atoms, InputError
from molpeel.atoms.atom_types import atom_types
from molpeel.commands import COMMANDS
from molpeel.commands.common.outcome import Solid
from molpeel.fields.apbs import apbs_grid
from molpeel.fields.force_field import ChargedAtoms, charged_atoms
from molpeel.fields.grid import sample_grid
from molpeel.fields.lipophilicity import lipophilic_potential, log_p_shares
from molpeel.kernels import interfaces as kernel
from support import pymol_file, shared

needs_apbs = pytest.mark.skipif(
    not (shutil.which("apbs") or os.environ.get("CI")), reason="APBS is not installed"
)


def facing_rows(charges):
    """Two rows of spheres. The first has +1 and −1 at its ends, and the second these charges."""
    row = np.array([[0, y, 0] for y in (-3, -1.5, 0, 1.5, 3)], float)
    ends = [(1, -1), charges]
    return [
        Atoms(row + np.array([3.6 * side, 0, 0]), 1.8, charge=[a, 0, 0, 0, b], chain="AB"[side])
        for side, (a, b) in enumerate(ends)
    ]


@pytest.mark.parametrize("seed", range(6))
def test_the_searches_among_dots_agree_with_all_pairs(seed):
    random = np.random.default_rng(seed)
    size = random.choice([0.1, 8, 300], 3)
    dots, points = (size * random.random((count, 3)) for count in (seed * 150, 400))
    points += random.normal(0, 2, 3)
    distance = np.linalg.norm(points[:, None] - dots, axis=2)
    for limit in (1.5, np.inf):
        rows, gaps = kernel.nearest_dots(dots, points, limit)
        with_none = np.column_stack([np.full(len(points), limit), distance])
        assert rows.tolist() == (with_none.argmin(axis=1) - 1).tolist()
        assert gaps == pytest.approx(with_none.min(axis=1))
    shares = random.normal(size=len(dots))
    wanted = 100 * np.where(distance <= 5, np.exp(-distance), 0) @ shares
    assert lipophilic_potential(dots, shares, points) == pytest.approx(wanted)


@pytest.mark.parametrize("apbs", [False, pytest.param(True, marks=needs_apbs)])
def test_opposite_charges_match_and_like_ones_clash(apbs):
    matched = molpeel.interface(facing_rows((-1, 1)), apbs=apbs)
    assert matched.electrostatic_complementarity > 0.7
    assert all(np.median(side) > 0 for side in matched.local_electrostatic)
    assert ("APBS" in matched.electrostatics) == apbs
    if not apbs:
        clashing = molpeel.interface(facing_rows((1, -1))).electrostatic_complementarity
        assert clashing == pytest.approx(-matched.electrostatic_complementarity)
        assert np.isnan(molpeel.interface(facing_rows((0, 0))).electrostatic_complementarity)


def test_coulombs_law_is_named_and_not_passed_off_as_the_published_measure():
    outcome = COMMANDS["interface"](Atoms.join(facing_rows((-1, 1))), colour="electrostatic")
    assert outcome.totals["electrostatics"] == "Coulomb's law"
    assert "Coulomb" in outcome.colour_bar.title


@needs_apbs
@pytest.mark.parametrize("salt", [0, 0.15])
def test_apbs_gives_debye_and_huckels_potential_round_an_ion(salt):
    centre = np.array([[50.0, -20, 7]])
    ion = ChargedAtoms(centre, np.array([2.0]), np.ones(1), np.zeros(1, int), "")
    points = centre + 4.9 * np.vstack([np.eye(3), -np.eye(3)])
    grid = apbs_grid(ion, ion.charge, points, salt)
    bjerrum, screening, nearest = 560.47 / 80, np.sqrt(salt) / 3.071, 4.0  # Å, 1/Å, Å
    wanted = bjerrum / 4.9 * np.exp(-screening * (4.9 - nearest)) / (1 + screening * nearest)
    assert sample_grid(grid, points) == pytest.approx(wanted, rel=0.04)


@needs_apbs
def test_apbs_and_pdb2pqr_colour_a_peptide_by_its_charges():
    atoms = molpeel.read(pymol_file("data/demo/pept.pdb"))
    atoms = atoms[atoms.residue_number <= 4]  # Asp-Cys-Ala-Trp, with a free amino end
    outcome = COMMANDS["surface"](atoms, apbs=True)
    assert outcome.colour_bar.title == "APBS potential (kT/e)"
    (solid,) = outcome.shapes
    blueness = solid.colours[:, 2] - solid.colours[:, 0]
    on_acid = np.isin(atoms.name[solid.mesh.atom], ("OD1", "OD2"))
    assert blueness[on_acid].mean() < 0 < blueness[solid.mesh.atom == 0].mean()


def test_caps_and_stubs_add_no_charge_to_a_chain():
    peptide = molpeel.read(pymol_file("data/demo/pept.pdb"))
    number, name = peptide.residue_number, peptide.name
    # Cys-Ala-Trp, between what is left of its neighbours: an acetyl group and an amide's nitrogen.
    acetyl, amide = (number == 1) & np.isin(name, ("CA", "C", "O")), (number == 5) & (name == "N")
    residues = np.select([acetyl, amide], ["ACE", "NH2"], peptide.residue_name)
    chosen = acetyl | amide | np.isin(number, (2, 3, 4))
    for atoms in (peptide.replace(residue_name=residues)[chosen], peptide[chosen]):
        charged = charged_atoms(atom_types(atoms), np.arange(len(atoms)))
        by_residue = np.bincount(atoms.residue_index[charged.row], charged.charge)
        assert by_residue[1:4] == pytest.approx([0, 0, 0], abs=0.001)
        assert pdist(charged.xyz).min() > 0.9


def test_without_apbs_the_message_says_how_to_get_it(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("MOLPEEL_APBS", raising=False)
    with pytest.raises(InputError, match="conda-forge apbs"):
        molpeel.interface(facing_rows((-1, 1)), apbs=True)


def test_lipophilic_shares_cover_ligands_and_nucleotides():
    protease = molpeel.read(pymol_file("data/tut/1hpv.pdb"))
    drug = protease[protease.residue_name == "478"]
    shares = log_p_shares(atom_types(drug))
    assert 1.4 < shares.sum() < 3.0  # Amprenavir's log P is about 2.2.
    assert shares[drug.element == "C"].mean() > 0 > shares[drug.element != "C"].mean()
    atoms = molpeel.read(shared("complexes/3hax.pdb.gz"), chains=["E"], ligands=False)
    shares = log_p_shares(atom_types(atoms))
    assert shares[atoms.name == "OP1"].max() < 0 < shares[atoms.name == "C8"].min()


@pytest.mark.parametrize(
    ("command", "options"),
    [
        ("surface", {"density": 1}),
        ("map", {}),
        ("cavities", {"probe": 1.0, "draw": 2}),
        ("pockets", {"draw": 1}),
    ],
)
def test_commands_colour_by_lipophilicity(command, options):
    name = "data/demo/il2.pdb" if command in ("cavities", "pockets") else "data/demo/pept.pdb"
    outcome = COMMANDS[command](molpeel.read(pymol_file(name)), colour="lipophilicity", **options)
    assert outcome.colour_bar.title == "Lipophilic potential"
    solid = next(shape for shape in outcome.shapes if isinstance(shape, Solid))
    assert np.ptp(solid.colours, axis=0).max() > 0.1


def test_every_command_that_has_colours_offers_lipophilicity():
    options = [o for command in COMMANDS.values() for o in command.options if o.name == "colour"]
    assert all("lipophilicity" in option.choices for option in options)
