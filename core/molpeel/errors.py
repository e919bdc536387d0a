"""The one error that bad input raises, and the checks and wording that many functions share."""

import math
from collections.abc import Sequence

_MOST_LISTED = 6


class InputError(ValueError):
    """Bad input. The message names the cause and the remedy, in one line."""


class GeometryError(InputError, RuntimeError):
    """Two parts of a computed surface disagree. That is molpeel's fault, not the input's."""

    def __str__(self) -> str:
        return (
            f"molpeel could not resolve these atoms' surface ({self.args[0]}). This is a bug: "
            "please report it, with the input file and the options. Changing the probe by "
            "0.001 Å usually avoids it"
        )


def positive(name: str, value: float) -> float:
    """`value` as a float, if it is finite and above zero."""
    number = _number(name, value)
    if not 0 < number < math.inf:
        raise InputError(f"{name} is {number:g}; give a finite number above 0")
    return number


def not_negative(name: str, value: float) -> float:
    """`value` as a float, if it is finite and zero or more."""
    number = _number(name, value)
    if not 0 <= number < math.inf:
        raise InputError(f"{name} is {number:g}; give a finite number that is not negative")
    return number


def finite(name: str, value: float) -> float:
    """`value` as a float, if it is finite."""
    number = _number(name, value)
    if not math.isfinite(number):
        raise InputError(f"{name} is {number:g}; give a finite number")
    return number


def one_of(name: str, value: str, choices: Sequence[str]) -> str:
    """`value`, if it is among `choices`."""
    if value not in choices:
        raise InputError(f"{name} is {value!r}; choose one of {', '.join(choices)}")
    return value


def of_type(value: object, kind: type, source: str) -> None:
    """Refuse a value that is no `kind`. `source` says how to get one."""
    if not isinstance(value, kind):
        raise InputError(f"{type(value).__name__} does not fit here; give {source}")


def counted(count: int, noun: str) -> str:
    """For messages: "1 atom", "1,200 atoms"."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def listed(names: Sequence[str], separator: str = " ") -> str:
    """For a message: the first few names, and how many more there are."""
    more = f" and {len(names) - _MOST_LISTED:,} more" if len(names) > _MOST_LISTED else ""
    return separator.join(names[:_MOST_LISTED]) + more


def _number(name: str, value: float) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        raise InputError(f"{name} is {value!r}; give a number") from None
