"""The shell's front end: the programs `molpeel` and `molpeel-msms`."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module

# Starting NumPy's own threads would take longer than a small protein's surface does.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def main(words: Sequence[str] | None = None) -> int:
    if words is None:
        # This is the whole process. What it imports is no garbage, so none is looked for there.
        gc.disable()
        import_module("molpeel.cli.shell")
        gc.freeze()
        gc.enable()
        atexit.register(gc.freeze)
    from molpeel.cli import console, shell

    return console.exit_status("molpeel", shell.run, sys.argv[1:] if words is None else words)


def msms_main(words: Sequence[str] | None = None) -> int:
    if words is None:
        # This is the whole process. Looking for garbage would take a tenth of a short run.
        gc.disable()
        atexit.register(gc.freeze)
    from molpeel.cli import console, msms

    return console.exit_status("molpeel-msms", msms.run, sys.argv[1:] if words is None else words)
