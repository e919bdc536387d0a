"""The surfaces of one set of atoms: exact, on a lattice, and as dots and wires."""
