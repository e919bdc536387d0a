import pickle

import numpy as np
import pytest
from scipy.integrate import quad

import molpeel
from hollow_shapes import RADIUS, holds, motion, shell, tube, well
from molpeel.mesh.checks import defects
from support import pymol_file, shared

PROBE, LID = 1.4, 8.0


@pytest.mark.parametrize("inner", [3, 6, 9])
def test_hollow_ball(inner):
    (pocket,) = molpeel.pockets(shell(inner))
    assert pocket.volume == pytest.approx(4 / 3 * np.pi * inner**3, rel=0.03)
    assert pocket.area == pytest.approx(4 * np.pi * inner**2, rel=0.03)
    assert pocket.centre == pytest.approx(0, abs=0.05)
    assert (pocket.mouths, pocket.mouth_area) == (0, 0)


def well_volume(inner, height):
    """A cylinder less the lid's cap, with both its rims rounded by the probe."""
    lid_height = np.sqrt((LID + RADIUS) ** 2 - (inner + RADIUS) ** 2)
    rim = inner - PROBE  # how far from the axis a probe can go

    def rounded(x):
        return np.sqrt(max(PROBE**2 - (x - rim) ** 2, 0))

    def span(x):
        bottom = -height + RADIUS + (PROBE - rounded(x) if x > rim else 0)
        if x < rim * LID / (LID + PROBE):
            return lid_height - np.sqrt(LID**2 - x**2) - bottom
        return lid_height - np.sqrt((LID + PROBE) ** 2 - rim**2) + rounded(x) - bottom

    return quad(lambda x: 2 * np.pi * x * span(x), 0, inner)[0]


@pytest.mark.parametrize(("inner", "height"), [(2.5, 10), (4, 8), (4, 20), (6, 14)])
@pytest.mark.parametrize("move", [np.array, motion(1)])
def test_cylindrical_well(inner, height, move):
    atoms = well(inner, height)
    (pocket,) = molpeel.pockets(atoms.replace(xyz=move(atoms.xyz)))
    assert pocket.volume == pytest.approx(well_volume(inner, height), rel=0.025)
    assert pocket.mouths == 1
    above_floor = height + np.sqrt((LID + RADIUS) ** 2 - (inner + RADIUS) ** 2)
    deepest, middle = np.hypot(above_floor, [inner, 0]) - LID - RADIUS
    assert middle - 0.1 < pocket.depth < deepest


def test_a_pore_has_two_mouths():
    (pocket,) = molpeel.pockets(tube([3.0] * 15))
    assert pocket.mouths == 2


def test_closed_pockets_are_the_exact_cavities():
    atoms = molpeel.read(pymol_file("data/demo/il2.pdb"))
    closed = sorted(pocket.volume for pocket in molpeel.pockets(atoms) if not pocket.mouths)
    exact = sorted(each.volume for each in molpeel.surface(atoms).cavities if each.volume >= 25)
    assert len(exact) >= 1
    assert closed == pytest.approx(exact, rel=1e-6)


def test_the_best_pocket_holds_the_ligand(protease, ranked):
    best, ligand = ranked[0], protease.xyz[protease.residue_name == "478"]
    assert [name.split(":")[-1] for name in best.ligands] == ["478_200"]
    assert not any(pocket.ligands for pocket in ranked[1:])
    assert np.linalg.norm(ligand - best.centre, axis=1).min() < 2
    assert {"A:ASP25", "B:ASP25", "A:ILE50", "B:ILE50"} <= set(best.residues)
    assert 0.4 < best.apolar < 0.8
    assert best.depth > 8
    assert best.mouths >= 2
    assert best.atom_area.sum() == pytest.approx(best.area)


def test_meshes_are_closed_and_fill_their_pockets(protease, ranked):
    for pocket in ranked[:6]:
        mesh = pocket.mesh(density=10)
        assert not defects(mesh)
        assert mesh.volume == pytest.approx(pocket.volume, rel=0.03)
        assert mesh.area == pytest.approx(pocket.area + pocket.mouth_area, rel=0.03)
        assert np.isin(mesh.atom, pocket.atoms).all()
        assert not holds(pocket.mesh(density=1), protease.xyz[pocket.atoms]).any()


def test_the_search_never_sees_a_ligand(protease, ranked):
    alone = molpeel.pockets(protease[protease.residue_name != "478"])
    assert [each.score for each in alone] == pytest.approx([each.score for each in ranked], 1e-4)
    kept = molpeel.pockets(protease, keep="resn 478")
    assert max(each.volume for each in kept) < ranked[0].volume / 2


