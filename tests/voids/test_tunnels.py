import csv
import re

import numpy as np
import pytest

import molpeel
from hollow_shapes import holds, motion, shell, tube
from molpeel.mesh.checks import defects
from support import pymol_file, shared


def gaps(atoms, points):
    return (np.linalg.norm(points[:, None] - atoms.xyz, axis=2) - atoms.radii).min(axis=1)


def is_shut_in(atoms, start, probe):
    return any(holds(each.mesh(), start)[0] for each in molpeel.surface(atoms, probe).cavities)


def check_against_cavities(atoms, start, probe):
    found = molpeel.tunnels(atoms, start, probe)
    widest = found[0]
    assert is_shut_in(atoms, start, widest.bottleneck + 0.001)
    assert not is_shut_in(atoms, start, widest.bottleneck - 0.001)
    for tunnel in found:
        assert tunnel.points[0] == pytest.approx(start)
        assert tunnel.radii == pytest.approx(gaps(atoms, tunnel.points))
        assert probe - 0.001 < tunnel.bottleneck <= widest.bottleneck + 0.001
        between = np.linspace(tunnel.points[:-1], tunnel.points[1:], 4).reshape(-1, 3)
        assert gaps(atoms, between).min() > tunnel.bottleneck - 0.005
        steps = np.linalg.norm(np.diff(tunnel.points, axis=0), axis=1)
        assert steps.sum() == pytest.approx(tunnel.length)
        assert tunnel.radii[-1] >= 3
    return widest


@pytest.mark.parametrize("seed", range(25))
def test_bottleneck_is_exact_for_unequal_radii(seed):
    generator = np.random.default_rng(seed)
    ways = generator.normal(size=(110, 3))
    xyz = ways / np.linalg.norm(ways, axis=1, keepdims=True) * generator.uniform(8, 10, (110, 1))
    atoms = molpeel.Atoms(xyz, generator.uniform(0.5, 3.5, 110))
    check_against_cavities(atoms, np.zeros(3), 0.2)


def test_bottleneck_in_a_protein():
    atoms = molpeel.read(pymol_file("data/demo/il2.pdb"))
    cavity = molpeel.surface(atoms).cavities[0]
    start = molpeel.tunnels(atoms, atoms[cavity.atoms], 0.3)[0].points[0]
    widest = check_against_cavities(atoms, start, 0.3)
    assert set(widest.bottleneck_residues) <= set(widest.residues)
    assert len(widest.bottleneck_atoms) >= 3
    move = motion(0)
    moved = molpeel.tunnels(atoms.replace(xyz=move(atoms.xyz)), move(start), 0.3)[0]
    assert moved.bottleneck == pytest.approx(widest.bottleneck, abs=0.001)


HOURGLASS = [3, 3, 2, 1.2, 2, 2.5, 2.5, 3, 3, 3, 3, 3, 2.5, 2.5, 2, 1.7, 2, 3, 3]


@pytest.mark.parametrize("move", [np.array, motion(2)])
def test_both_ends_of_a_tube(move):
    atoms = tube(HOURGLASS)
    atoms, start = atoms.replace(xyz=move(atoms.xyz)), move([0.0, 0, 0])
    wide, narrow = molpeel.tunnels(atoms, start)
    assert (wide.bottleneck, narrow.bottleneck) == pytest.approx((1.7, 1.2), abs=0.001)
    assert narrow.points[narrow.radii.argmin()] == pytest.approx(move([0, 0, -6]), abs=0.01)
    assert len(molpeel.tunnels(atoms, start, probe=1.3)) == 1
    mesh = wide.mesh()
    assert not defects(mesh)
    assert holds(mesh, wide.points).all()


@pytest.mark.parametrize("move", [np.array, motion(3)])
def test_profile_of_a_tube(move):
    atoms = tube(HOURGLASS)
    axis = move([0, 0, 1]) - move([0, 0, 0])
    (pore,) = molpeel.tunnels(atoms.replace(xyz=move(atoms.xyz)), move([0.7, 0.4, 0]), axis=axis)
    inside = np.abs(pore.distances) <= 9
    on_axis = pore.distances[inside, None] * [0, 0, 1]
    assert inside.sum() >= 72
    assert pore.radii[inside] == pytest.approx(gaps(atoms, on_axis), abs=0.01)
    assert pore.bottleneck == pytest.approx(1.2, abs=0.01)
    (found,) = molpeel.tunnels(atoms.replace(xyz=move(atoms.xyz)), move([0, 0, 0]), axis="auto")
    assert abs(found.axis @ axis) == pytest.approx(1)


