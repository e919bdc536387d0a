"""One small molecule, written in every format that molpeel reads."""

import numpy as np

# name, residue, number, element, x, y, z
ATOMS = [
    ("N", "GLY", 1, "N", -1.195, 0.2, -0.206),
    ("CA", "GLY", 1, "C", 0.23, 0.318, -0.502),
    ("C", "GLY", 1, "C", 1.059, -0.39, 0.542),
    ("O", "GLY", 1, "O", 0.545, -0.975, 1.499),
    ("N", "MSE", 2, "N", 2.38, -0.345, 0.37),
    ("SE", "MSE", 2, "Se", 4.125, -2.5, 1.75),
]
XYZ = np.array([atom[4:] for atom in ATOMS])
ELEMENTS = [atom[3] for atom in ATOMS]
BONDI = [1.55, 1.7, 1.7, 1.52, 1.55, 1.9]


def atom_line(name, residue="ALA", number=1, xyz=(0, 0, 0), **fields):
    """A PDB line. `name` is placed as the standard asks, unless it is padded to four letters."""
    f = {"record": "ATOM", "serial": 1, "conformer": "", "chain": "A", "code": ""}
    f |= {"occupancy": 1, "element": ""} | fields
    placed = name if len(name) == 4 or len(f["element"]) == 2 else f" {name}"
    return (
        f"{f['record']:6}{f['serial']:>5} {placed:4}{f['conformer']:1}{residue:>3}"
        f"{f['chain']:>2}{number:>4}{f['code']:1}   {xyz[0]:8.3f}{xyz[1]:8.3f}{xyz[2]:8.3f}"
        f"{f['occupancy']:6.2f} 20.00          {f['element'].upper():>2}\n"
    )


def _lines(layout):
    names = ("name", "residue", "number", "element", "x", "y", "z", "radius")
    rows = [(*atom, radius) for atom, radius in zip(ATOMS, BONDI, strict=True)]
    return "".join(
        layout.format(k=k, **dict(zip(names, row, strict=True))) + "\n"
        for k, row in enumerate(rows, 1)
    )


_CIF_TAGS = "id type_symbol label_atom_id label_comp_id label_asym_id label_seq_id"
_CIF_TAGS += " Cartn_x Cartn_y Cartn_z"
PDB = "".join(atom_line(*atom[:3], atom[4:], element=atom[3]) for atom in ATOMS)
SAMPLES = {
    "pdb": f"REMARK   1 résumé, in Å\n{PDB}END\n",
    "cif": "data_x\n_struct.title 'résumé'\nloop_\n"
    + "".join(f"_atom_site.{tag}\n" for tag in _CIF_TAGS.split())
    + _lines("{k} {element} {name} {residue} A {number} {x} {y} {z}"),
    "pqr": _lines("ATOM {k} {name} {residue} A {number} {x} {y} {z} -0.25 {radius}"),
    "xyzr": _lines("{x} {y} {z} {radius}"),
    "xyzrn": _lines("{x} {y} {z} {radius} 1 {name}_{residue}_{number}"),
    "xyz": "6\nrésumé\n" + _lines("{element} {x} {y} {z}"),
    "mol2": "@<TRIPOS>MOLECULE\nrésumé\n6 0 2\nSMALL\nUSER_CHARGES\n@<TRIPOS>ATOM\n"
    + _lines("{k} {name} {x} {y} {z} {element}.3 {number} {residue}{number} -0.25"),
    "sdf": "résumé\n  molpeel           3D\n\n  6  0  0  0  0  0  0  0  0  0999 V2000\n"
    + _lines("{x:10.4f}{y:10.4f}{z:10.4f} {element:3} 0  0")
    + "M  END\n$$$$\n",
    "mol": "\n\n\n  0  0  0     0  0            999 V3000\nM  V30 BEGIN CTAB\n"
    + "M  V30 COUNTS 6 0 0 0 0\nM  V30 BEGIN ATOM\n"
    + _lines("M  V30 {k} {element} {x} {y} -\nM  V30 {z} 0")
    + "M  V30 END ATOM\nM  V30 END CTAB\nM  END\n",
}
