"""molpeel-msms against the real MSMS, and as its callers use it."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import trimesh
from scipy.spatial import KDTree

from molpeel.files.meshes.msms import any_spheres, plain_spheres
from support import pymol_file, real_msms

PROTEIN = pymol_file("data/tut/1hpv.pdb")
CALLS = {
    "Biopython": "-probe_radius 1.5 -if in.xyzr -of OUT",
    "MaSIF": "-density 3.0 -hdensity 3.0 -probe 1.5 -if in.xyzrn -of OUT -af OUT",
    "PyGBe": "-if in.xyzr -of OUT -prob 1.4 -d 2 -no_header -all_components",
    "PBJ": "-if in.xyzr -of OUT -p 1.4 -d 2 -no_header",
    "VMD": "-if in.xyzr -of OUT -probe_radius 1.5 -density 1.5 -no_area -no_header",
    "PyMOL": "-if in.xyzr -of OUT -density 1 -hdensity 3 -no_area -noh -all_components",
    "areas": "-if in.xyzrn -of OUT -af OUT.txt -s ases -a",
    "first match": "-if in.xyzr -of OUT -af OUT -no -free -no_rest -no_rest_on_pbr -no_h",
}


@pytest.fixture(autouse=True)
def spheres(_in_a_folder_of_its_own):
    """A shell of spheres around a cavity, with a few of radius 1.2 and 0 stuck on."""
    random = np.random.default_rng(5)
    xyz = trimesh.creation.icosphere(1, radius=5.2).vertices + random.normal(0, 0.15, (42, 3))
    # MSMS finds a cavity only if it has an atom that the outside lacks.
    xyz = np.vstack([1.3 * xyz[:4], xyz, 0.7 * xyz[-1]])
    radii = np.concatenate([[1.2, 0, 1.2, 1.2], random.uniform(1.6, 1.9, 43)])
    lines = [" ".join(f"{v:.3f}" for v in row) for row in np.column_stack([xyz, radii])]
    Path("in.xyzr").write_text("".join(f"{line}\n" for line in lines))
    Path("in.xyzrn").write_text("".join(f"{line} 1 A_{k}_x\n" for k, line in enumerate(lines)))


def both(stand_in, call):
    command = [real_msms(), *call.replace("OUT", "theirs").split()]
    theirs = subprocess.run(command, capture_output=True, text=True)
    ours = stand_in(*call.replace("OUT", "ours").split())
    assert (ours.status, theirs.returncode) == (0, 0)
    return ours.out, theirs.stdout


def layouts(path):
    """The distinct patterns of a file's lines: where each number ends, and its decimals."""

    def blanked(number):
        return "#".rjust(len(number[1])) + re.sub(r"\d", "0", number[2] or "")

    lines = re.sub(r"A_\d+_x", "name", path.read_text()).splitlines()
    return {re.sub(r"((?:^| +)-?\d+)(\.\d+)?", blanked, line) for line in lines}


def log_table(log, title):
    rows = re.search(title + r".*\n.*\n((?: +\d.*\n)+)", log)[1]
    return np.array([row.split() for row in rows.splitlines()], float)


@pytest.mark.parametrize("caller", CALLS)
def test_each_call_gives_the_same_files_in_the_same_layout(stand_in, caller):
    both(stand_in, CALLS[caller])
    theirs = sorted(Path().glob("theirs*"))
    ours = sorted(Path().glob("ours*"))
    assert [path.name[4:] for path in ours] == [path.name[6:] for path in theirs] != []
    for mine, other in zip(ours, theirs, strict=True):
        assert layouts(mine) == layouts(other)
        if mine.suffix != ".area" and "-no_h" not in CALLS[caller]:
            lines, expected = mine.read_text().splitlines(), other.read_text().splitlines()
            assert lines[:2] == expected[:2]
            assert lines[2].split() == [str(len(lines) - 3), *expected[2].split()[1:]]


@pytest.mark.parametrize("component", ["", "_1"])
def test_the_same_surface_with_the_same_conventions(stand_in, component):
    both(stand_in, "-if in.xyzr -of OUT -density 10 -no_header -all_components -noh")
    meshes, tables = [], []
    for name in ("ours", "theirs"):
        vert, face = (np.loadtxt(f"{name}{component}.{end}") for end in ("vert", "face"))
        meshes.append(trimesh.Trimesh(vert[:, :3], face[:, :3].astype(int) - 1, process=False))
        tables.append((vert, face))
    (vert, face), (their_vert, their_face) = tables
    assert meshes[0].is_watertight
    assert meshes[0].volume == pytest.approx(meshes[1].volume, rel=0.02)
    distance, nearest = KDTree(their_vert[:, :3]).query(vert[:, :3])
    assert np.percentile(distance, 99) < 0.4
    assert np.median(np.sum(vert[:, 3:6] * their_vert[nearest, 3:6], axis=1)) > 0.98
    assert np.mean(vert[:, 7] == their_vert[nearest, 7]) > 0.8
    for kind in (1, 2, 3):
        ours, theirs = face[:, 3] == kind, their_face[:, 3] == kind
        area = meshes[1].area_faces[theirs].sum()
        assert meshes[0].area_faces[ours].sum() == pytest.approx(area, rel=0.05, abs=0.5)
        assert len(set(face[ours, 4])) == pytest.approx(len(set(their_face[theirs, 4])), rel=0.15)


