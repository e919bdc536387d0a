import numpy as np
import pytest
from Bio.SeqUtils import ProtParamData, seq3

from molpeel import Atoms, InputError, read
from molpeel.atoms.properties import charges, formal_charges, hydrophobicity, short_labels
from molpeel.colours.palette import NEUTRAL
from molpeel.commands import COMMANDS
from molpeel.commands.common.colouring import chosen_scheme, colouring
from molpeel.fields.grid import Grid
from support import shared

ATOMS = Atoms(
    [[0, 0, 0], [5, 0, 0], [6, 0, 0], [10, 0, 0], [15, 0, 0]],
    1.5,
    name=["NZ", "OD1", "OD2", "CB", "C1"],
    residue_name=["LYS", "ASP", "ASP", "ILE", "LIG"],
    residue_number=[1, 2, 2, 3, 1],
    chain=list("AAAAB"),
    b_factor=[10, 20, 30, 40, 50],
)
UP = np.array([0.0, 0, 1])


def painted(colour, atoms=ATOMS, **options):
    normals = np.tile(UP, (len(atoms), 1))
    points = atoms.xyz + 1.5 * normals
    return colouring(atoms, points, normals, np.arange(len(atoms)), colour=colour, **options)


@pytest.mark.parametrize(
    ("colour", "options", "values"),
    [
        ("hydrophobicity", {}, [-3.9, -3.5, -3.5, 4.5, np.nan]),
        ("charge", {}, [1, -1, -1, 0, 0]),
        ("b-factor", {}, [10, 20, 30, 40, 50]),
        ("plddt", {}, [10, 20, 30, 40, 50]),
        ("sequence", {}, [0, 0.5, 0.5, 1, np.nan]),
        ("chain", {}, [0, 0, 0, 0, 1]),
        ("residue", {}, [3, 4, 4, 0, 6]),
        ("mark", {"mark": ATOMS.chain == "B"}, [0, 0, 0, 0, 1]),
        ("values", {"values": [1, 2, 3, 4, 5]}, [1, 2, 3, 4, 5]),
        ("values", {"values": [1, 2, 3, 4]}, [1, 2, 2, 3, 4]),
        ("values", {"values": {"A:LYS1": 7, 2: 8, "B:1": 9}}, [7, 8, 8, np.nan, 9]),
    ],
)
def test_each_scheme_gives_its_values(colour, options, values):
    found = painted(colour, **options)
    np.testing.assert_allclose(found.values, values)
    assert ((found.colours == NEUTRAL).all(axis=1) == np.isnan(values)).all()


def test_positive_is_blue_and_negative_is_red():
    lysine, aspartate = painted("charge").colours[:2]
    assert (lysine.argmax(), aspartate.argmax()) == (2, 0)


def test_coulomb_potential_of_one_charge():
    found = painted("coulomb", Atoms([[0, 0, 0]], 1.5, charge=0.5))
    assert found.values[0] == pytest.approx(332.06 * 0.5 / (4 * 2.9**2), rel=1e-4)


def test_a_skew_grid_is_sampled_in_its_own_frame():
    steps = np.array([[2.0, 0, 0], [0.5, 2, 0], [0, 0.3, 2]])
    origin = np.array([-5.0, -5, -5])
    places = origin + np.moveaxis(np.indices((9, 9, 9)), 0, -1) @ steps
    found = painted("grid", grid=Grid(places @ [1, 2, 3], origin, steps))
    np.testing.assert_allclose(found.values, [4.5, 9.5, 10.5, 14.5, np.nan])


@pytest.mark.parametrize(
    "text",
    [
        "1\n2\n3\n4\n",
        "chain,number,score\nA,1,1\nA,2,2\n\nA,3,3\nB,1,4",
        "# x\nA:1 1\n2 2\n3 3\nLIG1 4",
    ],
)
def test_values_from_a_file(tmp_path, text):
    (tmp_path / "values.csv").write_text(text)
    assert painted("values", values=tmp_path / "values.csv").values.tolist() == [1, 2, 2, 3, 4]


