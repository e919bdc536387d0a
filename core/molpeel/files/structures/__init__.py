"""Atoms from files: a module for each format, and reading.py to choose among them."""