def test_the_same_areas(stand_in):
    logs = both(stand_in, "-if in.xyzr -of OUT -af OUT -density 15 -all_components")
    ours, theirs = (np.loadtxt(f"{name}.area", skiprows=1) for name in ("ours", "theirs"))
    assert np.allclose(ours[:, ::2], theirs[:, ::2], atol=2e-3)  # numbers and accessible areas
    assert np.allclose(ours.sum(axis=0), theirs.sum(axis=0), rtol=2e-3)
    assert np.corrcoef(ours[:, 1], theirs[:, 1])[0, 1] > 0.98
    for title, tolerance in (("ANALYTICAL SURFACE AREA", 2e-3), ("NUMERICAL VOLUMES", 0.02)):
        assert np.allclose(*(log_table(log, title) for log in logs), rtol=tolerance)


def test_one_cavity(stand_in):
    stand_in("-if", "in.xyzr", "-of", "all", "-all_components")
    assert stand_in("-if", "in.xyzr", "-one_cavity", 2, 10, 11, "-of", "one").status == 0
    assert Path("one.vert").read_text() == Path("all_1.vert").read_text()


def test_a_sphere_with_flag_0_only_stops_the_probe(stand_in):
    Path("in.xyzrn").write_text("0 0 0 2 1 a\n3 0 0 2 0 b\n")
    stand_in("-if", "in.xyzrn", "-af", "out", "-probe", 1)
    assert np.loadtxt("out.area", skiprows=1, usecols=2) == pytest.approx([27 * np.pi, 0], abs=1e-3)


@pytest.mark.filterwarnings("ignore")
def test_biopython_residue_depth(monkeypatch):
    from Bio.PDB import PDBParser
    from Bio.PDB.ResidueDepth import ResidueDepth

    model = PDBParser().get_structure("1hpv", PROTEIN)[0]
    for chain in ("B", " "):
        model.detach_child(chain)
    depths = []
    for number, program in enumerate((Path(sys.executable).with_name("molpeel-msms"), real_msms())):
        (folder := Path(str(number)).absolute()).mkdir()
        (folder / "msms").symlink_to(program)
        monkeypatch.setenv("PATH", str(folder), prepend=":")
        depths.append(np.array([depth for _, (depth, _) in ResidueDepth(model)]))
    assert len(depths[0]) == 99
    assert np.abs(depths[0] - depths[1]).mean() < 0.06
    assert depths[0].max() > 5


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("-if in.xyzr -socketPort 1357", "no socket mode"),
        ("-socket name", "no socket mode"),
        ("-sinetd", "no socket mode"),
        ("-of out", "name a file of spheres with -if"),
        ("-if none", "no such file"),
        ("-if in.xyzr -bogus", "no flag of MSMS"),
        ("-if in.xyzr -probe", "needs a value"),
        ("-if in.xyzr -d 0", "above 0"),
        ("-if in.xyzr -one_cavity 1 999", "no cavity is lined by atoms 999"),
        ("-if in.xyzr -of nowhere/out", "folder does not exist"),
    ],
)
def test_refusals(stand_in, call, message):
    ran = stand_in(*call.split())
    assert (ran.status, ran.out, ran.err.count("\n")) == (2, "", 1)
    assert message in ran.err


def test_the_usual_call_imports_nothing_heavy():
    script = "import sys; before = set(sys.modules); from molpeel.cli import msms_main;"
    script += f"msms_main({CALLS['MaSIF'].split()!r}); print(*set(sys.modules) - before)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert Path("OUT.vert").exists()
    assert not {"numpy", "molpeel.atoms", "molpeel.commands", "dataclasses"} & set(loaded)


def test_the_outer_surface_is_the_same_with_and_without_the_cavities(stand_in):
    for stem, flags in (("alone", ()), ("all", ("-all_components",))):
        assert stand_in("-if", "in.xyzrn", "-of", stem, "-af", stem, *flags).status == 0
    for suffix in ("vert", "face"):
        assert Path(f"alone.{suffix}").read_text() == Path(f"all.{suffix}").read_text()
    alone, with_all = (
        np.loadtxt(f"{s}.area", skiprows=1, usecols=(1, 2)) for s in ("alone", "all")
    )
    assert np.array_equal(alone, with_all)


def test_the_quick_reader_agrees_with_the_full_one_or_declines():
    random = np.random.default_rng(0)
    odd = ["nan", "-1", "1e400", "1,5", "#", "x", "0.5", '"2"', "1_0", "\r", "ATOM", "é", "0", ""]
    accepted = 0
    for _ in range(300):
        rows = [["1.5", "-2", "3e0", "1.7", "1", "CA"][: random.choice([4, 6])] for _ in range(2)]
        rows[random.integers(2)][random.integers(-2, 4)] = random.choice(odd)
        Path("odd.xyzr").write_bytes("\r\n".join(map(" ".join, rows)).encode())
        if quick := plain_spheres("odd.xyzr"):
            accepted += 1
            assert quick == any_spheres("odd.xyzr")
    assert 30 < accepted < 270
