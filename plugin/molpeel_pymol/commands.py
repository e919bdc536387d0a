"""The peel_* commands, made from their declarations."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from pymol import CmdException, cmd

from molpeel import InputError
from molpeel.commands import COMMANDS
from molpeel.commands.common.declaration import Command
from molpeel_host.task import Task
from molpeel_pymol.help import completions, help_text
from molpeel_pymol.host import PyMOL
from molpeel_pymol.syntax import ALL_STATES, OPTIONS, QUIET, parsed


def register(_self: Any = cmd) -> dict[str, Callable[..., Any]]:
    """Add the commands to one PyMOL instance, given as its `cmd`."""
    functions: dict[str, Callable[..., Any]] = {"peel_panel": peel_panel}
    for command in COMMANDS.values():
        name = f"peel_{command.name}"
        functions[name] = _function(name, command)
        places = 2 + len(command.options) + len(OPTIONS)
        _self.auto_arg.extend({} for _ in range(len(_self.auto_arg), places))
        _self.auto_arg[0][name] = [_self.selection_sc, "selection", ""]
        for place in _self.auto_arg[1:places]:
            place[name] = [completions(command, _self), "option", ""]
    for name, function in functions.items():
        _self.extend(name, function)
        setattr(cmd, name, function)  # Other instances look here too, and pass their own _self.
    return functions


def peel_panel(*, _self: Any = cmd) -> Any:
    """
    DESCRIPTION

        Open the molpeel panel.

    USAGE

        peel_panel
    """
    from molpeel_pymol.window import open_panel

    return open_panel(_self)


def _function(name: str, command: Command) -> Callable[..., Any]:
    """PyMOL reads a command's arguments from its code, so the code has to name them."""
    options = "".join(f"{option.name}=None, " for option in (*command.options, *OPTIONS))
    function: Callable[..., Any] = eval(
        f"lambda selection='all', *more, {options}quiet=1, _self=cmd, **others: run(**locals())",
        {"cmd": cmd, "run": partial(_run, command)},
    )
    function.__name__ = function.__qualname__ = name
    function.__doc__ = help_text(command)
    return function


def _run(
    command: Command,
    selection: str,
    more: tuple[str, ...],
    others: dict[str, Any],
    quiet: Any,
    _self: Any,
    **options: Any,
) -> Any:
    host = PyMOL(_self)
    given = {name: value for name, value in options.items() if value is not None} | others
    try:
        is_quiet = QUIET.convert(quiet)
        task = Task(host, command, *parsed(command, [selection, *more], given))
        task.compute()
        host.show(task)
    except InputError as error:
        raise CmdException(str(error)) from None
    if not is_quiet:
        host.report(task)
    results = [frame.outcome.result for frame in task.frames]
    return results if task.settings["state"] == ALL_STATES else results[0]
