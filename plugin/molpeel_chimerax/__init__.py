"""molpeel in ChimeraX. `make bundle` packs this folder as chimerax.molpeel."""

from typing import Any

from chimerax.core.toolshed import BundleAPI


class _Bundle(BundleAPI):
    api_version = 1

    @staticmethod
    def initialize(session: Any, bundle_info: Any) -> None:
        watch_sessions(session)

    @staticmethod
    def finish(session: Any, bundle_info: Any) -> None:
        for handler in _handlers.pop(session, ()):
            handler.remove()

    @staticmethod
    def register_command(bundle_info: Any, command_info: Any, logger: Any) -> None:
        from .cmd import register_command

        register_command(command_info.name, logger)

    @staticmethod
    def start_tool(session: Any, bundle_info: Any, tool_info: Any) -> Any:
        from .tool import start

        return start(session, tool_info.name)

    @staticmethod
    def run_provider(session: Any, name: str, manager: Any, **keywords: Any) -> None:
        """A toolbar button has the name of its menu entry."""
        from .tool import start

        start(session, name)


bundle_api = _Bundle()

_handlers: dict[Any, list[Any]] = {}


def watch_sessions(session: Any) -> None:
    """It runs at every start, so molpeel is imported only for a session with results."""

    def handle(trigger: str, _: Any) -> None:
        if any(hasattr(model, "peel_results") for model in session.models):
            from . import sessions

            (sessions.record if trigger == "begin save session" else sessions.restore)(session)

    if session not in _handlers:
        triggers = ("begin save session", "end restore session")
        _handlers[session] = [session.triggers.add_handler(name, handle) for name in triggers]
