"""One Qt panel for both hosts."""
