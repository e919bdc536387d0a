"""molpeel in PyMOL."""
