"""Each library's atoms are those that `read` finds in the same file."""

import subprocess
import sys

import numpy as np
import pytest

import molpeel
from samples import atom_line
from simulations import simulation_file, write_protease
from support import pymol_file

pytestmark = pytest.mark.filterwarnings("ignore")  # the libraries' own, about the files


def mdanalysis(path):
    return pytest.importorskip("MDAnalysis").Universe(str(path))


def mdtraj(path):
    return pytest.importorskip("mdtraj").load(str(path))


def biotite(path):
    file = pytest.importorskip("biotite.structure.io.pdb").PDBFile.read(str(path))
    return file.get_structure(altloc="all", extra_fields=["b_factor", "occupancy"])


def biopython(path):
    return pytest.importorskip("Bio.PDB").PDBParser(QUIET=True).get_structure("x", str(path))


def gemmi(path):
    return pytest.importorskip("gemmi").read_structure(str(path))


def rdkit(path):
    return pytest.importorskip("rdkit.Chem").MolFromPDBFile(str(path), False, False, 1, False)


LIBRARIES = [mdanalysis, mdtraj, biotite, biopython, gemmi, rdkit]


def assert_same(found, expected):
    def rows(atoms):
        columns = (atoms.residue_labels[atoms.residue_index], atoms.element, atoms.radii)
        return sorted(zip(*atoms.xyz.round(3).T.tolist(), *columns, strict=True))

    assert rows(found) == rows(expected)


@pytest.mark.parametrize("library", LIBRARIES)
@pytest.mark.parametrize("options", [{}, {"water": True, "radii": "protor"}])
def test_a_crystal_is_as_in_its_file(library, options):
    path = pymol_file("data/demo/1tii.pdb")
    assert_same(molpeel.atoms_from(library(path), **options), molpeel.read(path, **options))


@pytest.mark.parametrize("library", LIBRARIES)
def test_a_crystals_cell_moves_no_chain(library, tmp_path):
    """The second chain would touch the first if it moved by one cell vector."""
    lines = ["CRYST1   40.000   40.000   40.000  90.00  90.00  90.00 P 1           1\n"]
    for k, (chain, x) in enumerate([("A", 0), ("B", 36)]):
        for j, name in enumerate(["N", "CA", "CB", "OG", "C", "O"]):
            fields = {"chain": chain, "element": name[0], "serial": 6 * k + j + 1}
            line = atom_line(name, "SER", 1, (x, 1.4 * j, 1), **fields)
            lines.append(line.replace("20.00", f"2{j}.{k}0"))
    (path := tmp_path / "crystal.pdb").write_text("".join(lines), encoding="ascii")
    for atoms in (molpeel.atoms_from(library(path)), molpeel.read(path)):
        assert atoms.xyz[:, 0] == pytest.approx([0] * 6 + [36] * 6)


def test_an_unexplained_box_is_periodic_only_when_told():
    atoms = molpeel.atoms_from(biotite(pymol_file("data/demo/1tii.pdb")), chains="E")
    with pytest.raises(molpeel.InputError, match="space_group='P 1'"):
        molpeel.sasa(atoms, periodic=True)
    assert molpeel.sasa(atoms.replace(space_group="P 1"), periodic=True).any()


@pytest.mark.parametrize("library", [mdanalysis, biotite, biopython, gemmi, rdkit])
def test_the_fuller_conformer_is_taken(library, tmp_path):
    lines = [
        atom_line("CB", "SER", 1, (0, 0, 1), element="C"),
        atom_line("OG", "SER", 1, (1, 1, 1), element="O", serial=2, conformer="A", occupancy=0.3),
        atom_line("OG", "SER", 1, (1, -1, 1), element="O", serial=3, conformer="B", occupancy=0.7),
    ]
    (path := tmp_path / "two.pdb").write_text("".join(lines), encoding="ascii")
    assert molpeel.atoms_from(library(path)).xyz[:, 1].tolist() == [0, -1]


@pytest.mark.parametrize("library", [mdtraj, biotite, gemmi])
def test_a_simulations_frame_is_made_whole(library, tmp_path):
    whole = write_protease(tmp_path, 3, [".pdb"])
    atoms = molpeel.atoms_from(library(tmp_path / "run.pdb"), model=3)
    assert np.ptp(atoms.xyz - whole[2].xyz, axis=0).max() < 2e-3
    assert "2 other models" in atoms.left_out


@pytest.mark.parametrize("library", [mdanalysis, mdtraj])
def test_a_gromacs_system_is_as_in_its_file(library):
    path = simulation_file("adk_oplsaa.gro")
    found, expected = molpeel.atoms_from(library(path)), molpeel.read(path)
    assert found.element.tolist() == expected.element.tolist()
    assert found.xyz == pytest.approx(expected.xyz, abs=1e-3)


def test_a_group_is_taken_in_its_current_frame():
    files = simulation_file("adk.psf"), simulation_file("adk_dims.dcd")
    universe = pytest.importorskip("MDAnalysis").Universe(*map(str, files))
    time = universe.trajectory[5].time
    atoms = molpeel.atoms_from(universe.residues[3:9], hydrogens=True)
    assert (atoms.xyz == universe.residues[3:9].atoms.positions).all()
    assert atoms.time == pytest.approx(time)


def test_parts_of_structures():
    path = pymol_file("data/demo/1tii.pdb")
    expected = molpeel.read(path, chains="E")
    chain = biopython(path)[0]["E"]
    for part in (chain, list(chain), list(chain.get_atoms()), gemmi(path)[0]["E"]):
        assert_same(molpeel.atoms_from(part), expected)


def test_a_molecule_from_smiles_needs_coordinates():
    chemistry = pytest.importorskip("rdkit.Chem.AllChem")
    molecule = chemistry.AddHs(chemistry.MolFromSmiles("ClCC(=O)N[Se]C"))
    with pytest.raises(molpeel.InputError, match="no coordinates"):
        molpeel.atoms_from(molecule)
    chemistry.Compute2DCoords(molecule)
    with pytest.raises(molpeel.InputError, match="2D"):
        molpeel.atoms_from(molecule)
    chemistry.EmbedMolecule(molecule, randomSeed=1)
    assert molpeel.atoms_from(molecule).radii.tolist() == [1.75, 1.7, 1.7, 1.52, 1.55, 1.9, 1.7]


@pytest.mark.parametrize("source", ["1ubq.pdb", None, [], np.zeros((2, 3))])
def test_other_things_are_refused(source):
    with pytest.raises(molpeel.InputError, match="does not fit here"):
        molpeel.atoms_from(source)


def test_no_library_is_imported():
    names = "MDAnalysis mdtraj biotite Bio gemmi rdkit".split()  # noqa: SIM905
    code = f"import sys, molpeel; molpeel.atoms_from; assert not sys.modules.keys() & {names}"
    subprocess.run([sys.executable, "-c", code], check=True)
