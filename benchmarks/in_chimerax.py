"""Time ChimeraX's own functions, which live in an environment of their own."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

_ROOT = Path(__file__).resolve().parents[1]
_PYTHON = _ROOT / ".venv-chimerax/bin/python"


def in_chimerax(code: str) -> Any:
    """Run `code` in ChimeraX and return the `result` that it sets, by way of JSON.

    The code has a `session`, and may import molpeel and benchmarks.timing.
    """
    if not _PYTHON.exists():
        sys.exit("This benchmark needs ChimeraX: run `make chimerax`")
    script = (
        "import json, sys\n"
        "sys.path.append('tests')\n"  # An installed package may have taken the name `tests`.
        "import headless_chimerax\n"
        "session = headless_chimerax.start()\n"
        f"{code}\n"
        "print(json.dumps(result))"
    )
    printed = subprocess.check_output([_PYTHON, "-c", script], cwd=_ROOT, text=True)
    return json.loads(printed.splitlines()[-1])
