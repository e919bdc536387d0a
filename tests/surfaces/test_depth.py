"""Depth and Tien's ratio, against closed forms, dense dots and Biopython."""

import shlex

import numpy as np
import pytest
from scipy.spatial import KDTree

import molpeel
from hollow_shapes import RADIUS, motion, shell
from molpeel.commands import COMMANDS
from support import pymol_file, real_msms


@pytest.fixture(scope="module")
def protein():
    return molpeel.read(pymol_file("data/demo/il2.pdb"))


def test_exposed_atoms_lie_at_their_radii():
    atoms = molpeel.Atoms([[0, 0, 0], [3, 0, 0], [0.5, 0, 0], [0, 9, 0]], [2, 1.2, 0.3, 0])
    # The third lies under the saddle, whose probes run round x = 2.3 at 3.4 Å from the first.
    under_saddle = np.sqrt((2.3 - 0.5) ** 2 + 3.4**2 - 2.3**2) - 1.4
    assert molpeel.depth(atoms) == pytest.approx([2, 1.2, under_saddle, 0], abs=1e-6)
    assert molpeel.depth(atoms, probe=0)[[0, 1, 3]] == pytest.approx([2, 1.2, 0], abs=1e-6)


@pytest.mark.parametrize("probe", [0.5, 1.4, 4])
def test_a_point_between_two_atoms_lies_under_their_saddle(probe):
    atoms = molpeel.Atoms([[-1.5, 0, 0], [1.5, 0, 0], [0, 0, 0]], [1.8, 1.8, 0])
    expected = np.sqrt((1.8 + probe) ** 2 - 1.5**2) - probe
    assert molpeel.depth(atoms, probe)[2] == pytest.approx(expected, abs=1e-6)


def test_a_cavity_is_not_the_outside():
    atoms = molpeel.Atoms.join([shell(7), molpeel.Atoms([[0, 0, 0]], 1.5)])
    radii = np.linalg.norm(molpeel.dots(molpeel.surface(atoms), density=30).points, axis=1)
    dimple = radii[radii > 7 + RADIUS].min()  # between the spheres, on the shell's outer side
    assert molpeel.depth(atoms)[-1] == pytest.approx(dimple, abs=0.002)


def test_no_dot_of_the_surface_is_nearer(protein):
    depths = molpeel.depth(protein)
    dots = molpeel.dots(molpeel.surface(protein, cavities=False), density=60)
    excess = KDTree(dots.points).query(protein.xyz)[0] - depths
    assert excess.min() > -1e-6
    assert excess.max() < 0.02
    moved = protein.replace(xyz=motion(0)(protein.xyz))
    assert molpeel.depth(moved) == pytest.approx(depths, abs=1e-5)


@pytest.mark.filterwarnings("ignore")
def test_biopython_comes_closer_as_the_density_rises():
    from Bio.PDB import PDBParser
    from Bio.PDB.ResidueDepth import _get_atom_radius, get_surface, residue_depth

    model = PDBParser().get_structure("1hpv", pymol_file("data/tut/1hpv.pdb"))[0]
    for chain in ("B", " "):
        model.detach_child(chain)
    theirs = list(model.get_atoms())
    atoms = molpeel.Atoms(
        [atom.coord for atom in theirs],
        [_get_atom_radius(atom, rtype="united") for atom in theirs],
        residue_number=[atom.get_parent().id[1] for atom in theirs],
    )
    ours = COMMANDS["area"](atoms, probe=1.5).table("residues").columns["depth"]
    errors = []
    for density in (1, 4, 20):
        vertices = get_surface(model, MSMS=f"{shlex.quote(real_msms())} -density {density}")
        depths = [residue_depth(residue, vertices) for residue in model.get_residues()]
        errors.append(np.abs(ours - depths).mean())
    assert errors[0] > 2 * errors[1] > 4 * errors[2]
    assert errors[2] < 0.005


@pytest.mark.parametrize("cavities", [True, False])
def test_the_area_tables_end_with_the_new_columns(protein, cavities):
    outcome, depths = COMMANDS["area"](protein, cavities=cavities), molpeel.depth(protein)
    residues, atoms = (outcome.table(name).columns for name in ("residues", "atoms"))
    assert list(residues)[4:] == ["area", "sas_area", "exposure", "exposure_tien", "depth"]
    assert atoms["depth"] == pytest.approx(depths)
    assert residues["depth"][7] == pytest.approx(depths[protein.residue_index == 7].mean())


def test_tiens_ratio(protein):
    from Bio.Data.PDBData import residue_sasa_scales

    columns = COMMANDS["area"](protein).table("residues").columns
    maxima = [residue_sasa_scales["Wilke"][name] for name in columns["residue"]]
    assert len(set(columns["residue"])) == 20
    assert columns["exposure_tien"] == pytest.approx(columns["sas_area"] / maxima)


def test_what_is_undefined_is_left_empty():
    names = ["HIE", "SEP", "HEM"]
    atoms = molpeel.Atoms(9 * np.eye(3), 1.6, residue_name=names, residue_number=[1, 2, 3])

    def column(name, atoms=atoms, **options):
        return COMMANDS["area"](atoms, **options).table("residues").columns[name]

    assert column("exposure_tien") == pytest.approx([36 * np.pi / 224, np.nan, np.nan], nan_ok=True)
    assert np.isnan(column("exposure_tien", probe=2)).all()
    assert np.isnan(column("depth", atoms.replace(box=30 * np.eye(3)), periodic=True)).all()


def test_depth_colours_a_surface_a_map_and_cavities(protein):
    by_residue = COMMANDS["area"](protein).table("residues").columns["depth"]
    outcome = COMMANDS["surface"](protein, colour="depth", density=1, palette="gray", low=0, high=9)
    (solid,) = outcome.shapes
    wanted = by_residue[protein.residue_index[solid.mesh.atom]]
    assert 9 * solid.colours[:, 0] == pytest.approx(wanted, abs=0.05)
    peptide = molpeel.read(pymol_file("data/demo/pept.pdb"))
    assert molpeel.sphere_map(peptide).colouring("depth").values.min() > 1.5
    bar = COMMANDS["cavities"](protein, probe=1.0, colour="depth", draw=3).colour_bar
    assert bar.title == "Depth of the residue (Å)"
