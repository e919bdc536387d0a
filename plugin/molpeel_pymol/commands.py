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
from molpeel_pymol.host import host_of
from molpeel_pymol.packages import peel_install
from molpeel_pymol.recipes import results
from molpeel_pymol.storing import with_target
from molpeel_pymol.syntax import ALL_STATES, OPTIONS, QUIET, parsed
from molpeel_pymol.updating import chosen_results, unnoted, update
from molpeel_pymol.window import fill_panel, open_panel


def register(_self: Any = cmd) -> dict[str, Callable[..., Any]]:
    """Add the commands to one PyMOL instance, given as its `cmd`."""
    functions: dict[str, Callable[..., Any]] = {
        "peel_install": peel_install,
        "peel_panel": peel_panel,
        "peel_update": peel_update,
    }
    _self.auto_arg[0]["peel_update"] = [lambda: _self.Shortcut(list(results(_self))), "result", ""]
    host_of(_self)  # From now on, it resumes the following of a session that is opened.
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
    return open_panel(_self)


def peel_update(name: str = "all", quiet: Any = 1, *, _self: Any = cmd) -> list[str]:
    """
    DESCRIPTION

        Draw results again from their atoms' present places and colours, with
        the options that they were made with. It saves and stores nothing.

    USAGE

        peel_update [ name ]

    ARGUMENTS

        name = str: A result's name. It may hold a *. {default: all}
    """
    host, updated, failures = host_of(_self), [], []
    try:
        is_quiet, chosen = QUIET.convert(quiet), chosen_results(_self, str(name).strip())
    except InputError as error:
        raise CmdException(str(error)) from None
    for result, notes in chosen.items():
        try:
            task = update(host, result, notes)
        except InputError as error:
            failures.append(f"{result} is not updated: {error}")
            continue
        updated.append(result)
        host.watcher.notice(result, is_current=True)
        if not is_quiet:
            print(f" Updated {result}\n{task.outcome.summary}")
        host.warn(task)
    if name == "all" and (old := unnoted(_self)):
        print(f" Warning: not updated, as another release drew them: {', '.join(old)}")
    if failures:
        raise CmdException("\n".join(failures))
    return updated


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
    host = host_of(_self)
    given = {name: value for name, value in options.items() if value is not None} | others
    try:
        is_quiet = QUIET.convert(quiet)
        selection, given = parsed(command, [selection, *more], given)
        task = Task(host, command, selection, with_target(given))
        task.compute()
        host.show_at_once(task)
    except InputError as error:
        raise CmdException(str(error)) from None
    except ModuleNotFoundError as error:
        raise CmdException(host.missing_package(error)) from None
    (host.warn if is_quiet else host.report)(task)
    fill_panel(_self, task, is_quiet)
    return task.results if task.settings["state"] == ALL_STATES else task.results[0]
