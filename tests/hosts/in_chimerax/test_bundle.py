import re
from importlib.metadata import requires
from pathlib import Path

import pytest
from chimerax.core.commands import cli
from chimerax.core.toolshed import get_help_directories

import molpeel
from molpeel.commands import COMMANDS


def help_page(url):
    paths = [Path(folder, url.removeprefix("help:")) for folder in get_help_directories()]
    return next(path for path in paths if path.exists()).read_text("utf-8")


def test_chimerax_reads_the_metadata(bundle):
    assert (bundle.version, bundle.package_name) == (molpeel.__version__, "chimerax.molpeel")
    assert [command.name for command in bundle.commands] == [f"peel {name}" for name in COMMANDS]
    assert bundle.tools[0].categories == ["Structure Analysis", "Molpeel"]
    assert len(bundle.tools) == 1 + len(COMMANDS)
    assert f"molpeel=={molpeel.__version__}" in requires(bundle.name)


@pytest.mark.parametrize("name", COMMANDS)
def test_the_help_page_has_every_keyword(session, log, name):
    from chimerax.molpeel.cmd import register_commands

    register_commands(session.logger)
    url, anchor = cli.command_url(f"peel {name}").split("#")
    section, common = help_page(url).split(f'<a name="{anchor}">')[1].split("<h3>Options of")
    text = section.split("<h3>")[0] + common
    keywords = re.findall(r"\[(\w+) ", cli.usage(session, f"peel {name}").splitlines()[0])
    assert "transparency" in keywords
    assert [word for word in keywords if f"<b>{word}</b>" not in text] == []


def test_a_menu_entry_runs_on_the_selection_in_the_panel(bundle, window, run, small):
    tool = window("Molpeel")
    assert "<h2>Tool: Molpeel" in help_page(tool.help)
    page = tool.panel.pages["toy"]
    page.editors["units"].setText(":1; :1A")
    page.editors["two_words"].setText("5")
    page.editors["colour"].setText("a; b")
    page.editors["water"].setChecked(True)
    run("select /A")
    assert window("Peel Toy of Selection") is tool
    assert len(page.results.task.frames[0].reading.atoms) == 4

    echoed = tool.panel.status.text()
    assert echoed == 'peel toy sel units :1 units :1A twoWords 5 color "a; b" water true'
    assert run(echoed).colour == page.results.task.outcome.result.colour

    page.results.tables.widget(0).selectRow(1)
    assert small.atoms.selected.tolist() == [False] * 3 + [True, False, False]
    page.results.windows["strip"].view.follow_selection()
    assert len(page.results.windows["strip"].view.marks) == 1
