"""Looking at ChimeraX's models, in tests."""

import numpy as np


def names(model):
    return [child.name for child in model.child_models() if child.name != "missing structure"]


def child(model, name):
    (found,) = (child for child in model.child_models() if child.name == name)
    return found


def patch_colours(surface, atoms):
    """The distinct colours of these atoms' part of the surface."""
    rows = surface.atoms.mask(atoms)[surface.vertex_to_atom_map()]
    return np.unique(surface.get_vertex_colors(create=True)[rows], axis=0).tolist()


def add_coordsets(structure, count):
    """In each set, the last chain has moved half an ångström further along x."""
    atoms = structure.atoms
    is_moving = atoms.residues.chain_ids == atoms[-1].residue.chain_id
    sets = np.array([atoms.coords + np.outer(is_moving, [k / 2, 0, 0]) for k in range(count)])
    structure.add_coordsets(sets)
    structure.active_coordset_id = 1
