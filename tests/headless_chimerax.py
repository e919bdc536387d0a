"""The real ChimeraX library, without its window. `make chimerax` sets up its environment.

`.venv-chimerax/bin/python tests/headless_chimerax.py SCRIPT [ARG ...]` runs a script that has a
`session`, as ChimeraX's own `runscript` does.
"""

import collections
import collections.abc
import runpy
import sys
import tempfile
from functools import cache
from importlib.util import find_spec, module_from_spec
from types import ModuleType, SimpleNamespace

_HOME = tempfile.TemporaryDirectory(prefix="chimerax-")


class UI:
    is_gui = False
    has_graphics = False

    def __init__(self, session):
        pass

    def thread_safe(self, function, *args, **keywords):
        function(*args, **keywords)


def import_chimerax():
    """Supply what the wheel lacks and the application would have set up."""
    # The package's own __init__ imports every bundle at once, and fails.
    chimerax = sys.modules["chimerax"] = module_from_spec(find_spec("chimerax"))
    folders = dict.fromkeys(("user_data_dir", "user_config_dir", "user_cache_dir"), _HOME.name)
    chimerax.app_dirs = chimerax.app_dirs_unversioned = SimpleNamespace(
        appname="ChimeraX", appauthor="UCSF", version="1.7", site_config_dir=_HOME.name, **folders
    )
    chimerax.app_data_dir = _HOME.name
    for name in ("Mapping", "MutableMapping", "Callable", "Iterable"):  # for its parser, grako
        setattr(collections, name, getattr(collections.abc, name))
    nogui = sys.modules["chimerax.core.nogui"] = ModuleType("chimerax.core.nogui")
    nogui.UI = UI


@cache
def start():
    """The one session of this process."""
    import_chimerax()
    from chimerax.atomic import initialize_atomic
    from chimerax.core import attributes, core_settings, tools, undo
    from chimerax.core.session import Session
    from chimerax.dist_monitor import _DistMonitorBundleAPI

    session = Session("ChimeraX")
    core_settings.init(session)
    attributes.RegAttrManager(session)
    initialize_atomic(session)
    _DistMonitorBundleAPI.initialize(session, None)
    session.tools = tools.Tools(session, first=True)
    session.undo = undo.Undo(session, first=True)
    return session


if __name__ == "__main__":
    del sys.argv[0]
    runpy.run_path(sys.argv[0], {"session": start()}, "__main__")
