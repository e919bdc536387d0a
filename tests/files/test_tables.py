"""Tables of values and of radii, as people save them."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

import molpeel
from molpeel.commands import COMMANDS
from molpeel.commands.common.saving import save
from molpeel.fields.atom_values import values_by_atom
from molpeel.files.tables.values import read_column
from samples import PDB

NAN = np.nan
ATOMS = molpeel.Atoms(
    np.arange(18).reshape(6, 3),
    1.7,
    chain=list("AAAABB"),
    residue_name=["LYS", "LYS", "HIE", "GLY", "LYS", "SO4"],
    residue_number=[48, 48, 49, 49, 48, 301],
    insertion_code=["", "", "", "A", "", ""],
    name=["N", "CA", "CA", "CA", "CA", "S"],
)
USUAL = [0.5, 0.5, -2, NAN, 7, NAN]


def by_atom(path, column="", atoms=ATOMS):
    return values_by_atom(atoms, read_column(path, column)[1])


@pytest.mark.parametrize(
    "text",
    [
        "A,48,0.5\nA,49,-2\nB,48,7\nC,1,3",
        "A,48,0.5\nA,49,-2\nA,49A,\nB,48,7",
        "A 48\t0.5\nA\t49   -2 # low\nB 48 7",
        "A 48 0,5\nA 49 -2,0\nB 48 7,0",
        "A:LYS48 0.5\nA:HIS49 -2\nB:K48 7",
        "A,LYS,48,0.5\nA,HIE,49,-2\nB,LYS,48,7",
        "Kette,Rest,Wert\nA,48,0.5\nA,49,-2\nB,48,7",
        "Scores by residue\nRun 3\n\nchain resi score\nA 48 0.5\nA 49 -2\nB 48 7",
        "Value,Residue number,Chain ID\n0.5,48,A\n-2,49,A\n7,48,B",
        "sep=;\nChain;Residue;Score\nA;48,0;0,5\nA;49,0;-2\nB;48,0;7\n;;\n;Total;5,5",
        ',chain,resnum,ddG,note\n0,A,48.0,0.5,\n1,A,49.0,-2,"a, b"\n2,B,48.0,7,x\n3,B,301.0,n/a,',
        "chain\tresi\ticode\tvalue\nA\t48\t\t0.5\nA\t49\t\t-2\nA\t49\tA\t#N/A\nB\t48\t\t7",
        "No.,Chain,Residue,Energy (kJ/mol)\n1,A,Lys48,0.5\n2,A,His49,-2\n3,B,Lys48,7",
        "chain,aa,position,depth,score\n,,,Å,bits\nA,K,48,1,0.5\nA,H,49,1,-2\nB,K,48,1,7",
        "id,chain,number,value\n1,A,48,0.5\n2,A,49,-2\n3,B,48,7",
        "Rank,Shift,Sequence position,PDB chain\n1,7,48,B\n2,0.5,48,A\n3,-2,49,A",
        'chain,resi,"Score\n(bits)",note\nA,48,0.5,"two\nlines, ""7"" here"\nA,49,-2,\nB,48,7,',
        "# chain resi value\nA 48 0.5\nA 49 -2\nB 48 7",
        "chain,resi,value\nA,48,0.5\nA,49,-2\nchain,resi,value\nB,48,7",
        "0.5\n-2\nn/a\n7\nNaN",
        "My values\nvalue\n0.5\n0.5\n-2\nNA\n7\n-",
        "serial,charge\n1,0.5\n2,0.5\n3,-2\n4,\n5,7\n6,",
    ],
)
def test_values(saved, text):
    assert_array_equal(by_atom(saved("a.csv", text)), USUAL)


@settings(derandomize=True, deadline=None, database=None, max_examples=60)
@given(
    order=st.permutations(range(5)),
    delimiter=st.sampled_from(",;\t"),
    title=st.sampled_from(["", "Residue scores, run 2\n\n", "sep=%\n", "Exported%2024%%%\n"]),
    missing=st.sampled_from(["", "n/a", "NA", "#N/A"]),
    quote=st.sampled_from(["", '"']),
    end=st.sampled_from(["\n", "\r\n"]),
)
def test_a_named_column_in_any_layout(
    tmp_path_factory, order, delimiter, title, missing, quote, end
):
    rows = [
        ["Chain", "Residue", "other", "My ΔΔG", "remark"],
        ["A", "48.0", "1", "0.5", "in a loop"],
        ["A", "49", "2", "-2", ""],
        ["B", "48", "3", "7e0", "x"],
        ["B", "301", "4", missing, ""],
    ]
    lines = [delimiter.join(quote + row[k] + quote for k in order) for row in rows]
    path = tmp_path_factory.getbasetemp() / "layout.csv"
    path.write_bytes((title.replace("%", delimiter) + end.join(lines)).encode("utf-8-sig"))
    assert_array_equal(by_atom(path, "my ΔΔG"), USUAL)


@pytest.mark.parametrize("suffix", ["csv", "tsv", "json"])
@pytest.mark.parametrize("nameless", [False, True])
def test_molpeel_s_own_tables_read_back(tmp_path, suffix, nameless):
    atoms = (
        ATOMS.replace(chain="", name="C", residue_number=[1, 1, 2, 3, 4, 5]) if nameless else ATOMS
    )
    outcome = COMMANDS["area"](atoms.replace(radii=np.linspace(1, 2, 6)))
    found, path = outcome.result, tmp_path / f"own.{suffix}"
    save(outcome, path, "residues")
    assert_array_equal(by_atom(path, "", atoms), found.residue_area[atoms.residue_index])
    save(outcome, path, "atoms")
    assert_array_equal(by_atom(path, "sas_area", atoms), found.atom_sas_area)
    with pytest.warns(UserWarning, match="2 rows"):
        assert_array_equal(by_atom(path, "", atoms[2:]), found.atom_area[2:])


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("resi,a,b\n48,1,2", "c", "no column 'c'; choose from resi, a, b"),
        ("resi,value\n48,1\n49,high", "", "line 3: 'high' is no number"),
        ("resi,value\n48,1\n48,2", "", "line 3: residue 48 is named twice"),
        ("resi,value\n48,1\n49,1\n49.5,1", "", "line 4: '49.5' is no residue's number"),
        ("chain,resi,value\nA,48,0,5", "", "line 2: this row has 4 cells under 3 headings"),
        ("A:LYS48 1\nA:ALA49 1\nB:TRP48 1", "", r"another way \(A:ALA49 is A:HIE49 here"),
        ('resi,value\n48,0.5\n49,"1,200"', "", "line 3: '1,200' is unclear"),
        ("resi,value\n7,1", "", "names no residue"),
        ("1\n2\n", "", "values has 2 numbers"),
        ("", "", "it has no values"),
    ],
)
def test_values_that_do_not_fit(saved, text, column, message):
    with pytest.raises(molpeel.InputError, match=message):
        by_atom(saved("a.csv", text), column)


@pytest.mark.parametrize(
    "text",
    [
        "My radii\nGLY CA 2.5\nO\t\t1.25\nC  2\n* 1\n",
        "sep=;\nvdW radius (Å);Element;Atom name;Resname\n2,5;;CA;GLY\n1,25;O;;\n2;C;;\n1;*;;",
        "Residue,Atom,Charge,Radius\nGLY,CA,0,2.5\n,O,-1,1.25\nGLY,C,1,2\nGLY,N,0,n/a\n*,*,0,1",
        "atom\tradius (nm)\nCA\t0.25\nO\t0.125\nC\t0.2\n*\t0.1",
        "Radii by atom\natom size\nCA 2.5\nO 1.25\nC 2\n* 1",
    ],
)
def test_radii(saved, text):
    atoms = molpeel.read(saved("a.pdb", PDB), radii=saved("radii.csv", text))
    assert atoms.radii.tolist() == [1, 2.5, 2, 1.25, 1, 1]


@pytest.mark.parametrize(
    "text",
    [
        "Z,Symbol,Name,vdW\n6,C,Carbon,2\n8,O,Oxygen,1.25\n,*,Others,1",
        "element,symbol,radius\ncarbon,C,2\noxygen,O,1.25\nothers,*,1",
        "atom,radius\nC,2\nO,1.25\n*,1",
    ],
)
def test_radii_by_element(saved, text):
    atoms = molpeel.read(saved("a.pdb", PDB), radii=saved("radii.csv", text))
    assert atoms.radii.tolist() == [1, 2, 2, 1.25, 1, 1]


def test_a_plot_file_of_gromacs(saved):
    text = '# gmx rmsf\n@ title "RMS fluctuation"\n@ xaxis label "Residue"\n 48 0.5\n 49 2\n'
    assert read_column(saved("rmsf.xvg", text))[1] == {"48": 0.5, "49": 2}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("element,bondi,mine\nC,1.7,2", "head one 'radius'"),
        ("C 1.7\nC 1.8", "line 2: C already has another radius"),
        ("element,radius\nC,big", "line 2: 'big' is no number"),
        ("C -1", "line 1: the radius is -1"),
    ],
)
def test_radii_that_do_not_fit(saved, text, message):
    with pytest.raises(molpeel.InputError, match=message):
        molpeel.read(saved("a.pdb", PDB), radii=saved("radii.csv", text))
