"""A batch's finished work, kept beside its output so that an interrupted run can resume.

It is a JSON value on each line: first the settings, then each task's key and rows.
"""

import json
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from molpeel.cli.request import Request
from molpeel.cli.tasks import Row
from molpeel.errors import InputError
from molpeel.files.atomic import writable

_VERSION = 1


class Journal:
    def __init__(self, output: str, request: Request, resume: bool) -> None:
        self.path = Path(f"{writable(output)}.partial")
        self.places: dict[str, int] = {}  # where each task's line starts
        self.succeeded: set[str] = set()
        settings = {"version": _VERSION, **asdict(request)}
        try:
            self.file = self.path.open("r+b" if resume and self.path.exists() else "w+b")
        except OSError as error:
            raise InputError(
                f"{output}: cannot write it ({error.strerror}); choose another place"
            ) from None
        lines = self._whole_lines()
        if (first := next(lines, None)) is None:
            self._append(settings)
        elif first[1] != settings:
            self.file.close()
            raise InputError(f"{self.path} is from other options; repeat them, or drop --resume")
        for place, entry in lines:
            self._index(place, **entry)

    def add(self, key: str, rows: list[Row]) -> None:
        self._index(self._append({"key": key, "rows": rows}), key, rows)

    def rows(self, key: str) -> list[Row]:
        self.file.seek(self.places[key])
        return list(json.loads(self.file.readline())["rows"])

    def close(self) -> None:
        self.file.close()
        if not self.places:
            self.path.unlink(missing_ok=True)

    def discard(self) -> None:
        self.places.clear()

    def _index(self, place: int, key: str, rows: list[Row]) -> None:
        self.places[key] = place
        if not rows[0]["error"]:
            self.succeeded.add(key)

    def _append(self, value: object) -> int:
        place = self.file.seek(0, 2)
        self.file.write(json.dumps(value).encode() + b"\n")
        self.file.flush()
        return place

    def _whole_lines(self) -> Iterator[tuple[int, Any]]:
        """Each line's place and value. What follows a line that was cut short is dropped."""
        place = 0
        while (line := self.file.readline()).endswith(b"\n"):
            try:
                yield place, json.loads(line)
            except ValueError:
                break
            place += len(line)
        self.file.truncate(place)
