"""Awkward files of each kind, made from the HIV protease that PyMOL ships."""

from functools import cache

import numpy as np

import molpeel
from support import pymol_file

_WATER = np.array([[0, 0, 0], [0.757, 0.586, 0], [-0.757, 0.586, 0], [0, 0.15, 0], [0, -0.4, 0.57]])


@cache
def dimer():
    """The ends of both chains, which interlock: A 90-99 and B 90-99."""
    atoms = molpeel.read(pymol_file("data/tut/1hpv.pdb"), ligands=False)
    part = atoms[atoms.residue_number >= 90]
    return molpeel.Atoms.join([part]).replace(box=None, left_out=(), notes=())


def chain(name):
    return dimer()[dimer().chain == name]


def pdb_text(atoms, segment="", elements=True):
    segments = np.broadcast_to(segment, len(atoms))
    lines = []
    for row, (x, y, z) in enumerate(atoms.xyz):
        name, element = atoms.name[row], atoms.element[row].upper() if elements else ""
        lines.append(
            f"ATOM  {row + 1:5} {name if len(name) > 3 else ' ' + name:4} "
            f"{atoms.residue_name[row].rjust(3):4}{atoms.chain[row]:1}{atoms.residue_number[row]:4}"
            f"{atoms.insertion_code[row]:1}   {x:8.3f}{y:8.3f}{z:8.3f}  1.00  0.00      "
            f"{segments[row]:4}{element:>2}\n"
        )
    return "".join(lines)


def gro_text(atoms, box="   5.00000   6.00000   7.00000", decimals=4):
    rows = zip(atoms.residue_number, atoms.residue_name, atoms.name, atoms.xyz / 10, strict=True)
    lines = [
        f"{number:5}{residue:5}{name:>5}{row:5}"
        + "".join(f"{value:{decimals + 5}.{decimals}f}" for value in xyz)
        for row, (number, residue, name, xyz) in enumerate(rows, 1)
    ]
    return "\n".join(["made up t= 20.0", str(len(atoms)), *lines, box, ""])


def molecules(residue, names, shape=_WATER, count=3):
    """Copies of a small molecule, in a row beside the dimer."""
    corner = dimer().xyz.max(axis=0).round()
    return molpeel.Atoms.join(
        [
            molpeel.Atoms(
                np.add(shape[: len(names)], corner + np.array([6 * copy, 0, 0])),
                0,
                name=names,
                residue_name=residue,
                residue_number=200 + copy,
                chain="W",
            )
            for copy in range(count)
        ]
    )


def with_sites(atoms, names):
    """With particles of those names beside each CB, in its residue."""
    rows = np.repeat(np.arange(len(atoms)), np.where(atoms.name == "CB", 1 + len(names), 1))
    extra = np.append(False, np.diff(rows) == 0)
    labels, xyz = atoms.name[rows].astype("U4"), atoms.xyz[rows]
    labels[extra] = np.resize(names, extra.sum())
    xyz[extra] += np.resize([[0.25, 0, 0], [0, 0.25, 0]], (extra.sum(), 3))
    return atoms[rows].replace(name=labels, xyz=xyz)


def cases():
    """Files that all hold the dimer and nothing else that has a surface."""
    both, first, second = dimer(), chain("A"), chain("B")
    numbers = both.residue_number
    solvated = {
        f"water-{residue}": pdb_text(
            molpeel.Atoms.join([both, molecules(residue, names.split())]), elements=False
        )
        for residue, names in {
            "SOLV": "OW HW1 HW2",
            "TP3": "O H1 H2",
            "XYZ": "O1 H1 H2 M",
            "W5": "OW HW1 HW2 LP1 LP2",
        }.items()
    }
    moved = both.replace(xyz=both.xyz + np.random.default_rng(0).normal(0, 0.3, both.xyz.shape))
    unended = np.where(first.name == "OXT", "OX", first.name)
    return solvated | {
        "codes-dropped": pdb_text(
            both.replace(residue_number=np.where((numbers > 92) & (numbers < 96), 93, numbers))
        ),
        "segments": pdb_text(both.replace(chain="P"), np.char.add("PRO", both.chain)),
        "segments-numbered-on": pdb_text(first, "ONE")
        + pdb_text(second.replace(chain="A", residue_number=second.residue_number + 10), "TWO"),
        "one-letter": pdb_text(both.replace(chain="A")),
        "one-letter-overlapping-numbers": pdb_text(first)
        + pdb_text(second.replace(chain="A", residue_number=second.residue_number - 4)),
        "no-letter": pdb_text(both.replace(chain="")),
        "no-letter-no-ends": pdb_text(first.replace(chain="", name=unended))
        + pdb_text(second.replace(chain="", residue_number=second.residue_number - 50)),
        "models-joined": pdb_text(both) + pdb_text(moved),
        "dummy-masses": pdb_text(with_sites(both, ["MCB1", "MCB2"]), elements=False),
        "drude": pdb_text(with_sites(both, ["DCB", "LPA"]), elements=False),
    }
