"""Reading trajectories that other programs wrote."""

import sys
import tracemalloc

import numpy as np
import pytest

import molpeel
from simulations import DODECAHEDRON, simulation_file, write_protease
from support import pymol_file

SUFFIXES = (".xtc", ".trr", ".dcd", ".nc")
pytestmark = pytest.mark.filterwarnings("ignore:.*netCDF4")  # MDTraj's, as it writes


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    return folder, write_protease(folder, 5, (*SUFFIXES, ".pdb", ".gro"))


def frames_of(folder, name="run.xtc", **options):
    return list(molpeel.read_frames(folder / "protease.pdb", folder / name, **options))


def assert_whole(frames, expected):
    assert len(frames) == len(expected)
    for found, whole in zip(frames, expected, strict=True):
        assert np.ptp(found.xyz - whole.xyz, axis=0).max() < 2e-3


@pytest.mark.parametrize("suffix", [*SUFFIXES, ".pdb", ".gro"])
def test_every_format_gives_whole_frames(run, suffix):
    folder, whole = run
    before = sorted(folder.iterdir())
    frames = frames_of(folder, f"run{suffix}")
    assert_whole(frames, whole)
    assert frames[3].box == pytest.approx(DODECAHEDRON, abs=1e-3)
    assert frames[3].radii.tolist() == whole[3].radii.tolist()
    assert frames[3].residue_labels.tolist() == whole[3].residue_labels.tolist()
    assert any("made whole" in note for note in frames[3].notes)
    if suffix not in (".dcd", ".pdb"):  # MDTraj writes no times there.
        assert [frame.time for frame in frames] == [0, 2.5, 5, 7.5, 10]
    assert sorted(folder.iterdir()) == before


@pytest.mark.parametrize("name", ["run.pdb", "run.gro"])
def test_a_file_of_models_is_its_own_trajectory(run, name):
    folder, whole = run
    assert_whole(list(molpeel.read_frames(folder / name)), whole)
    assert_whole([molpeel.read(folder / name, model=3)], whole[2:3])


@pytest.mark.parametrize("start, stop, step", [(1, 4, 2), (-2, None, 1), (None, 99, -3), (7, 9, 1)])
def test_start_stop_and_step_are_a_slice(run, start, stop, step):
    folder, whole = run
    assert_whole(frames_of(folder, start=start, stop=stop, step=step), whole[start:stop:step])


def test_parts_follow_each_other(run):
    folder, whole = run
    parts = [folder / "run.xtc", folder / "run.nc", folder / "run.dcd"]
    frames = molpeel.read_frames(folder / "protease.pdb", parts, step=2)
    assert_whole(list(frames), (3 * whole)[::2])


def test_the_options_of_read_apply(run):
    folder, whole = run
    options = {"chains": "B", "ligands": False, "radii": "protor"}
    expected = molpeel.read(folder / "protease.pdb", **options)
    assert frames_of(folder, **options)[2].radii.tolist() == expected.radii.tolist()
    as_stored = frames_of(folder, whole=False)[0]
    assert molpeel.sasa(as_stored).sum() > 1.1 * molpeel.sasa(whole[0]).sum()


@pytest.mark.parametrize("suffix", [*SUFFIXES, ".pdb", ".gro"])
@pytest.mark.parametrize("share_lost", [0.001, 0.1, 0.1965])
def test_a_truncated_file_keeps_its_whole_frames(run, tmp_path, suffix, share_lost):
    folder, whole = run
    content = (folder / f"run{suffix}").read_bytes()
    (cut := tmp_path / f"cut{suffix}").write_bytes(content[: -int(share_lost * len(content))])
    with pytest.warns(UserWarning, match=f"cut{suffix} is truncated after 4 whole frames"):
        frames = frames_of(folder, cut)
    assert_whole(frames, whole[:4])
    assert any("truncated" in note for note in frames[0].notes)


@pytest.mark.parametrize("tail", [bytes(5), bytes(5000)])
def test_a_tail_that_a_crash_left_is_no_frame(run, tmp_path, tail):
    folder, whole = run
    (tmp_path / "crashed.xtc").write_bytes((folder / "run.xtc").read_bytes() + tail)
    with pytest.warns(UserWarning, match="truncated after 5 whole frames"):
        assert_whole(frames_of(folder, tmp_path / "crashed.xtc"), whole)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_bad_files_are_named(run, tmp_path, suffix):
    folder, _ = run
    with pytest.raises(molpeel.InputError, match=r"pept.pdb has 107 atoms and .* has 1,551"):
        molpeel.read_frames(pymol_file("data/demo/pept.pdb"), folder / f"run{suffix}")
    start = (folder / f"run{suffix}").read_bytes()
    for content in (b"", b"no trajectory" * 50, start[:40], start[:3000]):
        (tmp_path / f"bad{suffix}").write_bytes(content)
        with pytest.raises(molpeel.InputError, match=f"bad{suffix}"):
            frames_of(folder, tmp_path / f"bad{suffix}")
    with pytest.raises(molpeel.InputError, match=f"missing{suffix}: cannot read it"):
        frames_of(folder, f"missing{suffix}")


def test_without_mdanalysis_the_message_gives_the_command(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "MDAnalysis", None)
    with pytest.raises(molpeel.InputError, match=r"pip install 'molpeel\[md\]'"):
        frames_of(run[0])