def test_the_range_and_the_palette_can_be_chosen():
    found = painted("b-factor", low=20, high=40, palette="gray")
    np.testing.assert_allclose(found.colours[:, 0], [0, 0, 0.5, 1, 1], atol=0.01)
    assert (found.bar.values[0], found.bar.values[-1]) == (20, 40)


def test_giving_values_chooses_them():
    assert chosen_scheme("chain", colour="auto", values="a.csv") == "values"
    assert chosen_scheme("chain", colour="auto", values=None) == "chain"
    assert chosen_scheme("chain", colour="charge", values="a.csv") == "charge"


@pytest.mark.parametrize(
    ("colour", "options", "cause"),
    [
        ("grid", {}, "needs the option grid"),
        ("grid", {"grid": Grid(np.ones((2, 2, 2)), np.full(3, 99), np.eye(3))}, "does not reach"),
        ("values", {"values": [1, 2]}, "5 atoms or of the 4 residues"),
        ("values", {"values": {"Z:9": 1}}, "names no residue"),
        ("values", {"values": "absent.csv"}, "absent.csv"),
        ("charge", {"low": 2}, "low below the high"),
        ("charge", {"palette": "plaid"}, "Matplotlib colour map"),
    ],
)
def test_bad_options_are_refused(colour, options, cause):
    with pytest.raises(InputError, match=cause):
        painted(colour, **options)


@pytest.mark.parametrize(
    ("name", "total"), [("1ubq.pdb.gz", 0), ("1bna.cif.gz", -22), ("1crn.pdb.gz", 0)]
)
def test_net_formal_charges(name, total):
    assert formal_charges(read(shared(f"structures/{name}"))).sum() == pytest.approx(total)


def test_ligands_have_the_charges_of_their_acid_groups():
    atoms = read(shared("structures/survey/3ie7.pdb.gz"))
    charge = formal_charges(atoms)
    totals = {name: charge[atoms.residue_name == name].sum() for name in ("ATP", "GOL")}
    assert totals == pytest.approx({"ATP": -4, "GOL": 0})
    assert (charge[atoms.residue_name == "MG"] == 2).all()


def test_hydropathy_and_letters_are_biopythons():
    names = [seq3(letter).upper() for letter in ProtParamData.kd]
    atoms = Atoms(np.zeros((20, 3)), 1, residue_name=names)
    assert hydrophobicity(atoms).tolist() == list(ProtParamData.kd.values())
    assert short_labels(atoms) == [f"{letter}0" for letter in ProtParamData.kd]


def test_a_ligands_partial_charges_leave_the_protein_its_formal_ones():
    names = {"name": ["NZ", "O1"], "residue_name": ["LYS", "LIG"], "residue_number": [1, 2]}
    atoms = Atoms([[0, 0, 0], [9, 0, 0]], 1.5, charge=[np.nan, -0.1], **names)
    assert charges(atoms).tolist() == [1, -0.1]


@pytest.mark.parametrize("command", ["surface", "map"])
@pytest.mark.parametrize(
    ("kind", "options", "note"),
    [
        ("experimental", {"colour": "plddt"}, "show B-factors and not pLDDT"),
        ("plddt", {"colour": "b-factor"}, "show pLDDT and not B-factors"),
        ("", {"colour": "charge", "mark": np.array([True, False])}, "mark is not shown"),
    ],
)
def test_colours_that_are_not_what_was_asked_for_are_noted(command, kind, options, note):
    atoms = ATOMS[1:3].replace(b_factor_kind=kind)
    assert note in COMMANDS[command](atoms, **options).summary
    assert "note" not in COMMANDS[command](atoms).summary


def test_a_searched_correlation_says_what_chance_gives():
    assert "unrelated proteins" in COMMANDS["map"](ATOMS[:3], compare=ATOMS[:3]).summary
