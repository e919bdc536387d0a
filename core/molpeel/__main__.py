"""`python -m molpeel` is the shell's `molpeel`."""

from molpeel.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