def test_frames_without_coordinates_are_passed_over(run, tmp_path):
    from MDAnalysis.lib.formats.libmdaxdr import TRRFile

    folder, whole = run
    with TRRFile(str(tmp_path / "mixed.trr"), "w") as file:
        for step in range(5):
            xyz = (whole[step].xyz / 10).astype(np.float32)
            file.write(xyz if step % 2 else None, xyz, None, DODECAHEDRON / 10, step, step, 0, 1551)
    assert_whole(frames_of(folder, tmp_path / "mixed.trr"), whole[1::2])


def test_a_long_text_file_is_never_held_whole(run, tmp_path):
    peaks = []
    molpeel.read_frames(run[0] / "run.gro")  # Its imports are not counted.
    for copies in (1, 4):
        (path := tmp_path / "long.gro").write_bytes((run[0] / "run.gro").read_bytes() * copies)
        tracemalloc.start()
        frames = molpeel.read_frames(path, start=-1)
        assert_whole(list(frames), run[1][-1:])
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.2 * peaks[0]


@pytest.mark.parametrize("suffix", [".xtc", ".dcd", ".pdb"])
def test_frames_made_from_a_crystal_keep_its_cell(tmp_path, suffix):
    """One water lies in another cell, from where a simulation's would be fetched."""
    mdtraj, path = pytest.importorskip("mdtraj"), pymol_file("data/demo/1tii.pdb")
    pytest.importorskip("MDAnalysis")
    crystal = mdtraj.load(str(path))
    crystal.xyz[0, -1] += crystal.unitcell_vectors[0, 0]
    (crystal + crystal).save(str(tmp_path / f"morph{suffix}"))
    _, last = molpeel.read_frames(path, tmp_path / f"morph{suffix}", water=True)
    assert last.xyz == pytest.approx(10 * crystal.xyz[0], abs=0.01)


def test_only_one_frame_is_held(run):
    folder, whole = run
    frames = molpeel.read_frames(folder / "protease.pdb", [folder / "run.xtc"] * 8)
    tracemalloc.start()
    held = [tracemalloc.get_traced_memory()[0] for _ in frames]
    tracemalloc.stop()
    assert held[-1] - held[4] < 2 * whole[0].xyz.nbytes


def test_a_protein_split_across_a_triclinic_box():
    """The reference is MDAnalysis, which makes it whole with the bonds of the TPR file."""
    import MDAnalysis

    files = {suffix: simulation_file(f"adk_oplsaa.{suffix}") for suffix in ("gro", "tpr", "xtc")}
    stored = molpeel.read_frames(files["gro"], files["xtc"], step=4, whole=False, ligands=False)
    universe = MDAnalysis.Universe(str(files["tpr"]), np.zeros((1, 47681, 3), np.float32))
    protein = universe.select_atoms("protein")
    heavy = protein.select_atoms("not name H*")
    with MDAnalysis.lib.formats.libmdaxdr.XTCFile(str(files["xtc"])) as file:
        expected = []
        for frame, atoms in zip(list(file)[::4], stored, strict=True):
            universe.atoms.positions = frame.x * 10
            universe.dimensions = MDAnalysis.lib.mdamath.triclinic_box(*frame.box * 10)
            MDAnalysis.lib.mdamath.make_whole(protein)
            expected.append(atoms.replace(xyz=heavy.positions))
    for topology in ("gro", "tpr"):
        frames = list(molpeel.read_frames(files[topology], files["xtc"], step=4, ligands=False))
        assert_whole(frames, expected)
        assert frames[1].radii.tolist() == expected[1].radii.tolist()
        assert frames[1].time == pytest.approx(400)


@pytest.mark.parametrize("suffix", ["pdb", "gro"])
def test_one_frame_from_a_simulation_is_made_whole(suffix):
    atoms = molpeel.read(simulation_file(f"adk_oplsaa.{suffix}"))
    areas, ion = molpeel.sasa(atoms), atoms.element == "Na"
    assert areas[~ion].sum() == pytest.approx(12_188, abs=1)
    assert areas[ion] == pytest.approx([4 * np.pi * (2.27 + 1.4) ** 2] * 4)
    assert any("made whole" in note for note in atoms.notes)


@pytest.mark.parametrize(
    "topology, trajectory",
    [("adk.psf", "adk_dims.dcd"), ("Amber/tz2.truncoct.parm7.bz2", "Amber/tz2.truncoct.nc")],
)
def test_charmm_and_amber_agree_with_mdanalysis(topology, trajectory):
    files = simulation_file(topology), simulation_file(trajectory)
    universe = pytest.importorskip("MDAnalysis").Universe(*map(str, files))
    heavy = universe.select_atoms("not name H* and not resname WAT")
    (atoms,) = molpeel.read_frames(*files, start=7, stop=8)
    assert atoms.time == pytest.approx(universe.trajectory[7].time)
    assert (atoms.xyz == heavy.positions).all()
    assert atoms.element.tolist() == [name[0] for name in heavy.names]


def test_a_topology_s_masses_give_the_elements_that_its_names_do_not():
    files = simulation_file("SiN_tric_namd.psf"), simulation_file("SiN_tric_namd.dcd")
    (atoms,) = molpeel.read_frames(*files, stop=1)
    assert set(atoms.element[atoms.residue_name == "SIN"]) == {"N", "Si"}


def test_masses_in_kilograms_make_no_virtual_sites():
    files = simulation_file("trz_psf.psf"), simulation_file("trzfile.trz")
    (atoms,) = molpeel.read_frames(*files, stop=1, whole=False)
    assert (atoms.name == "O").sum() == (atoms.name == "N").sum() > 0
