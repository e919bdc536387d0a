"""Run with molpeel 0.1.0, this writes session.pse.gz, which later releases must open."""

import gzip
from pathlib import Path

if __name__ == "__main__":
    from pymol import cmd

    import molpeel_pymol  # noqa: F401

    cmd.fab("AKD", "peptide")
    cmd.remove("hydro")
    cmd.peel_surface("peptide", name="skin", density=0.3)
    cmd.peel_map("peptide", spacing=3, borders=0)
    cmd.save("session.pse")
    Path("session.pse.gz").write_bytes(gzip.compress(Path("session.pse").read_bytes()))
    Path("session.pse").unlink()
