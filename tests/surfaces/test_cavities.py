import numpy as np
from pytest import approx

import molpeel
from molpeel.mesh.checks import defects
from support import shared_spheres


def cage(radius, centre=(0, 0, 0)):
    """Points on a sphere, too close for a probe to pass between atoms on them."""
    count = int(2.5 * radius**2)
    z = np.linspace(-1, 1, 2 * count + 1)[1::2]
    angle, ring = np.arange(count) * np.pi * (3 - 5**0.5), np.sqrt(1 - z**2)
    return radius * np.column_stack([ring * np.cos(angle), ring * np.sin(angle), z]) + centre


def test_a_cage_has_one_cavity():
    atoms = molpeel.Atoms(cage(6, (10, 20, 30)), 1.8)
    whole, outer = molpeel.surface(atoms), molpeel.surface(atoms, cavities=False)
    (cavity,) = whole.cavities
    assert outer.cavities == []
    assert cavity.volume == approx(outer.volume - whole.volume)
    assert cavity.area == approx(whole.area - outer.area)
    assert cavity.sas_area == approx(whole.sas_area - outer.sas_area)
    assert cavity.atom_area == approx(whole.atom_area - outer.atom_area)
    assert cavity.centre == approx([10, 20, 30], abs=0.02)
    assert list(cavity.atoms) == list(range(len(atoms)))
    mesh = cavity.mesh(15)
    assert not defects(mesh)
    assert -mesh.volume == approx(cavity.volume, rel=0.005)
    centres = mesh.vertices[mesh.triangles].mean(axis=1)
    assert cavity.centre == approx(np.average(centres, 0, mesh.triangle_areas), abs=1e-3)


def test_a_cavity_that_just_holds_the_probe_is_the_probe():
    (cavity,) = molpeel.surface(
        molpeel.Atoms(3 * np.vstack([np.eye(3), -np.eye(3)]), 2), 1
    ).cavities
    assert (cavity.area, cavity.volume) == approx((4 * np.pi, 4 / 3 * np.pi))
    assert cavity.atom_area == approx([4 * np.pi / 6] * 6)


def test_solids_that_float_in_a_cavity_belong_to_it():
    parts = [cage(22), cage(6, (-8, 0, 0)), [[9, 0, 0]], [[-8, 0, 0]], [[0, 0, -40]], [[21, 21, 0]]]
    atoms = molpeel.Atoms(
        np.vstack(parts), np.repeat([1.8, 1.8, 1, 0.5, 1, 1], list(map(len, parts)))
    )
    alone = [molpeel.surface(molpeel.Atoms(part, 1.8)) for part in parts[:2]]
    big, small = molpeel.surface(atoms).cavities
    inner_cage = alone[1].volume + alone[1].cavities[0].volume
    assert big.volume == approx(alone[0].cavities[0].volume - inner_cage - 4 / 3 * np.pi)
    assert small.volume == approx(alone[1].cavities[0].volume - np.pi / 6)
    outer = molpeel.surface(atoms, cavities=False)
    assert list(outer.atom_area[-4:] > 0) == [False, False, True, True]


def test_cavities_keep_their_size_where_their_probes_overlap():
    def lattice(cells):
        return molpeel.Atoms(3.8 * np.indices((cells + 1, 2, 2)).reshape(3, -1).T, 1.35)

    (single,) = molpeel.surface(lattice(1)).cavities
    row = molpeel.surface(lattice(3))
    assert [cavity.volume for cavity in row.cavities] == approx([single.volume] * 3)
    filled = molpeel.surface(lattice(3), cavities=False).volume - row.volume
    assert filled < 0.99 * 3 * single.volume


def test_c60_has_exactly_one():
    (cavity,) = molpeel.surface(shared_spheres("c60")).cavities
    assert len(cavity.atoms) == 60


def test_a_proteins_cavities(protein_surface):
    cavities = protein_surface.cavities
    volumes = [cavity.volume for cavity in cavities]
    assert volumes == sorted(volumes, reverse=True)
    assert volumes[-1] > 4 / 3 * np.pi * 1.4**3
    for cavity in cavities:
        assert -cavity.mesh(15).volume == approx(cavity.volume, rel=0.02)
        assert set(cavity.residues) <= set(protein_surface.atoms.residue_labels)
