import signal
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from molpeel.cli import main, msms_main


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
def started():
    """Starts an installed program, and ends it if the test does not."""
    processes = []
    # A background job ignores Ctrl-C, and so would the programs that it starts.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)

    def start(program, *words, **settings):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        command = [Path(sys.executable).with_name(program), *map(str, words)]
        processes.append(subprocess.Popen(command, **pipes | settings))
        return processes[-1]

    yield start
    signal.signal(signal.SIGINT, previous)
    for process in processes:
        with process:
            process.kill()