@pytest.mark.parametrize("seed", range(3))
def test_motion_and_order_change_nothing(protease, ranked, seed):
    move = motion(seed)
    shuffled = np.argsort(
        np.random.default_rng(seed).random(len(protease)) + protease.residue_index
    )
    moved = molpeel.pockets(protease.replace(xyz=move(protease.xyz))[shuffled])
    assert [each.volume for each in moved] == pytest.approx([each.volume for each in ranked], 1e-3)
    assert [each.mouths for each in moved] == [each.mouths for each in ranked]
    for one, other in zip(ranked, moved, strict=True):
        assert move(one.centre) == pytest.approx(other.centre, abs=1e-3)


def test_a_site_is_one_pocket_however_it_is_named(protease, ranked):
    is_ligand = protease.residue_name == "478"
    (site,) = molpeel.pockets(protease, is_ligand)
    assert holds(site.mesh(), protease.xyz[is_ligand]).all()
    assert site.volume == pytest.approx(ranked[0].volume, rel=0.25)
    for same in ("resn 478", protease[is_ligand], protease.xyz[is_ligand]):
        assert molpeel.pockets(protease, same)[0].volume == pytest.approx(site.volume)
    for near in ("resi 25+50", ranked[0].centre):
        assert molpeel.pockets(protease, near)[0].volume == pytest.approx(site.volume, rel=0.25)


def test_a_site_spans_two_pockets():
    atoms = tube([4.0] * 11 + [1.6] * 11 + [4.0] * 11)
    halves = molpeel.pockets(atoms)
    (whole,) = molpeel.pockets(atoms, [[0.0, 0.0, z] for z in range(-11, 12)])
    assert len(halves) == 2
    assert whole.volume > sum(half.volume for half in halves)


@pytest.mark.parametrize("alone", ["chain", "amino acid"])
def test_peptides_and_amino_acids_can_be_ligands(protease, alone):
    is_ligand = protease.residue_name == "478"
    names = protease.name.astype("U4")
    if alone == "amino acid":
        names[np.flatnonzero(is_ligand)[:2]] = "N", "OXT"
    atoms = protease.replace(
        name=names,
        residue_name=np.where(is_ligand, "PHE", protease.residue_name),
        chain=np.where(is_ligand, "P", protease.chain),
    )
    assert molpeel.pockets(atoms, "P" if alone == "chain" else None)[0].ligands == ["P:PHE200"]


def test_pickles(ranked):
    copy = pickle.loads(pickle.dumps(ranked[0]))
    assert copy.mesh().volume == pytest.approx(ranked[0].mesh().volume)


@pytest.mark.parametrize("count", [1, 2, 3, 5])
def test_a_few_atoms_have_none(count):
    assert molpeel.pockets(molpeel.Atoms(np.eye(5, 3)[:count], 1.7)) == []


@pytest.mark.parametrize(
    ("site", "words"),
    [
        ([200.0, 0, 0], "no pocket"),
        (np.zeros(0, bool), "empty"),
        ([1.0, np.nan, 0], "not finite"),
        ([1.5, 2.5], "x, y and z"),
        ("resn XYZ", "empty"),
    ],
)
def test_bad_sites(protease, site, words):
    with pytest.raises(molpeel.InputError, match=words):
        molpeel.pockets(protease, site)


@pytest.mark.parametrize("entry", ["148lE", "3gpoA", "3cpaA"])
def test_motion_changes_no_shallow_pocket(entry):
    atoms = molpeel.read(shared(f"pockets/{entry}.pdb.gz"))
    volumes = [each.volume for each in molpeel.pockets(atoms)]
    for seed in range(2):
        moved = molpeel.pockets(atoms.replace(xyz=motion(seed)(atoms.xyz)))
        assert [each.volume for each in moved] == pytest.approx(volumes, rel=1e-3)


def test_hydrogens_on_carbon_are_apolar_wall():
    path = pymol_file("data/demo/il2.pdb")
    bare, whole = (molpeel.read(path, hydrogens=wanted) for wanted in (False, True))
    assert len(whole) > 1.5 * len(bare)
    shares = [
        np.average([each.apolar for each in found], weights=[each.area for each in found])
        for found in map(molpeel.pockets, (bare, whole))
    ]
    assert shares[1] == pytest.approx(shares[0], abs=0.1)
