"""CI's check of Windows: the wheel for one Python, built as in a release and run under Wine."""

from concurrent.futures import ThreadPoolExecutor

from release import downloads, kernels
from release.platforms import PLATFORMS

from install.environments import HERE, OLDEST, python

WINDOWS, VERSION = PLATFORMS["windows-x86_64"], "3.11"
PACKAGES = (*OLDEST, "pytest", "hypothesis", "psutil")
TESTS = ("tests/surfaces/test_reference.py", "@tests/install/system.txt")


def test_the_wheel_under_wine(tmp_path):
    with ThreadPoolExecutor() as pool:
        windows = pool.submit(python, WINDOWS.name, VERSION, PACKAGES)
        code = pool.submit(downloads.python_code)
        compiled = kernels.build(WINDOWS, [VERSION])
    downloads.wheel(tmp_path, code.result(), WINDOWS, compiled)
    installed = windows.result().install(tmp_path)
    installed.run(HERE / "main_jobs.py")
    print(installed.pytest(*TESTS))
