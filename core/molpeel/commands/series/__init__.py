"""Any command that declares a `track`, run over the frames of a trajectory."""

from molpeel.commands.series.running import over_frames

__all__ = ["over_frames"]
