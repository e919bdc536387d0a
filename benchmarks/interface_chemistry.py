"""`python -m benchmarks.interface_chemistry` compares interfaces with other programs' values.

It needs ../shared, APBS and PDB2PQR, and takes a few minutes.
"""

import csv

import numpy as np

import molpeel
from benchmarks.structures import SHARED

_FOLDER = SHARED / "complexes"


def main() -> None:
    print("| Entry | Sc | CCP4's | By Coulomb's law | By APBS | By DelPhi |")
    print("| --- " * 6 + "|")
    table = []
    for row in csv.DictReader((_FOLDER / "complementarity.csv").read_text().splitlines()):
        atoms = molpeel.read(_FOLDER / f"{row['entry']}.pdb.gz")
        quick, solved = molpeel.interface(atoms), molpeel.interface(atoms, apbs=True)
        potentials = quick.electrostatic_complementarity, solved.electrostatic_complementarity
        table.append([quick.complementarity, float(row["sc"]), *potentials, float(row["ec"])])
        print(f"| {row['entry']} |", *(f"{value:.3f} |" for value in table[-1]), flush=True)
    coulomb, apbs = np.corrcoef(np.transpose(table))[-1, 2:4]
    print(f"\nCorrelation with DelPhi: {apbs:.2f} by APBS, and {coulomb:.2f} by Coulomb's law")


if __name__ == "__main__":
    main()
