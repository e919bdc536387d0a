"""A bad file gets one line with the file, the line and the cause."""

import contextlib
import gzip
import os

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import molpeel
from molpeel.fields.grid import Grid
from molpeel.files.cells import each_distinct, number_or_nan, numbers_or_nan
from samples import PDB, SAMPLES

FUZZ_EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "60"))
_DRAWING = "\n  molpeel           2D\n\n  1  0\n    1.0000    2.0000    0.0000 C\nM  END\n"


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.pdb", PDB[:-40], "line 6: the file stops inside this line"),
        ("a.pdb", PDB[:-20], "line 6: the file stops inside this line"),
        ("a.pdb", PDB + "HET", "line 7: the file stops inside this line"),
        ("a.pdb", PDB + "ANISOU    6 SE   MSE", "line 7: the file stops inside this line"),
        ("a.pdb", PDB[:-40] + "\nEND\n", "line 6: this line is cut short"),
        ("a.pdb", PDB.replace("0.318", "0.3l8"), "line 2: y is '0.3l8'"),
        ("a.pdb", PDB.replace("0.318", "  nan"), "line 2: "),
        ("a.pdb", PDB.replace("   0.318", "********"), "line 2: "),
        ("a.pdb", PDB.replace("   0.318", "        "), "line 2: this line has 4 numbers"),
        ("a.pdb", PDB + "> " + PDB, "line 7: something comes before ATOM"),
        ("a.pdb", f"MODEL\n{PDB}ENDMDL\nMODEL\n{PDB[:79]}", "line 10: the file stops inside a"),
        ("a.pdb", "<html>Not found</html>", "no ATOM or HETATM line"),
        ("a.pdb", b"\x89PNG\0\0\0\r", "not a text file"),
        ("a.pdb", b"PK\x03\x04\0\0", "zip or tar archive"),
        ("a.pdb.gz", gzip.compress(PDB.encode())[:-20], "gzip data is cut short"),
        ("a.cif", SAMPLES["cif"][:-12], r"line \d+: the mmCIF is cut short"),
        ("a.cif", SAMPLES["cif"].replace("0.318", "?"), "line 14: y is '\\?'"),
        ("a.cif", "data_x\n_cell.length_a 1\n", "no _atom_site"),
        ("a.pqr", SAMPLES["pqr"].replace(" -0.25 1.52", ""), "line 4: this line is cut short"),
        ("a.pqr", SAMPLES["pqr"].replace("1.52", "1.52 2.5"), "line 4: this line has 6 numbers"),
        ("a.pqr", SAMPLES["pqr"].replace("1.52", "-1.52"), "line 4: the radius is -1.52"),
        ("a.xyzr", "0 0 0 1\n\n1 1 1\n", "line 3: it has 3 of 4 values"),
        ("a.xyzr", "0 0 inf 1\n", "line 1: z is 'inf'"),
        ("a.xyzr", "0 0 0 -0.5 1.7\n", "line 1: it has five numbers"),
        ("a.xyzr", "", "no spheres"),
        ("a.xyz", SAMPLES["xyz"].replace("6", "7", 1), "line 1: it announces 7 atoms and has 6"),
        ("a.xyz", SAMPLES["xyz"].replace("6", "5", 1), "line 8: there are more atoms"),
        ("a.xyz", "0.5 0 0 1.7\n", "name a file of radii .xyzr"),
        ("a.mol2", SAMPLES["mol2"].replace("6 0 2", "9 0 2"), "line 3: it announces 9 atoms"),
        ("a.sdf", SAMPLES["sdf"][:150], "line 4: it announces 6 atoms"),
        ("a.sdf", _DRAWING, "a 2D drawing"),
        ("a.mol", SAMPLES["mol"][:200], "stops before END ATOM"),
        ("a.txt", SAMPLES["xyzr"], "does not tell its format"),
    ],
)
def test_the_message(saved, name, content, message):
    path = saved(name, content)
    with pytest.raises(molpeel.InputError, match=message) as raised:
        molpeel.read(path)
    assert str(raised.value).startswith(str(path))
    assert "\n" not in str(raised.value)


