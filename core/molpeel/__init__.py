"""Exact molecular surfaces, surface maps and interfaces.

The names here are the public ones. The subpackages may change from one release to the next.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from molpeel.moved import MovedModules

if TYPE_CHECKING:
    from molpeel.atoms import Atoms as Atoms
    from molpeel.atoms.selection import select as select
    from molpeel.colours.colouring import Colouring as Colouring
    from molpeel.colours.palette import Palette as Palette
    from molpeel.errors import InputError as InputError
    from molpeel.fields.grid import Grid as Grid
    from molpeel.fields.vertex_features import features as features
    from molpeel.files.grids.formats import read_grid as read_grid
    from molpeel.files.grids.formats import write_grid as write_grid
    from molpeel.files.libraries.converting import atoms_from as atoms_from
    from molpeel.files.meshes.writing import write_mesh as write_mesh
    from molpeel.files.structures.reading import read as read
    from molpeel.files.structures.reading import read_models as read_models
    from molpeel.files.trajectories.reading import read_frames as read_frames
    from molpeel.interfaces import interface as interface
    from molpeel.interfaces.bonds import Bonds as Bonds
    from molpeel.interfaces.crystal import CrystalContact as CrystalContact
    from molpeel.interfaces.crystal import crystal_contacts as crystal_contacts
    from molpeel.interfaces.interface import Interface as Interface
    from molpeel.interfaces.residues import Residues as Residues
    from molpeel.interfaces.sheet import Contacts as Contacts
    from molpeel.interfaces.sheet import Sheet as Sheet
    from molpeel.kernels.job import progress as progress
    from molpeel.kernels.job import threads as threads
    from molpeel.maps.closing import Closing as Closing
    from molpeel.maps.comparison import Comparison as Comparison
    from molpeel.maps.disc import DiscGrid as DiscGrid
    from molpeel.maps.disc import DiscMap as DiscMap
    from molpeel.maps.disc import disc_map as disc_map
    from molpeel.maps.disc_comparison import DiscComparison as DiscComparison
    from molpeel.maps.flat import FlatMap as FlatMap
    from molpeel.maps.flat import MapGrid as MapGrid
    from molpeel.maps.globe import SphereMap as SphereMap
    from molpeel.maps.globe import sphere_map as sphere_map
    from molpeel.maps.quality import Quality as Quality
    from molpeel.mesh import FaceKind as FaceKind
    from molpeel.mesh import Mesh as Mesh
    from molpeel.mesh.neighbourhoods import Neighbourhoods as Neighbourhoods
    from molpeel.mesh.neighbourhoods import neighbourhoods as neighbourhoods
    from molpeel.surfaces.accessibility import accessible as accessible
    from molpeel.surfaces.accessibility import solvent_mask as solvent_mask
    from molpeel.surfaces.cavity import Cavity as Cavity
    from molpeel.surfaces.depth import depth as depth
    from molpeel.surfaces.dots import Dots as Dots
    from molpeel.surfaces.dots import dots as dots
    from molpeel.surfaces.even import EvenMesh as EvenMesh
    from molpeel.surfaces.even import even_mesh as even_mesh
    from molpeel.surfaces.exact import Surface as Surface
    from molpeel.surfaces.exact import sasa as sasa
    from molpeel.surfaces.exact import surface as surface
    from molpeel.surfaces.faces import Arcs as Arcs
    from molpeel.surfaces.faces import ConcaveFaces as ConcaveFaces
    from molpeel.surfaces.faces import ConvexFaces as ConvexFaces
    from molpeel.surfaces.faces import Faces as Faces
    from molpeel.surfaces.faces import SaddleFaces as SaddleFaces
    from molpeel.surfaces.lattice import lattice_mesh as lattice_mesh
    from molpeel.surfaces.marching import contour as contour
    from molpeel.surfaces.patches import Patch as Patch
    from molpeel.surfaces.patches import patches as patches
    from molpeel.surfaces.wires import Wires as Wires
    from molpeel.surfaces.wires import wires as wires
    from molpeel.voids.pocket import Pocket as Pocket
    from molpeel.voids.search import pockets as pockets
    from molpeel.voids.tunnel import Tunnel as Tunnel
    from molpeel.voids.ways_out import tunnels as tunnels

__version__ = "0.2.0"

sys.meta_path.append(MovedModules())

# A module is imported when one of its names is first used, so that the shell starts quickly.
_NAMES_BY_MODULE = {
    "atoms": "Atoms",
    "atoms.selection": "select",
    "colours.colouring": "Colouring",
    "colours.palette": "Palette",
    "errors": "InputError",
    "fields.grid": "Grid",
    "fields.vertex_features": "features",
    "files.grids.formats": "read_grid write_grid",
    "files.libraries.converting": "atoms_from",
    "files.meshes.writing": "write_mesh",
    "files.structures.reading": "read read_models",
    "files.trajectories.reading": "read_frames",
    "interfaces": "interface",
    "interfaces.bonds": "Bonds",
    "interfaces.crystal": "CrystalContact crystal_contacts",
    "interfaces.interface": "Interface",
    "interfaces.residues": "Residues",
    "interfaces.sheet": "Contacts Sheet",
    "kernels.job": "progress threads",
    "maps.closing": "Closing",
    "maps.comparison": "Comparison",
    "maps.disc": "DiscGrid DiscMap disc_map",
    "maps.disc_comparison": "DiscComparison",
    "maps.flat": "FlatMap MapGrid",
    "maps.globe": "SphereMap sphere_map",
    "maps.quality": "Quality",
    "mesh": "FaceKind Mesh",
    "mesh.neighbourhoods": "Neighbourhoods neighbourhoods",
    "surfaces.accessibility": "accessible solvent_mask",
    "surfaces.cavity": "Cavity",
    "surfaces.depth": "depth",
    "surfaces.dots": "Dots dots",
    "surfaces.even": "EvenMesh even_mesh",
    "surfaces.exact": "Surface sasa surface",
    "surfaces.faces": "Arcs ConcaveFaces ConvexFaces Faces SaddleFaces",
    "surfaces.lattice": "lattice_mesh",
    "surfaces.marching": "contour",
    "surfaces.patches": "Patch patches",
    "surfaces.wires": "Wires wires",
    "voids.pocket": "Pocket",
    "voids.search": "pockets",
    "voids.tunnel": "Tunnel",
    "voids.ways_out": "tunnels",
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
