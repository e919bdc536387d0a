"""The peel commands, made from their declarations."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import nullcontext
from typing import Any

from chimerax.core import commands as cli
from chimerax.core.errors import UserError

from molpeel import InputError
from molpeel.commands import COMMANDS
from molpeel.commands.common.declaration import Command, Kind, Option
from molpeel_host.host import american
from molpeel_host.task import Task

from .declarations import SCHEME_WORDS, help_url, keywords
from .defaults import shown_models
from .host import ChimeraX, host_of
from .words import translated


def register_commands(logger: Any) -> None:
    for name in COMMANDS:
        register_command(f"peel {name}", logger)


def register_command(name: str, logger: Any) -> None:
    command = COMMANDS[name.removeprefix("peel ")]
    options = {american(option.name): option for option in keywords(command)}

    def peel(session: Any, atoms: str | None = None, **typed: Any) -> Any:
        named = {options[word.rstrip("_")].name: value for word, value in typed.items()}
        host = host_of(session)
        try:
            results = _run(host, command, atoms, translated(session, named))
        except InputError as error:
            raise UserError(str(error)) from None
        except ModuleNotFoundError as error:
            raise UserError(host.missing_package(error)) from None
        return results[0] if len(results) == 1 else results

    peel.__doc__ = command.help
    description = cli.CmdDesc(
        required=[("atoms", cli.Or(_SpecText, cli.EmptyArg))],
        keyword=[(word, _annotation(option)) for word, option in options.items()],
        synopsis=command.help.partition("\n")[0],
        url=help_url(command),
    )
    cli.register(name, description, peel, logger=logger)


def _run(host: ChimeraX, command: Command, spec: str | None, given: Mapping[str, Any]) -> list[Any]:
    """The library's result for the spec, or else for each shown model."""
    session = host.session
    specs = [spec] if spec else shown_models(session, command, given)
    if len(specs) > 1 and given.get("save"):
        raise InputError(f"save writes one model's result; name one of {', '.join(specs)}")
    tasks, failures = [], []
    for each in specs:
        try:
            task = Task(host, command, each, given)
            task.compute()
            tasks.append(task)
        except InputError as error:
            if len(specs) == 1:
                raise
            failures.append(f"{each}: {error}")
    if not tasks:
        if any(option.kind is Kind.SELECTIONS for option in command.options):
            return _run(host, command, " ".join(specs), given)  # Each model may be one partner.
        raise InputError("\n".join(failures))

    with session.undo.aggregate(f"peel {command.name}") if len(tasks) > 1 else nullcontext():
        for task in tasks:
            host.show(task)
            host.report(task)
    for failure in failures:
        session.logger.warning(failure)
    host.present(tasks[-1])
    return [task.outcome.result for task in tasks]


class _SpecText(cli.AtomSpecArg):
    """An atom spec, checked and kept as text: results are labelled with it."""

    name = "an atoms specifier"

    @classmethod
    def parse(cls, text: str, session: Any) -> tuple[str, str, str]:
        _, used, rest = cli.AtomSpecArg.parse(text, session)
        return used.strip(), used, rest


def _annotation(option: Option) -> Any:
    if option.name == "range":
        return cli.ColormapRangeArg
    if option.kind is Kind.COLOUR:
        schemes = cli.EnumOf(option.choices), cli.EnumOf(list(SCHEME_WORDS))
        return cli.Or(*schemes, cli.ColorArg, cli.StringArg, name="a color or a way to color")
    return {
        Kind.NUMBER: cli.FloatArg,
        Kind.INTEGER: cli.IntArg,
        Kind.FLAG: cli.BoolArg,
        Kind.CHOICE: cli.EnumOf(option.choices),
        Kind.PLACE: cli.Or(_SpecText, cli.StringArg),
        Kind.TEXT: cli.StringArg,
        Kind.PATH: cli.OpenFileNameArg,
        Kind.SELECTION: _SpecText,
        Kind.SELECTIONS: cli.RepeatOf(_SpecText),
        Kind.STRUCTURE: _SpecText,
        Kind.GRID: cli.StringArg,
    }[option.kind]