def test_an_entry_that_is_cut_between_lines_says_so(saved):
    entry = "SEQRES   1 A    3  GLY MSE ALA\n" + PDB
    assert "no END" in molpeel.read(saved("a.pdb", entry)).left_out[0]
    assert molpeel.read(saved("a.pdb", entry + "END")).left_out == ()


def test_a_short_last_line_is_no_truncation_in_a_typed_file(saved):
    assert len(molpeel.read(saved("a.pqr", SAMPLES["pqr"] + "ATOM 7 O HOH 3 0.0 0 0 0 1"))) == 7


def test_what_is_no_file(tmp_path):
    for path, message in [(tmp_path / "a", "no such file"), (tmp_path, "folder"), (3, "no file")]:
        with pytest.raises(molpeel.InputError, match=message):
            molpeel.read(path)


def test_the_unpacked_size_has_a_limit(saved, monkeypatch):
    path = saved("a.pdb.gz", gzip.compress(PDB.encode() + b" " * 3_000_000))
    assert len(molpeel.read(path)) == 6
    monkeypatch.setenv("MOLPEEL_MAX_UNPACKED_MB", "2")
    with pytest.raises(molpeel.InputError, match="unpacks to more than 2 MB"):
        molpeel.read(path)


_PIECES = [b"", b" ", b"\n", b"\t", b"-", b".", b",", b"0", b"9" * 30, b"1e999", b"nan", b"#", b"'"]
_PIECES += [b"\xff\xfe", "²".encode(), "٣".encode(), b"\nMODEL\n", b"\nEND\n", b"\n$$$$\n"]
_EDITS = st.lists(
    st.tuples(
        st.floats(0, 1), st.integers(0, 40), st.sampled_from(_PIECES) | st.binary(max_size=3)
    ),
    min_size=1,
    max_size=4,
)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("suffix", [*SAMPLES, "dx", "ccp4", "radii"])
def test_damage_never_gives_another_exception(saved, suffix):
    structure, path = saved("good.pdb", PDB), saved(f"a.{suffix}", "")
    if suffix in ("dx", "ccp4"):
        molpeel.write_grid(path, Grid(np.ones((2, 2, 2)), np.zeros(3), np.eye(3)))
    good = path.read_bytes() or SAMPLES.get(suffix, "atom radius\nCA 2\n* 1\n").encode()

    @settings(max_examples=FUZZ_EXAMPLES, derandomize=True, deadline=None, database=None)
    @given(_EDITS)
    def fuzz(edits):
        data = good
        for place, length, piece in edits:
            # A map is all binary, and only its header has structure.
            start = int(place * (220 if suffix == "ccp4" else len(data)))
            data = (
                data[:start] + piece + data[start + (len(piece) if suffix == "ccp4" else length) :]
            )
        path.write_bytes(data)
        with contextlib.suppress(molpeel.InputError):
            if suffix in ("dx", "ccp4"):
                assert molpeel.read_grid(path).values.ndim == 3
            elif suffix == "radii":
                assert len(molpeel.read(structure, radii=path)) == 6
            else:
                assert all(len(atoms) for atoms in molpeel.read_models(path, radii="protor"))

    fuzz()


_CELLS = st.builds(
    "{}.{}".format, st.text(" -09", min_size=3, max_size=3), st.text("137 ", min_size=2, max_size=2)
)


@settings(derandomize=True, deadline=None, database=None)
@given(st.lists(_CELLS, min_size=1, max_size=3))
def test_columns_are_read_as_python_reads_each_cell(cells):
    expected = [number_or_nan(cell) for cell in cells]
    assert np.array_equal(numbers_or_nan(np.array(cells)), expected, equal_nan=True)


@settings(derandomize=True, deadline=None, database=None, max_examples=30)
@given(st.lists(st.text("ab\U0010ffff", max_size=12), min_size=1))
def test_distinct_rows_are_told_apart(cells):
    column = np.array(cells)
    assert each_distinct(str.__add__, column, column[::-1]).tolist() == [
        first + second for first, second in zip(cells, cells[::-1], strict=True)
    ]


@pytest.mark.parametrize(("name", "cause"), [("a.psf", "topology;"), ("a.xtc", "a trajectory;")])
def test_half_of_a_simulation_is_named(saved, name, cause):
    with pytest.raises(molpeel.InputError, match=cause):
        molpeel.read(saved(name, "PSF\n"))
