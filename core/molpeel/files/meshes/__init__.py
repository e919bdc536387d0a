"""Meshes, dots and wires as files."""
