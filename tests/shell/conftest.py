import os
import shutil
import signal
import subprocess
import sys
import sysconfig
from dataclasses import dataclass
from pathlib import Path

import pytest

from molpeel.cli import main, msms_main

# Windows sends Ctrl-C to a console, not to a process.
_CTRL_C_ON_WINDOWS = """
import ctypes, sys
windows = ctypes.windll.kernel32
windows.FreeConsole()
assert windows.AttachConsole(int(sys.argv[1]))
windows.SetConsoleCtrlHandler(None, True)
assert windows.GenerateConsoleCtrlEvent(0, 0)
"""


class Program(subprocess.Popen):
    def press_ctrl_c(self):
        if sys.platform == "win32":
            run = [sys.executable, "-c", _CTRL_C_ON_WINDOWS, str(self.pid)]
            subprocess.run(run, check=True, input=b"", capture_output=True)
        else:
            self.send_signal(signal.SIGINT)


@dataclass
class Ran:
    status: int
    out: str
    err: str


def _in_process(program, capsys):
    def run(*words):
        try:
            status = program([str(word) for word in words])
        except SystemExit as exit:
            status = exit.code
        return Ran(status, *capsys.readouterr())

    return run


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def shell(capsys):
    return _in_process(main, capsys)


@pytest.fixture
def stand_in(capsys):
    return _in_process(msms_main, capsys)


@pytest.fixture
def faults(tmp_path_factory, monkeypatch):
    """Programs that start from now on stall and die on cue; see faults.py."""
    folder = tmp_path_factory.mktemp("faults")
    shutil.copy(Path(__file__).with_name("faults.py"), folder / "sitecustomize.py")
    monkeypatch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)
    Path("slow.xyzr").write_text("0 0 0 3")
    (stall := Path("stall").absolute()).touch()
    yield
    stall.unlink(missing_ok=True)


@pytest.fixture
def started():
    """Starts an installed program, and ends it if the test does not."""
    processes = []
    # A background job ignores Ctrl-C, and so would the programs that it starts.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)

    def start(program, *words, **settings):
        usual = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
        usual["errors"] = "replace"
        usual["creationflags"] = getattr(subprocess, "CREATE_NO_WINDOW", 0)  # its own console
        command = [Path(sysconfig.get_path("scripts"), program), *map(str, words)]
        processes.append(Program(command, **usual | settings))
        return processes[-1]

    yield start
    signal.signal(signal.SIGINT, previous)
    for process in processes:
        with process:
            process.kill()
