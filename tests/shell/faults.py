"""The `faults` fixture makes this the sitecustomize of every Python that a test starts.

Opening fatal.xyzr kills the process. Opening slow.xyzr stalls it for as long as that file and
`stall` exist, and the file `stalled` then holds its number. Each such process leaves a `stalled-*`.
"""

import os
import sys
import time
from pathlib import Path


def on_event(event, arguments):
    name = str(arguments[0]) if event == "open" else ""
    if name.endswith("fatal.xyzr"):
        os._exit(1)
    if name.endswith("slow.xyzr") and (stall := Path(name).with_name("stall")).exists():
        stall.with_name("stalled").write_text(f"{os.getpid()}\n")
        stall.with_name(f"stalled-{os.getpid()}").touch()
        while stall.exists() and Path(name).exists():
            time.sleep(0.02)


sys.addaudithook(on_event)
