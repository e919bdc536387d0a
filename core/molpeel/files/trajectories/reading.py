"""Reading a trajectory, frame by frame."""

import os
import warnings
from collections.abc import Iterator, Sequence
from contextlib import closing
from typing import Any

from molpeel.atoms import Atoms
from molpeel.errors import InputError
from molpeel.files.text import PathLike
from molpeel.files.trajectories.formats import is_trajectory_name
from molpeel.files.trajectories.trajectory import Trajectory


def read_frames(
    topology: PathLike,
    trajectory: PathLike | Sequence[PathLike] | None = None,
    start: int | None = None,
    stop: int | None = None,
    step: int | None = None,
    **options: Any,
) -> Iterator[Atoms]:
    """The frames of a trajectory, one at a time. Only the current one is held in memory.

    The atoms and their radii are chosen once. In each frame, molecules that the periodic box
    splits are made whole and brought together, unless `whole` is false.

    Parameters
    ----------
    topology : path
        A GRO, PDB, PSF, PRMTOP or TPR file, or any other that `read` takes.
    trajectory : path or list of paths, optional
        XTC, TRR, DCD or NetCDF. Several are read one after another. By default, the frames are
        the topology's own models. Most formats need ``pip install 'molpeel[md]'``.
    start, stop, step : int, optional
        As in a slice: frames are counted from 0, and `stop` is not included.
    **options
        Those of `read`, without `model` and `assembly`.

    Returns
    -------
    iterator of Atoms
        Each has its `box` in Å and its `time` in ps, or None where the file gives none. Frames
        that hold only velocities or forces are passed over.

    Warns
    -----
    UserWarning
        If a file is truncated. Its whole frames are kept, and their `notes` say so too.
    """
    if is_trajectory_name(topology):
        raise InputError(f"{topology}: a trajectory does not name its atoms; give a topology first")
    parts = [trajectory] if isinstance(trajectory, str | os.PathLike) else list(trajectory or ())
    frames = Trajectory(topology, parts, options)
    try:
        indices = range(frames.frame_count)[start:stop:step]
    except (TypeError, ValueError):
        frames.close()
        raise InputError(
            f"start, stop and step are {start!r}, {stop!r} and {step!r}; "
            "give whole numbers, and a step that is not 0"
        ) from None
    for note in frames.notes:
        warnings.warn(note, stacklevel=2)
    return _each_frame(frames, indices)


def _each_frame(frames: Trajectory, indices: range) -> Iterator[Atoms]:
    with closing(frames):
        for index in indices:
            if (atoms := frames.frame(index)) is not None:
                yield atoms
