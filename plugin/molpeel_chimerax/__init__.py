"""molpeel in ChimeraX. `make bundle` packs this folder as chimerax.molpeel."""

from typing import Any

from chimerax.core.toolshed import BundleAPI


class _Bundle(BundleAPI):
    api_version = 1

    @staticmethod
    def register_command(bundle_info: Any, command_info: Any, logger: Any) -> None:
        from .cmd import register_command

        register_command(command_info.name, logger)

    @staticmethod
    def start_tool(session: Any, bundle_info: Any, tool_info: Any) -> Any:
        from .tool import start

        return start(session, tool_info.name)


bundle_api = _Bundle()
