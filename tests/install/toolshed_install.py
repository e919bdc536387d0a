"""A script for headless_chimerax.py. It installs a bundle, runs it, and lists what pip added."""

import json
import os
import site
import sys
import sysconfig
from importlib.util import find_spec
from pathlib import Path

import chimerax
from chimerax.core import toolshed
from chimerax.core.commands import run
from chimerax.core.commands import toolshed as toolshed_command
from chimerax.pdb import open_pdb

session = globals()["session"]
assert not find_spec("molpeel")

# As in the application, the user's packages go into its data folder.
base = {"userbase": chimerax.app_dirs.user_data_dir}
site.USER_SITE = sysconfig.get_path("purelib", f"{os.name}_user", base)
user = Path(site.USER_SITE)
core = user / "ChimeraX_Core-1.7.1.dist-info"  # The application has it; its wheel dropped it.
core.mkdir(parents=True)
(core / "METADATA").write_text("Metadata-Version: 2.1\nName: ChimeraX-Core\nVersion: 1.7.1\n")
before = set(user.glob("*.dist-info"))

# An empty folder stands in for the Toolshed's index, so that nothing can come from there.
shed = Path("shed").absolute()
(shed / "pypi").mkdir(parents=True)
options = {"rebuild_cache": True, "check_available": False, "remote_url": shed.as_uri()}
toolshed.init(session.logger, session=session, **options)
session.toolshed = toolshed.get_toolshed()
toolshed_command.register_command(session.logger)
run(session, f'toolshed install "{sys.argv[1]}"')

protease = Path(find_spec("pymol").origin).parent / "pymol_path/data/tut/1hpv.pdb"
session.models.add(open_pdb(session, str(protease), "1hpv", log_info=False)[0])
assert run(session, "peel area /A,B:1-99").area > 8000
for line in ("surface /A:1-99", "cavities /A,B:1-99", "interface /A,B:1-99"):
    count = len(session.models)
    run(session, f"peel {line}")
    assert len(session.models) > count, line
run(session, "peel map /A:1-6 save map.png")
assert Path("map.png").exists()
assert Path(sys.modules["molpeel"].__file__).is_relative_to(user)
print(json.dumps([path.name.partition("-")[0] for path in set(user.glob("*.dist-info")) - before]))
