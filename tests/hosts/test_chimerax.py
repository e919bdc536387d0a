import subprocess
from pathlib import Path


def test_everything_in_chimerax(chimerax_python):
    tests = Path(__file__).parent / "in_chimerax"
    command = [chimerax_python, "-m", "pytest", "-q", "-p", "no:cacheprovider", tests]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "skipped" not in done.stdout
