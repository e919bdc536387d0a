"""Poisson–Boltzmann potentials, from APBS (Jurrus and others, Protein Sci. 27, 112, 2018)."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.atoms import Atoms
from molpeel.atoms.atom_types import atom_types
from molpeel.fields.force_field import ChargedAtoms, charged_atoms
from molpeel.fields.grid import Grid, sample_grid
from molpeel.fields.programs import find_program, run_program
from molpeel.memory import check_memory

PHYSIOLOGICAL_SALT = 0.15  # mol/L

_SPACING = 0.5  # Å, or more where the grid would pass _MOST_NODES
_MOST_NODES = 161**3
_BYTES_PER_NODE = 250
_MARGIN = 3.0  # Å of fine grid around the points
_COARSE_GROWTH = 1.7


def apbs_potential(atoms: Atoms, points: Floats) -> Floats:
    """(p,) the potential of the atoms at (p, 3) points, in kT/e, in 0.15 M salt."""
    find_program("apbs")  # before PDB2PQR's work
    if not len(points):
        return np.zeros(0)
    charged = charged_atoms(atom_types(atoms), np.arange(len(atoms)))
    return sample_grid(apbs_grid(charged, charged.charge, points, PHYSIOLOGICAL_SALT), points)


def apbs_grid(atoms: ChargedAtoms, charge: Floats, around: Floats, salt: float) -> Grid:
    """The potential in kT/e of `charge` on the atoms, on a grid that holds the points `around`.

    The equation is the linear one, with dielectric constants 2 and 80 and `salt` in mol/L.
    """
    low, high = around.min(axis=0) - _MARGIN, around.max(axis=0) + _MARGIN
    nodes = _node_counts(high - low)
    check_memory(float(nodes.prod()), "grid nodes", _BYTES_PER_NODE, "choose fewer atoms")
    # APBS reads few digits, so the grid is put at the origin.
    centre, size = (low + high) / 2, np.ceil(high - low)
    xyz = atoms.xyz - centre
    everything = np.vstack([xyz, size / 2, -size / 2])
    middle = (everything.min(axis=0) + everything.max(axis=0)) / 2
    coarse = _COARSE_GROWTH * np.ptp(everything, axis=0).max() + 10
    table = np.column_stack([xyz, charge, atoms.radii])
    with TemporaryDirectory(prefix="molpeel-") as name:
        folder = Path(name)
        np.savetxt(folder / "in.pqr", table, "ATOM 1 X XXX 1 %.3f %.3f %.3f %.4f %.4f")
        (folder / "apbs.in").write_text(_input(nodes, size, coarse, middle, salt), encoding="ascii")
        # A build for clusters adds its process's number to the name.
        written = run_program("apbs", ["apbs.in"], folder, "out*.dx").read_text(encoding="ascii")
    numbers = written.partition("data follows")[2].partition("attribute")[0]
    values = np.fromstring(numbers, np.float32, sep=" ").reshape(nodes)
    return Grid(values, centre - size / 2, np.diag(size / (nodes - 1)))


def _node_counts(size: Floats) -> Ints:
    """APBS's multigrid wants one more than a multiple of 32."""
    spacing = _SPACING
    while (nodes := 32 * np.ceil(size / spacing / 32).astype(np.int64) + 1).prod() > _MOST_NODES:
        spacing *= 1.05
    return nodes


def _input(nodes: Ints, size: Floats, coarse: float, middle: Floats, salt: float) -> str:
    def words(values: Floats | Ints) -> str:
        return " ".join(f"{value:g}" for value in values)

    ions = [f"ion charge {sign} conc {salt:g} radius 2.0" for sign in (1, -1) if salt]
    lines = [
        "read mol pqr in.pqr end",
        "elec mg-auto mol 1 lpbe bcfl sdh",
        f"dime {words(nodes)}",
        f"cglen {coarse:g} {coarse:g} {coarse:g} cgcent {words(middle)}",
        f"fglen {words(size)} fgcent 0 0 0",
        "pdie 2 sdie 80 temp 298.15 srfm smol srad 1.4 sdens 10 swin 0.3 chgm spl2",
        *ions,
        "calcenergy no calcforce no",
        "write pot dx out",
        "end",
        "quit",
    ]
    return "\n".join(lines) + "\n"
