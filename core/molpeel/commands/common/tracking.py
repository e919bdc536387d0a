"""What a command declares so that it can run over the frames of a trajectory."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from molpeel.arrays import Floats, Ints
from molpeel.atoms import Atoms


@dataclass(frozen=True)
class Sample:
    """What one frame gives. Residues are counted as in `Atoms.residue_index`."""

    totals: Mapping[str, float | None]  # the frame's row; the same keys in every frame
    residues: Mapping[str, Floats] = field(default_factory=dict)  # one value for each residue
    contacts: Ints = field(default_factory=lambda: np.empty((0, 2), np.intp))  # pairs of residues
    contact_area: Floats = field(default_factory=lambda: np.empty(0))  # one for each pair


@dataclass(frozen=True)
class Tracker:
    """How to measure each frame. A command's `track` makes one from the first frame.

    Every process makes its own and gets frames in any order, so `measure` keeps no state.
    """

    measure: Callable[[Atoms], Sample]
    probe: float  # Å, for the summary to state
    plotted: Mapping[str, str]  # the totals to plot, each with its label: "Volume (Å³)"
    # Labels for `Sample.residues`. The first is plotted against time.
    by_residue: Mapping[str, str] = field(default_factory=dict)
    every_residue: bool = False  # list even the residues whose values are always 0
    has_contacts: bool = False
    notes: tuple[str, ...] = ()  # lines for the summary, such as which site is followed
