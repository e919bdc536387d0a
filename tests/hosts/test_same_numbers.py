"""The library, the shell and both hosts agree on the same spheres."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from pymol import CmdException

import molpeel
from awkward import cases, dimer, molecules, pdb_text
from support import pymol_file

IN_CHIMERAX = """
import json
import numpy as np
import chimerax
from chimerax.core.commands import run
from chimerax.pdb import open_pdb

chimerax.__path__.append("bundle/chimerax")
from chimerax.molpeel.cmd import register_commands

register_commands(session.logger)
(structure,), _ = open_pdb(session, "spheres.pdb", log_info=False)
session.models.add([structure])
spheres = np.loadtxt("spheres.xyzr")
structure.atoms.coords = np.ascontiguousarray(spheres[:, :3])
structure.atoms.radii = spheres[:, 3].astype(np.float32)
found = run(session, "peel area #1 probe 1.5")
print(json.dumps([found.area, found.volume, found.sas_area]))
"""


def test_same_numbers(cmd, chimerax_python, tmp_path):
    root = Path(__file__).parents[2]
    cmd.delete("all")
    cmd.load(str(pymol_file("data/tut/1hpv.pdb")))
    cmd.remove("not polymer")
    cmd.save(str(tmp_path / "spheres.pdb"))
    radii = []
    cmd.iterate("all", "radii.append(vdw)", space={"radii": radii})
    spheres = np.column_stack([cmd.get_coords(), radii])
    np.savetxt(tmp_path / "spheres.xyzr", spheres, "%.17g")
    (tmp_path / "job.py").write_text(IN_CHIMERAX)

    def printed(*command):
        return subprocess.check_output(command, cwd=tmp_path, text=True)

    library = molpeel.surface(molpeel.Atoms(spheres[:, :3], spheres[:, 3]), probe=1.5)
    expected = pytest.approx([library.area, library.volume, library.sas_area], rel=1e-12)

    in_pymol = cmd.peel_area(probe=1.5)
    assert [in_pymol.area, in_pymol.volume, in_pymol.sas_area] == expected

    shell = Path(sys.executable).with_name("molpeel")
    printed(shell, "area", "spheres.xyzr", "--probe", "1.5", "-o", "shell.json")
    totals = json.loads((tmp_path / "shell.json").read_text())["totals"]
    assert [totals["area"], totals["volume"], totals["sas_area"]] == expected

    wheel = printed(sys.executable, root / "plugin/bundle.py", tmp_path).strip()
    shutil.unpack_archive(wheel, tmp_path / "bundle", "zip")
    log = printed(chimerax_python, root / "tests/headless_chimerax.py", "job.py")
    assert json.loads(log.splitlines()[-1]) == expected


@pytest.mark.parametrize("kind", cases())
def test_pymol_reads_an_awkward_file_as_the_shell_does(cmd, tmp_path, kind):
    path = tmp_path / "awkward.pdb"
    path.write_text(cases()[kind])
    cmd.delete("all")
    cmd.load(str(path))
    found, expected = cmd.peel_area("not hydro").atoms, molpeel.read(path)
    assert molpeel.sasa(found).sum() == pytest.approx(molpeel.sasa(expected).sum(), rel=1e-5)
    assert chain_sizes(found) == chain_sizes(expected)


def chain_sizes(atoms):
    return sorted(atoms.sum_by_chain(np.ones(len(atoms))).values())


def test_pymol_s_ions_and_beads(cmd):
    cmd.delete("all")
    cmd.read_pdbstr(pdb_text(molecules("SOD", ["SOD"]), elements=False), "ions")
    assert cmd.peel_area("ions").atoms.radii.tolist() == [2.27] * 3
    cmd.read_pdbstr(pdb_text(dimer()[dimer().name == "CA"].replace(name="BB"), "", False), "beads")
    with pytest.raises(CmdException, match="coarse-grained beads"):
        cmd.peel_area("beads")
    cmd.alter("beads", "vdw = 2.35")
    assert len(cmd.peel_area("beads").atoms) == 20
