"""The peel commands, made from their declarations."""

from __future__ import annotations

from typing import Any

from chimerax.core import commands as cli
from chimerax.core.errors import UserError

from molpeel import InputError
from molpeel.commands import COMMANDS
from molpeel.commands.common.declaration import Kind, Option
from molpeel_host.host import american
from molpeel_host.task import Task

from .declarations import OPTIONS, help_url
from .host import ChimeraX


def register_commands(logger: Any) -> None:
    for name in COMMANDS:
        register_command(f"peel {name}", logger)


def register_command(name: str, logger: Any) -> None:
    command = COMMANDS[name.removeprefix("peel ")]
    options = {american(option.name): option for option in (*command.options, *OPTIONS)}

    def peel(session: Any, atoms: str | None = None, **keywords: Any) -> Any:
        given = {options[word.rstrip("_")].name: value for word, value in keywords.items()}
        host = ChimeraX(session)
        try:
            task = Task(host, command, atoms or "all", given)
            task.compute()
            host.show(task)
        except InputError as error:
            raise UserError(str(error)) from None
        host.report(task)
        return task.frames[0].outcome.result

    peel.__doc__ = command.help
    description = cli.CmdDesc(
        required=[("atoms", cli.Or(_SpecText, cli.EmptyArg))],
        keyword=[(word, _annotation(option)) for word, option in options.items()],
        synopsis=command.help.partition("\n")[0],
        url=help_url(command),
    )
    cli.register(name, description, peel, logger=logger)


class _SpecText(cli.AtomSpecArg):
    """An atom spec, checked and kept as text: results are labelled with it."""

    name = "an atoms specifier"

    @classmethod
    def parse(cls, text: str, session: Any) -> tuple[str, str, str]:
        _, used, rest = cli.AtomSpecArg.parse(text, session)
        return used.strip(), used, rest


def _annotation(option: Option) -> Any:
    return {
        Kind.NUMBER: cli.FloatArg,
        Kind.INTEGER: cli.IntArg,
        Kind.FLAG: cli.BoolArg,
        Kind.CHOICE: cli.EnumOf(option.choices),
        Kind.COLOUR: cli.Or(cli.EnumOf(option.choices), cli.StringArg),
        Kind.PLACE: cli.Or(_SpecText, cli.StringArg),
        Kind.TEXT: cli.StringArg,
        Kind.PATH: cli.OpenFileNameArg,
        Kind.SELECTION: _SpecText,
        Kind.SELECTIONS: cli.RepeatOf(_SpecText),
        Kind.STRUCTURE: _SpecText,
        Kind.GRID: cli.StringArg,
    }[option.kind]