def test_each_hole_in_a_thin_shell_is_a_tunnel():
    atoms = shell(6, spacing=1.5)
    for way, size in (([1, 0, 0], 4.0), ([0, 1, 0], 3.3), ([0, 0, -1], 2.8)):
        atoms = atoms[np.linalg.norm(atoms.xyz - 7.5 * np.array(way), axis=1) > size]
    ends = [each.points[-1] for each in molpeel.tunnels(atoms, [0, 0, 0])]
    assert [np.abs(end).argmax() for end in ends] == [0, 1, 2]


def test_a_blocked_pore_keeps_its_profile():
    atoms = molpeel.Atoms.join([tube([2.5] * 21), molpeel.Atoms([[0, 0, 5]], 3.5)])
    (pore,) = molpeel.tunnels(atoms, [0, 0, -3], axis="z")
    assert pore.bottleneck == 0
    assert pore.length > 20
    assert not defects(pore.mesh())


@pytest.mark.parametrize("name", ["1akd.pdb.gz", "1grm.xyzr", "1chb.xyzr"])
def test_reference_bottlenecks(name):
    with shared("tunnels/reference.csv").open(encoding="utf-8") as file:
        (row,) = (row for row in csv.DictReader(file) if row["file"] == name)
    atoms, start = (
        molpeel.read(shared(f"tunnels/{name}")),
        [float(row[f"start_{k}"]) for k in "xyz"],
    )
    found = molpeel.tunnels(atoms, start, axis=row["axis"] or None)
    assert found[0].bottleneck == pytest.approx(float(row["bottleneck"]), abs=0.005)
    if row["axis"]:
        both_ends = molpeel.tunnels(atoms, start)[:2]
        assert both_ends[1].bottleneck == pytest.approx(float(row["bottleneck"]), abs=0.05)


def test_a_start_in_an_atom_moves_and_says_so():
    atoms = tube(HOURGLASS)
    first = molpeel.tunnels(atoms, [4.0, 0, 0])[0]
    assert "inside an atom" in first.notes[0]
    assert first.points[0] == pytest.approx([0, 0, 0], abs=2.1)
    assert first.bottleneck == pytest.approx(1.7, abs=0.001)


def test_a_start_by_a_wall_is_named_as_the_bottleneck():
    first = molpeel.tunnels(tube(HOURGLASS), [2.0, 0, 0])[0]
    assert first.bottleneck == pytest.approx(1.0, abs=0.001)
    assert "1.70" in first.notes[0]


def test_messages_give_the_largest_probe():
    atoms = tube(HOURGLASS)
    with pytest.raises(molpeel.InputError, match="no way out") as refusal:
        molpeel.tunnels(atoms, [0, 0, 0], probe=2)
    largest = float(re.search(r"passes is ([0-9.]+)", str(refusal.value))[1])
    assert largest == pytest.approx(1.7, abs=0.0011)
    assert molpeel.tunnels(atoms, [0, 0, 0], probe=largest)
    with pytest.raises(molpeel.InputError, match=r"outside.* 4\.000 Å"):
        molpeel.tunnels(atoms, [10.0001, 0, 0])
    with pytest.raises(molpeel.InputError, match="any size"):
        molpeel.tunnels(shell(3), [0, 0, 0])
    with pytest.raises(molpeel.InputError, match="outside any pore"):
        molpeel.tunnels(atoms, [30, 0, 0], axis="z")


def test_a_ligand_or_its_pocket_as_the_start(protease, ranked):
    by_ligand, by_pocket = (molpeel.tunnels(protease, at) for at in ("resn 478", ranked[0]))
    assert "478_200" in by_ligand[0].notes[0]
    assert by_ligand[0].bottleneck == pytest.approx(by_pocket[0].bottleneck, abs=0.001)
    assert by_ligand[0].bottleneck > 2
    assert not any("478" in name for name in by_pocket[0].residues)


@pytest.mark.parametrize(
    "options",
    [{"probe": 0}, {"probe": np.nan}, {"probe": 1e9}, {"axis": "up"}, {"axis": [0, 0, 0]}]
    + [{"start": start} for start in (None, [0, np.inf, 0], [1e300, 0, 0], [[0, 0], [1]])],
)
def test_bad_input(options):
    with pytest.raises(molpeel.InputError):
        molpeel.tunnels(tube(HOURGLASS), **{"start": [0, 0, 0]} | options)
