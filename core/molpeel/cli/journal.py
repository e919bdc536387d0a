"""A batch's finished work, kept beside its output so that an interrupted run can resume.

It is a JSON value on each line: first the settings, then each task's key, its rows and the stamps
of any files that it wrote. The settings of 0.1.0 lack molpeel's version and the files' digests; a
second line of settings then adds them.
"""

import hashlib
import json
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any, TypeVar

import molpeel
from molpeel.cli.console import tell
from molpeel.cli.request import Request
from molpeel.cli.tasks import Row
from molpeel.cli.workers import Promise, Share, Workers
from molpeel.errors import InputError
from molpeel.files.atomic import writable
from molpeel.files.text import as_path, stamp_of

_VERSION = 1
_Share = TypeVar("_Share", bound=Share)


class Journal:
    def __init__(self, output: str, request: Request, resume: bool) -> None:
        self.path = Path(f"{writable(output)}.partial")
        self.places: dict[str, int] = {}  # where each task's line starts
        self.succeeded: dict[str, list[str]] = {}  # with the stamps of the files that each wrote
        settings = _settings(request)
        try:
            self.file = self.path.open("r+b" if resume and self.path.exists() else "w+b")
        except OSError as error:
            raise InputError(
                f"{output}: cannot write it ({error.strerror}); choose another place"
            ) from None
        stored = None
        for place, entry in self._whole_lines():
            if stored and "key" in entry:
                self._index(place, **entry)
            elif cause := _difference(stored := entry, settings):
                self.file.close()
                raise InputError(f"{self.path} {cause}")
        if stored != settings:
            if self.succeeded:
                tell(f"molpeel: the rows in {self.path} are from molpeel 0.1.0, and are kept")
            self._append(settings)

    def add(self, task: Share, rows: list[Row]) -> None:
        entry: dict[str, Any] = {"key": task.key, "rows": rows}
        if task.files:
            entry["stamps"] = list(map(stamp_of, task.files))
        self._index(self._append(entry), **entry)

    def has(self, task: Share) -> bool:
        """Whether it has succeeded, and any files that it wrote are still as it left them."""
        return self.succeeded.get(task.key) == list(map(stamp_of, task.files))

    def rows(self, key: str) -> list[Row]:
        self.file.seek(self.places[key])
        return list(json.loads(self.file.readline())["rows"])

    def close(self) -> None:
        self.file.close()
        if not self.places:
            self.path.unlink(missing_ok=True)

    def discard(self) -> None:
        self.places.clear()

    def _index(self, place: int, key: str, rows: list[Row], stamps: Sequence[str] = ()) -> None:
        self.places[key] = place
        if not rows[0]["error"]:
            self.succeeded[key] = list(stamps)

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


@contextmanager
def advising_resume(journal: Journal | None) -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        if journal is None:
            raise
        raise KeyboardInterrupt("interrupted; add --resume to go on from here") from None


def in_order(
    tasks: Iterable[_Share], workers: Workers, journal: Journal | None
) -> Iterator[tuple[_Share, list[Row]]]:
    """Each task's rows, in the order of the input, from the journal or else from the workers."""
    waiting: deque[tuple[_Share, Promise | None]] = deque()

    def finish() -> tuple[_Share, list[Row]]:
        task, promise = waiting.popleft()
        if promise is None:
            assert journal
            return task, journal.rows(task.key)
        rows = promise()
        if journal:
            journal.add(task, rows)
        return task, rows

    for task in tasks:
        done = journal and journal.has(task)
        waiting.append((task, None if done else workers.start(task)))
        if len(waiting) > workers.ahead:
            yield finish()
    while waiting:
        yield finish()


def _settings(request: Request) -> dict[str, Any]:
    unset = [each.name for each in fields(request) if getattr(request, each.name) == each.default]
    options = {name: value for name, value in asdict(request).items() if name not in unset}
    digests = {option: _digest(path) for option, path in request.other_files().items()}
    settings = {"version": _VERSION, **options, "molpeel": molpeel.__version__, "digests": digests}
    return dict(json.loads(json.dumps(settings)))  # as it will read back


def _digest(path: str) -> str:
    try:
        file = as_path(path)
        return hashlib.sha256(file.read_bytes()).hexdigest() if file.is_file() else ""
    except OSError:
        return ""


def _difference(stored: Any, settings: dict[str, Any]) -> str:
    """Why work that was done under the stored settings cannot be used, and the remedy."""
    if not isinstance(stored, dict):
        return "is no journal; drop --resume"
    stored = {"molpeel": settings["molpeel"], "digests": settings["digests"]} | stored
    if stored["molpeel"] != settings["molpeel"]:
        return (
            f"is from molpeel version {stored['molpeel']}, and this is {settings['molpeel']}; "
            "use that version, or drop --resume"
        )
    if stored | {"digests": None} != settings | {"digests": None}:
        return "is from other options; repeat them, or drop --resume"
    for option, digest in settings["digests"].items():
        if stored["digests"].get(option) != digest:
            return f"is from before the file of --{option} changed; restore it, or drop --resume"
    return ""
