"""A surface as a globe and as a flat map."""
