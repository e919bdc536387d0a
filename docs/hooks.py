"""MkDocs hooks: the pages from the top of the checkout, and the reference from the code."""

import html
import inspect
import posixpath
import re
from pathlib import Path
from typing import Any

from mkdocs.structure.files import File, Files

import molpeel
from molpeel.commands import COMMANDS
from molpeel.commands.common.declaration import Option

_ROOT = Path(__file__).resolve().parents[1]
_TOP_PAGES = {"README.md": "index.md", "CONTRIBUTING.md": "contributing.md"}
_LINK = re.compile(r"\[([^\]]*)\]\((?!\w+:|#)([^)#]+)(#[^)]*)?\)")


def on_files(files: Files, config: Any) -> Files:
    for source, page in _TOP_PAGES.items():
        files.append(File.generated(config, page, abs_src_path=str(_ROOT / source)))
    return files


def on_page_markdown(markdown: str, page: Any, **_: Any) -> str:
    folder = Path(page.file.abs_src_path).parent
    markdown = _LINK.sub(lambda link: _on_site(link, folder, page.file.src_uri), markdown)
    for mark, write in (("<!-- library -->", _library), ("<!-- commands -->", _commands)):
        if mark in markdown:
            markdown = markdown.replace(mark, write())
    return markdown


def _on_site(link: re.Match[str], folder: Path, page: str) -> str:
    """A link to a source file becomes plain text. A broken one stays, for MkDocs to report."""
    text, path, anchor = link.groups("")
    if not (target := (folder / path).resolve()).exists():
        return link[0]
    name = target.relative_to(_ROOT).as_posix()
    if name not in _TOP_PAGES and (not name.startswith("docs/") or name.endswith(".py")):
        return text
    place = _TOP_PAGES.get(name, name.removeprefix("docs/"))
    return f"[{text}]({posixpath.relpath(place, posixpath.dirname(page) or '.')}{anchor})"


def _library() -> str:
    functions, classes = [], []
    for name in molpeel.__all__:
        found = getattr(molpeel, name)
        entry = f"::: {found.__module__}.{found.__qualname__}"
        if name != found.__name__:
            entry += f"\n    options: {{heading: {name}, toc_label: {name}}}"
        (classes if inspect.isclass(found) else functions).append(entry)
    return "\n\n".join(["## Functions", *functions, "## Classes", *classes])


def _commands() -> str:
    lines = []
    for command in COMMANDS.values():
        lines += [f"## {command.name}", "", html.escape(command.help), ""]
        lines += ["| Option | Takes | Default | Meaning |", "| --- | --- | --- | --- |"]
        lines += [*map(_row, command.options), ""]
    return "\n".join(lines)


def _row(option: Option) -> str:
    takes = ", ".join(f"`{choice}`" for choice in option.choices) or option.kind.name.lower()
    default = option.default
    if isinstance(default, bool):
        default = "on" if default else "off"
    shown = "" if default in (None, "") else f"`{default}`"
    return f"| `{option.name}` | {takes} | {shown} | {html.escape(option.help)} |"
