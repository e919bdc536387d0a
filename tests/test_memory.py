import subprocess
import sys

import pytest

from molpeel import InputError, memory


@pytest.fixture
def system(tmp_path, monkeypatch):
    """Writes a made-up system's files."""
    monkeypatch.setattr(memory, "_PROCESS", tmp_path)
    monkeypatch.setattr(memory, "_CONTROL_GROUPS", tmp_path / "groups")
    memory._container_limit.cache_clear()

    def write(files):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(content)

    yield write
    memory._container_limit.cache_clear()


@pytest.mark.parametrize(
    "files",
    [
        {"cgroup": "0::/\n", "groups/memory.max": "5000000\n"},
        {
            "cgroup": "0::/job/step\n",
            "groups/job/memory.max": "5000000\n",
            "groups/job/step/memory.max": "max\n",
        },
        {
            "cgroup": "5:cpu:/docker/a\n4:memory:/docker/a\n",
            "groups/memory/memory.limit_in_bytes": "5000000\n",
        },
    ],
)
def test_a_container_s_limit_holds(system, files):
    system(files)
    memory.check_memory(50_000, "dots", 100, "use fewer")
    with pytest.raises(InputError, match=r"only 5e\+04 fit.*raise the container"):
        memory.check_memory(50_001, "dots", 100, "use fewer")


def test_the_machine_s_memory_is_its_real_size():
    assert memory._physical_memory() == pytest.importorskip("psutil").virtual_memory().total


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces ulimit -v")
def test_an_exact_mesh_that_ulimit_forbids_is_refused_before_the_work():
    script = (
        "import resource, molpeel, numpy\n"
        "surface = molpeel.surface(molpeel.Atoms(9 * numpy.arange(600).reshape(-1, 3), 2))\n"
        "resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))\n"
        "surface.mesh(3000)"
    )
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, encoding="utf-8")
    assert "InputError" in ran.stderr and "raise ulimit" in ran.stderr
