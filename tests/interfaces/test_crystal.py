"""Crystal contacts, against PISA's list, a simple lattice and PyMOL's neighbours."""

import csv

import numpy as np
import pytest

import molpeel
from molpeel import Atoms, InputError
from molpeel.commands import COMMANDS
from molpeel.commands.common.outcome import ExtraAtoms
from support import pymol_file, shared

PROTEASE = pymol_file("data/tut/1hpv.pdb")


def test_pisas_contacts():
    rows = csv.DictReader(shared("complexes/3hax-interfaces.csv").read_text().splitlines())
    contacts = molpeel.crystal_contacts(molpeel.read(shared("complexes/3hax.pdb.gz")))
    for row in rows:
        key = row["a"], row["b"], row["operator_on_b"]
        (same,) = [c for c in contacts if key in ((c.a, c.b, c.operator), (c.b, c.a, c.inverse))]
        if {row["a"], row["b"]} <= set("ACD"):  # the proteins
            wanted = float(row["half_buried_area"])
            assert same.interface.buried_area / 2 == pytest.approx(wanted, rel=0.03)


def test_a_cubic_lattice_has_three_contacts_of_two_caps_each():
    atom = Atoms([[1, 1, 1]], 1.6, chain="A", box=5 * np.eye(3), space_group="P 1")
    contacts = molpeel.crystal_contacts(atom, {"A": [0]})
    assert sorted(c.operator.replace("-", "+") for c in contacts) == [
        "X+1,Y,Z",
        "X,Y+1,Z",
        "X,Y,Z+1",
    ]
    caps = 2 * 2 * np.pi * 3.0 * (3.0 - 2.5)
    assert [c.interface.buried_area for c in contacts] == pytest.approx([caps] * 3)


def test_each_of_pymols_neighbours_is_listed_once():
    import pymol2

    atoms = molpeel.read(PROTEASE, ligands=False)
    contacts = molpeel.crystal_contacts(atoms, {"dimer": np.ones(len(atoms), bool)})
    # A neighbour and its inverse make the same contact, unless they are one by a twofold axis.
    ours = [c.interface.buried_area for c in contacts for _ in {c.operator, c.inverse}]
    with pymol2.PyMOL() as pymol:
        pymol.cmd.load(str(PROTEASE), "own")
        pymol.cmd.remove("not polymer")
        pymol.cmd.symexp("mate", "own", "own", 7)
        own = Atoms(pymol.cmd.get_coords("own"), 1.0)
        order = [np.abs(atoms.xyz - xyz).sum(axis=1).argmin() for xyz in own.xyz]
        places = [pymol.cmd.get_coords(name) for name in pymol.cmd.get_object_list("mate*")]
    theirs = [molpeel.interface([atoms, Atoms(p, atoms.radii[order])]).buried_area for p in places]
    assert sorted(ours) == pytest.approx(sorted(filter(None, theirs)), abs=0.1)


def test_the_command_lists_all_and_shows_the_chosen_neighbour():
    atoms, run, cache = molpeel.read(PROTEASE), COMMANDS["interface"], {}
    listed = run(atoms, cache, crystal=True, sc="off").table().columns
    number = listed["neighbour"][np.flatnonzero(np.array(listed["operator"]) != "X,Y,Z")[1]]
    outcome = run(atoms, cache, neighbour=number, sc="off", show="bonds")
    assert outcome.totals["buried_area"] == pytest.approx(listed["buried_area"][number - 1])
    (copy,) = [shape for shape in outcome.shapes if shape.name == "neighbour"]
    assert isinstance(copy, ExtraAtoms)
    own = atoms[atoms.chain == listed["unit_a"][number - 1]]
    touching = molpeel.interface([own, copy.atoms])
    assert touching.buried_area == pytest.approx(outcome.totals["buried_area"], rel=0.02)
    assert len(outcome.atom_values["buried_area"]) == len(atoms)
    with pytest.raises(InputError, match="give a contact from 1"):
        run(atoms, cache, neighbour=999)


def test_files_without_a_real_cell_and_moved_atoms_are_refused(tmp_path):
    lines = PROTEASE.read_text().splitlines(keepends=True)
    placeholder = "CRYST1    1.000    1.000    1.000  90.00  90.00  90.00 P 1           1\n"
    for cell in ("", placeholder):
        (tmp_path / "model.pdb").write_text(cell + "".join(k for k in lines if k[:4] == "ATOM"))
        with pytest.raises(InputError, match="no crystal cell"):
            molpeel.crystal_contacts(molpeel.read(tmp_path / "model.pdb"))
    atoms = molpeel.read(PROTEASE)
    with pytest.raises(InputError, match="were moved"):
        molpeel.crystal_contacts(atoms.replace(xyz=atoms.xyz - atoms.xyz.mean(axis=0)))
