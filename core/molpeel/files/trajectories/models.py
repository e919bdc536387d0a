"""The models of a structure file, as frames."""

import numpy as np

from molpeel.files.structures.records import Records
from molpeel.files.trajectories.coordinates import Coordinates


class ModelsReader:
    truncated = False

    def __init__(self, records: Records) -> None:
        self._records = records
        self._order = np.argsort(records.model, kind="stable")
        self._sizes = np.bincount(records.model)
        self.atom_count, self.frame_count = int(self._sizes[0]), records.model_count
        for model in np.flatnonzero(self._sizes != self.atom_count)[:1]:
            raise ValueError(
                f"model {model + 1} has {self._sizes[model]:,} atoms and the first has "
                f"{self.atom_count:,}, so they are not frames of one system"
            )

    def read(self, index: int) -> Coordinates:
        records, start = self._records, index * self.atom_count
        return Coordinates(
            records.atoms.xyz[self._order[start : start + self.atom_count]],
            records.boxes[index] if records.boxes else records.atoms.box,
            records.times[index] if records.times else records.atoms.time,
        )

    def close(self) -> None:
        pass
