"""What atoms are, told from their chemistry. Files, hosts and other libraries share these rules."""

from molpeel.atoms.identify.chains import with_distinct_chains
from molpeel.atoms.identify.clues import Clues
from molpeel.atoms.identify.identity import Identity, identify

__all__ = ["Clues", "Identity", "identify", "with_distinct_chains"]
