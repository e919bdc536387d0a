"""The shell's front end: the programs `molpeel` and `molpeel-msms`."""

from molpeel.cli.main import main

__all__ = ["main"]
