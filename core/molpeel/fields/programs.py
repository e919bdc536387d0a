"""Finding and running the outside programs that give Poisson–Boltzmann potentials."""

import os
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Sequence
from pathlib import Path

from molpeel.errors import InputError
from molpeel.kernels.job import report, thread_count

_WHERE_FROM = {
    "apbs": "`conda install -c conda-forge apbs` or `apt install apbs`, "
    "or download it from poissonboltzmann.org",
    "pdb2pqr": "`pip install pdb2pqr`",
}
_SECONDS_BETWEEN_REPORTS = 0.2
_ALWAYS_PRINTED = ("asc_getToken", "Vio_scanf")  # by APBS, at the end of each file that it reads


def find_program(name: str) -> str:
    """The path of "apbs" or "pdb2pqr": from its variable, beside this Python, or on the PATH."""
    variable = f"MOLPEEL_{name.upper()}"
    if setting := os.environ.get(variable):
        if found := shutil.which(setting):
            return os.path.abspath(found)  # noqa: PTH100
        raise InputError(f"{variable} is {setting!r}, which is no program; give {name}'s path")
    beside = os.pathsep.join([sysconfig.get_path("scripts"), str(Path(sys.executable).parent)])
    for folders in (beside, None):
        for spelling in (f"{name}30", name):  # PDB2PQR 3 had the first name only, until 3.6.
            if found := shutil.which(spelling, path=folders):
                return os.path.abspath(found)  # noqa: PTH100
    raise InputError(
        f"the option apbs needs the program {name}, which was not found; install it with "
        f"{_WHERE_FROM[name]}, then put it on the PATH or set {variable} to its path"
    )


def run_program(name: str, arguments: Sequence[str], folder: Path, result: str) -> Path:
    """Run it in `folder`, and give the file that matches `result`. Cancelling stops it."""
    log = folder / f"{name}.log"
    environment = os.environ | {"OMP_NUM_THREADS": str(thread_count())}
    with log.open("wb") as output:
        try:
            process = subprocess.Popen(
                [find_program(name), *arguments],
                cwd=folder,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
            )
        except OSError as error:
            raise InputError(f"{name} cannot start ({error.strerror}); install it again") from None
        try:
            while not _has_ended(process):
                report(name, 0)
        finally:
            process.kill()
            process.wait()
    written = next(folder.glob(result), None)
    if process.returncode or written is None:
        cause = _complaint(log) or f"exit code {process.returncode}"
        raise InputError(f"{name} failed ({cause}); mend the structure, or give a PQR file")
    return written


def _has_ended(process: subprocess.Popen[bytes]) -> bool:
    try:
        process.wait(_SECONDS_BETWEEN_REPORTS)
    except subprocess.TimeoutExpired:
        return False
    return True


def _complaint(log: Path) -> str:
    lines = [line.strip() for line in log.read_text("utf-8", "replace").splitlines()]
    lines = [line for line in lines if not line.startswith(_ALWAYS_PRINTED)]
    errors = [line for line in lines if "error" in line.lower() or "critical" in line.lower()]
    return next(iter(errors or [line for line in reversed(lines) if line]), "")[:300]
