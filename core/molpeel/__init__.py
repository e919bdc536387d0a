"""Exact molecular surfaces, surface maps and interfaces.

The names here are the public ones. The subpackages may change from one release to the next.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from molpeel.atoms import Atoms as Atoms
    from molpeel.errors import InputError as InputError
    from molpeel.files.grids.formats import read_grid as read_grid
    from molpeel.files.grids.formats import write_grid as write_grid
    from molpeel.files.meshes.writing import write_mesh as write_mesh
    from molpeel.files.structures.reading import read as read
    from molpeel.files.structures.reading import read_models as read_models
    from molpeel.interfaces import interface as interface
    from molpeel.kernels.job import progress as progress
    from molpeel.kernels.job import threads as threads
    from molpeel.maps.globe import SphereMap as SphereMap
    from molpeel.maps.globe import sphere_map as sphere_map
    from molpeel.mesh import FaceKind as FaceKind
    from molpeel.mesh import Mesh as Mesh
    from molpeel.surfaces.accessibility import accessible as accessible
    from molpeel.surfaces.accessibility import solvent_mask as solvent_mask
    from molpeel.surfaces.cavity import Cavity as Cavity
    from molpeel.surfaces.dots import dots as dots
    from molpeel.surfaces.exact import Surface as Surface
    from molpeel.surfaces.exact import sasa as sasa
    from molpeel.surfaces.exact import surface as surface
    from molpeel.surfaces.lattice import lattice_mesh as lattice_mesh
    from molpeel.surfaces.marching import contour as contour
    from molpeel.surfaces.wires import wires as wires

__version__ = "0.1.0"

# A module is imported when one of its names is first used, so that the shell starts quickly.
_NAMES_BY_MODULE = {
    "atoms": "Atoms",
    "errors": "InputError",
    "files.grids.formats": "read_grid write_grid",
    "files.meshes.writing": "write_mesh",
    "files.structures.reading": "read read_models",
    "interfaces": "interface",
    "kernels.job": "progress threads",
    "maps.globe": "SphereMap sphere_map",
    "mesh": "FaceKind Mesh",
    "surfaces.accessibility": "accessible solvent_mask",
    "surfaces.cavity": "Cavity",
    "surfaces.dots": "dots",
    "surfaces.exact": "Surface sasa surface",
    "surfaces.lattice": "lattice_mesh",
    "surfaces.marching": "contour",
    "surfaces.wires": "wires",
}
_HOMES = {name: module for module, names in _NAMES_BY_MODULE.items() for name in names.split()}

if not TYPE_CHECKING:
    __all__ = sorted(_HOMES)

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module 'molpeel' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"molpeel.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__():
        return [*__all__, "__version__"]
