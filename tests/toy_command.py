"""A command with every kind of option and of result. The hosts have no code for it."""

import threading
from dataclasses import replace
from types import SimpleNamespace

import numpy as np

from molpeel import Mesh
from molpeel.commands.common import outcome as made
from molpeel.commands.common.declaration import PROBE, Command, Kind, Option
from molpeel.fields.grid import Grid
from molpeel.kernels.job import report

CORNERS = np.array([[1.0, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]])
TRIANGLES = [[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]]
TEXTS = ["{0.name}'; delete all", *(f"A:LYS{number}" for number in range(11))]
RELEASE = threading.Event()  # With wait=1, the command runs until this is set.


def tetrahedron(centre):
    return Mesh(centre + 2 * CORNERS, TRIANGLES, atom=0)


def run(atoms, **options):
    while options["wait"] and not RELEASE.wait(0.01):
        report("waiting", 0.5)
    first, count = atoms.xyz[0], len(atoms)
    solid = made.Solid("solid", tetrahedron(first))
    residues = np.arange(len(atoms.residue_labels))
    plain = made.Outcome(
        made.conditions(atoms, options["probe"]),
        result=SimpleNamespace(atoms=atoms, **options),
        shapes=[solid],
        tables=[
            made.Table(
                "residues",
                {"residue": atoms.residue_labels, "atoms": np.bincount(atoms.residue_index)},
                [np.flatnonzero(atoms.residue_index == residue) for residue in residues],
            )
        ],
        figures=[
            made.Figure(
                "strip",
                lambda figure: figure.add_subplot(xlim=(0, count), ylim=(0, 1)),
                (4, 2),
                lambda x, y: int(x) if 0 <= x < count and 0 <= y <= 1 else None,
                lambda rows: np.column_stack([rows + 0.5, np.full(len(rows), 0.5)]),
            )
        ],
        atom_values={"area": np.arange(count) + 0.5, "depth": atoms.xyz[:, 0]},
    )
    if options["show"] == "morph":
        return replace(plain, shapes=[replace(solid, morph=[tetrahedron(first + 10)])])
    if options["show"] == "solid":
        return plain
    points, rows = first + CORNERS, np.array([0, 0, -1, -1])
    return replace(
        plain,
        shapes=[
            solid,
            made.Lines("lines", points, np.array([[0, 1], [2, 3]]), rows),
            made.Points("dots", points, CORNERS / 3**0.5, rows, np.tile([0.0, 0, 1], (4, 1))),
            made.Labels("labels", first + np.arange(len(TEXTS))[:, None], TEXTS),
            made.Dashes("bonds", np.array([[first, first + 3]]), np.array([[0, -1]]), (1, 0, 0)),
            made.ExtraAtoms("neighbour", atoms.replace(xyz=np.add(atoms.xyz, (0, 20, 0)))),
        ],
        selections={"first": atoms.residue_index == 0},
        grids={"mask": Grid(np.arange(24.0).reshape(2, 3, 4), first, np.diag([1.0, 2, 3]))},
        colour_bar=made.ColourBar("Depth", [-1, 0, 1], np.eye(3, dtype=int)),
    )


TOY = Command(
    "toy",
    "Draw a tetrahedron on the first atom.\n\nIt is for tests.",
    (
        PROBE,
        Option("show", Kind.CHOICE, "solid", "What to draw.", ("solid", "everything", "morph")),
        Option("units", Kind.SELECTIONS, None, "Several selections."),
        Option("wait", Kind.FLAG, False, "Run until released."),
        Option("two_words", Kind.INTEGER, 2, "A count."),
        Option("colour", Kind.TEXT, "", "Any text."),
        Option("mark", Kind.SELECTION, None, "Some atoms."),
        Option("other", Kind.STRUCTURE, None, "Other atoms."),
        Option("grid", Kind.GRID, None, "A grid."),
    ),
    run,
)


# Two conformers, an insertion code, a second chain and a water.
SMALL_PDB = """\
ATOM      1  N   SER A   1       0.000   0.000   0.000  1.00 10.00           N
ATOM      2  CA  SER A   1       1.500   0.000   0.000  1.00 10.00           C
ATOM      3  OG ASER A   1       3.000   0.000   0.000  0.30 10.00           O
ATOM      4  OG BSER A   1       4.000   0.000   0.000  0.70 10.00           O
ATOM      5  CA  SER A   1A      8.000   0.000   0.000  1.00 10.00           C
ATOM      6  CA  SER B   1      12.000   0.000   0.000  1.00 10.00           C
HETATM    7  O   HOH B   9      20.000   0.000   0.000  1.00 10.00           O
"""
SMALL_X = [0, 1.5, 4, 8, 12]
