"""`python -m release FOLDER` leaves every download there, with checksums."""

import sys
from pathlib import Path

from release import downloads, kernels
from release.platforms import PLATFORMS


def build(folder: Path) -> list[Path]:
    compiled = {}
    for platform in PLATFORMS.values():
        print(f"Compiling for {platform.name}", flush=True)
        compiled[platform] = kernels.build(platform)

    folder.mkdir(parents=True, exist_ok=True)
    code = downloads.python_code()
    paths = [downloads.wheel(folder, code, *built) for built in compiled.items()]
    bundle = downloads.bare_bundle(folder)
    paths += [downloads.chimerax_bundle(folder, bundle, code, *built) for built in compiled.items()]
    paths += [downloads.pymol_zip(folder, code, compiled), downloads.source_package(folder)]
    return [*paths, downloads.checksums(folder, paths)]


if __name__ == "__main__":
    for path in build(Path(sys.argv[1])):
        print(f"{path.stat().st_size / 1e6:5.1f} MB  {path}")
