"""Exact molecular surfaces, surface maps and interfaces.

The names here are the public ones. The subpackages may change from one release to the next.
"""

from molpeel.atoms import Atoms
from molpeel.errors import InputError
from molpeel.files.grids import read_grid, write_grid
from molpeel.files.meshes import write_mesh
from molpeel.files.structures import read, read_models
from molpeel.interfaces import interface
from molpeel.kernels.job import progress, threads
from molpeel.maps.globe import SphereMap, sphere_map
from molpeel.mesh import FaceKind, Mesh
from molpeel.surfaces.accessibility import accessible, solvent_mask
from molpeel.surfaces.cavity import Cavity
from molpeel.surfaces.dots import dots
from molpeel.surfaces.exact import Surface, sasa, surface
from molpeel.surfaces.lattice import lattice_mesh
from molpeel.surfaces.marching import contour
from molpeel.surfaces.wires import wires

__version__ = "0.1.0"

__all__ = [
    "Atoms",
    "Cavity",
    "FaceKind",
    "InputError",
    "Mesh",
    "SphereMap",
    "Surface",
    "accessible",
    "contour",
    "dots",
    "interface",
    "lattice_mesh",
    "progress",
    "read",
    "read_grid",
    "read_models",
    "sasa",
    "solvent_mask",
    "sphere_map",
    "surface",
    "threads",
    "wires",
    "write_grid",
    "write_mesh",
]
