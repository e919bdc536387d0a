"""Atoms from other libraries. None of them is imported: their objects are only read."""
