"""Zip files and wheels, as dicts from the path inside to the bytes."""

import stat
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from wheel.wheelfile import WheelFile

Files = dict[str, bytes]


def read(path: Path) -> Files:
    with ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}


def write_zip(path: Path, files: Files) -> Path:
    with ZipFile(path, "w") as archive:
        _fill(archive, files)
    return path


def write_wheel(folder: Path, files: Files, tag: str) -> Path:
    """A platform's wheel. Its name comes from its metadata folder, and its RECORD is made anew."""
    info = metadata_folder(files)
    header = f"Wheel-Version: 1.0\nGenerator: molpeel\nRoot-Is-Purelib: false\nTag: {tag}\n"
    files = {name: data for name, data in files.items() if name != f"{info}/RECORD"}
    path = folder / f"{info.removesuffix('.dist-info')}-{tag}.whl"
    with WheelFile(path, "w") as wheel:
        _fill(wheel, files | {f"{info}/WHEEL": header.encode()})
    return path


def metadata_folder(wheel: Files) -> str:
    (folder,) = {name.partition("/")[0] for name in wheel if ".dist-info/" in name}
    return folder


def packages(wheel: Files) -> Files:
    """A wheel's files without its metadata."""
    return {name: data for name, data in wheel.items() if ".dist-info/" not in name}


def under(folder: str, files: Files) -> Files:
    return {f"{folder}/{name}": data for name, data in files.items()}


def _fill(archive: ZipFile, files: Files) -> None:
    for name in sorted(files, key=lambda name: (".dist-info/" in name, name)):
        entry = ZipInfo(name, date_time=(2026, 1, 1, 0, 0, 0))
        entry.external_attr = (stat.S_IFREG | 0o644) << 16
        entry.compress_type = ZIP_DEFLATED
        archive.writestr(entry, files[name])
