"""Grids as files."""
