"""GRO, PDBQT, BinaryCIF, packed files, cells and assemblies."""

import bz2
import lzma

import msgpack
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import molpeel
from awkward import dimer, gro_text, pdb_text
from samples import PDB, SAMPLES, XYZ, atom_line


@pytest.mark.parametrize(("suffix", "packer"), [("bz2", bz2), ("xz", lzma)])
def test_packed_files(saved, suffix, packer):
    data = packer.compress(PDB.encode())
    assert_array_equal(molpeel.read(saved(f"a.pdb.{suffix}", data)).xyz, XYZ)
    with pytest.raises(molpeel.InputError, match="cut short"):
        molpeel.read(saved(f"a.pdb.{suffix}", data[:-30]))


@pytest.mark.parametrize("decimals", [3, 4, 6])
def test_gro_frames(saved, decimals):
    text = gro_text(dimer(), decimals=decimals) + gro_text(dimer(), "5 6 7 0 0 1 0 2 3", decimals)
    first, second = molpeel.read_models(saved("a.gro", text))
    assert_allclose(first.xyz, dimer().xyz, atol=0.00501)
    assert_array_equal(first.element, dimer().element)
    assert_array_equal(first.chain == "1", dimer().chain == "A")
    assert (first.time, first.box.tolist()) == (20, np.diag([50, 60, 70]).tolist())
    assert second.box.tolist() == [[50, 0, 0], [10, 60, 0], [20, 30, 70]]
    with pytest.raises(molpeel.InputError, match="get the whole file"):
        molpeel.read(saved("a.gro", text[:-200]))


@pytest.mark.parametrize("name", ["a.pdbqt", "a.pdb"])
def test_docked_poses(saved, name):
    types = {"A": 0.1, "NA": -0.3, "HD": 0.2, "OA": -0.4, "SA": 0, "Cl": -0.1, "CG0": 0, "G0": 0}

    def pose(height):
        lines = [
            f"{atom_line('X', 'UNL', 1, (1.4 * k, 0, height))[:66]}    {charge:+6.3f} {kind:2}\n"
            for k, (kind, charge) in enumerate(types.items())
        ]
        lines[2] = lines[2].replace("   2.800", "   2.000")
        return f"MODEL 1\nROOT\n{''.join(lines)}ENDROOT\nTORSDOF 0\nENDMDL\n"

    poses = list(molpeel.read_models(saved(name, pose(0) + pose(5))))
    assert [atoms.xyz[0, 2] for atoms in poses] == [0, 5]
    assert poses[1].element.tolist() == ["C", "N", "O", "S", "Cl", "C"]
    assert_allclose(poses[1].charge, [0.1, -0.1, -0.4, 0, -0.1, 0])
    assert len(poses[1].residue_labels) == 1


def test_binary_cif(saved):
    def raw(values, dtype, code, *steps):
        encoding = [*steps, {"kind": "ByteArray", "type": code}]
        return {"data": np.array(values, dtype).tobytes(), "encoding": encoding}

    def strings(letters, ends, index):
        offsets, data = raw(ends, "<i4", 3), raw(index, "<i1", 1)
        step = {"kind": "StringArray", "stringData": letters, "dataEncoding": data["encoding"]}
        step |= {"offsets": offsets["data"], "offsetEncoding": offsets["encoding"]}
        return {"data": data["data"], "encoding": [step]}

    tenths, delta = {"kind": "FixedPoint", "factor": 10}, {"kind": "Delta", "origin": 5}
    interval = {"kind": "IntervalQuantization", "min": 1, "max": 2, "numSteps": 3}
    columns = {
        "Cartn_x": raw([0, 127, 3, -128, -2], "<i1", 1, tenths, delta, {"kind": "IntegerPacking"}),
        "Cartn_y": raw([0.1, 4, 8], "<f4", 32),
        "Cartn_z": raw([0, 1, 2], "<u1", 4, interval),
        "label_seq_id": raw([7, 3], "<i4", 3, {"kind": "RunLength"}),
        "label_atom_id": strings("NCAO", [0, 1, 3, 4], [0, 1, 2]),
        "label_comp_id": strings("GLY", [0, 3], [0, 0, 0]),
    }
    listed = [{"name": name, "data": data, "mask": None} for name, data in columns.items()]
    block = {"categories": [{"name": "_atom_site", "rowCount": 3, "columns": listed}]}
    data = msgpack.packb({"version": "0.3.0", "dataBlocks": [block]})
    atoms = molpeel.read(saved("a.bcif", data))
    assert atoms.xyz.tolist() == [[0.5, 0.1, 1], [13.5, 4, 1.5], [0.5, 8, 2]]
    assert (atoms.element.tolist(), atoms.residue_labels.tolist()) == (list("NCO"), ["GLY7"])
    with pytest.raises(molpeel.InputError, match="cut short"):
        molpeel.read(saved("a.bcif", data[:-9]))


def test_a_product_of_operators_and_the_names_of_its_copies(saved):
    tags = [f"matrix[{row}][{column}]" for row in "123" for column in "123"]
    tags = ["id", *tags, "vector[1]", "vector[2]", "vector[3]"]
    text = SAMPLES["cif"] + "7 C C1 LIG A-2 9 0 0 0\nloop_\n"
    text += "".join(f"_pdbx_struct_oper_list.{tag}\n" for tag in tags)
    text += "1 1 0 0 0 1 0 0 0 1 0 0 0\n2 -1 0 0 0 -1 0 0 0 1 0 0 0\n"
    text += "".join(f"{k} 1 0 0 0 1 0 0 0 1 {10 * k} 0 0\n" for k in (3, 4, 5))
    for tag, value in (
        ("assembly_id", 1),
        ("oper_expression", "(1-2)(3-5)"),
        ("asym_id_list", "A"),
    ):
        text += f"_pdbx_struct_assembly_gen.{tag} {value}\n"
    atoms = molpeel.read(saved("a.cif", text), assembly=1)
    assert_allclose(atoms.xyz[::6, 0], np.outer([1, -1], XYZ[0, 0] + [30, 40, 50]).ravel())
    assert atoms.chain[::6].tolist() == ["A", "A-3", "A-4", "A-5", "A-6", "A-7"]


def test_coordinates_outrank_a_2d_tag(saved):
    atoms = molpeel.read(saved("a.sdf", SAMPLES["sdf"].replace("3D", "2D")))
    assert_array_equal(atoms.xyz, XYZ)
    assert "2D tag was ignored" in atoms.notes[0]


@pytest.mark.parametrize(
    ("method", "cell", "group"),
    [("X-RAY DIFFRACTION", 50, "P 21 21 21"), ("SOLUTION NMR", 50, ""), ("", 1, "")],
)
def test_a_cell_is_kept_where_it_means_something(saved, method, cell, group):
    header = f"EXPDTA    {method}\nCRYST1{cell:9.3f}{cell:9.3f}{cell:9.3f}"
    header += "  90.00  90.00  90.00 P 21 21 21    4\n"
    atoms = molpeel.read(saved("a.pdb", header + pdb_text(dimer())))
    assert (atoms.space_group, atoms.box is not None) == (group, bool(group))
