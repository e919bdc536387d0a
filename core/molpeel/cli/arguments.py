"""The command line, built from the commands' declarations."""

import argparse
import re
from collections.abc import Sequence
from typing import Any, NoReturn

import molpeel
from molpeel.commands import COMMANDS
from molpeel.commands.common.declaration import Command, Kind, Option
from molpeel.errors import InputError
from molpeel.files.trajectories.formats import is_trajectory_name

_METAVARS = {
    Kind.NUMBER: "X",
    Kind.INTEGER: "N",
    Kind.TEXT: "TEXT",
    Kind.PATH: "FILE",
    Kind.SELECTION: "SELECTION",
    Kind.SELECTIONS: "SELECTION",
    Kind.PLACE: "X,Y,Z|SELECTION",
    Kind.STRUCTURE: "FILE",
    Kind.GRID: "FILE",
}
_FILES = (
    "PDB, mmCIF, BinaryCIF, PQR, PDBQT, GRO, XYZR, XYZ, MOL2 or SDF. "
    "Several, or a folder, give one table."
)
_TRAJECTORIES = (
    "A topology (also PSF, PRMTOP or TPR) and its trajectory (XTC, TRR, DCD or NetCDF) give a row "
    "for each frame."
)
_SELECTIONS = (
    "A SELECTION is a chain (A, H+L), residues (A:10-20), or words as in PyMOL: chain, resi, resn, "
    "name, elem, polymer, protein, ligand, water, within 5 of, byres, not, and, or."
)


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        # Otherwise a point such as -1.5,0,4 is taken for an unknown flag.
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def error(self, message: str) -> NoReturn:
        if message.endswith("required: FILE"):
            message = "no FILE is given; name it before --units and --assembly, which take words"
        raise InputError(f"{message}; see {self.prog} --help")


def parse(words: Sequence[str]) -> argparse.Namespace:
    """The arguments. `command` is the Command, and `given` holds its options as typed."""
    if not words or words[0] not in COMMANDS:
        _without_command(words)
    command = COMMANDS[words[0]]
    arguments = _command_parser(command).parse_intermixed_args(words[1:])
    arguments.command = command
    arguments.given = {o.name: getattr(arguments, f"given_{o.name}") for o in command.options}
    asked = arguments.frames is not None or arguments.step is not None
    arguments.over_frames = asked or any(map(is_trajectory_name, arguments.files))
    return arguments


def _without_command(words: Sequence[str]) -> NoReturn:
    """Show the help, the version or an error."""
    parser = _Parser(prog="molpeel", description="Exact molecular surfaces, maps and interfaces.")
    parser.add_argument("--version", action="version", version=f"molpeel {molpeel.__version__}")
    names = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in COMMANDS.values():
        names.add_parser(command.name, help=_literal(command.help.partition("\n")[0]))
    parser.parse_args(words or ["--help"])
    parser.error("name the command first")


def _command_parser(command: Command) -> _Parser:
    parser = _Parser(
        prog=f"molpeel {command.name}",
        usage="%(prog)s FILE... [options]",
        description=command.help,
        epilog=_SELECTIONS,
    )
    files = f"{_FILES} {_TRAJECTORIES}" if command.track else _FILES
    parser.add_argument("files", nargs="+", metavar="FILE", help=files)
    for option in command.options:
        _add_option(parser, option)

    add = parser.add_argument_group("choosing atoms").add_argument
    switch = argparse.BooleanOptionalAction
    add("--model", metavar="N", help="The model, counted from 1, or all. By default, the first.")
    parser.set_defaults(receptor=None)
    if command.name == "interface":
        add("--receptor", metavar="FILE", help="Measure every pose in each FILE against this.")
    add("--chains", metavar="A,B", help="The chains to keep.")
    add("--hydrogens", action=switch, help="Left out, unless the file gives radii.")
    add("--water", action=switch, help="Left out, unless the file gives radii.")
    add("--ligands", action=switch, help="Ligands and ions are kept.")
    add("--assembly", nargs="?", const=True, metavar="NAME", help="Build a biological assembly.")
    add("--radii", metavar="SET", help="bondi, protor, file, or a table of your own.")
    add("--select", metavar="SELECTION", help="Keep only these atoms, as if the rest were gone.")
    add("--whole", action=switch, help="Molecules that a simulation's box splits are made whole.")

    parser.set_defaults(frames=None, step=None)
    if command.track:
        add = parser.add_argument_group("choosing frames").add_argument
        add("--frames", metavar="FIRST:LAST", help="Counted from 1, or all. Models are frames too.")
        add("--step", type=int, metavar="N", help="Take every Nth frame.")

    add = parser.add_argument_group("output").add_argument
    add(
        "-o",
        "--output",
        action="append",
        default=[],
        metavar="FILE",
        help="A mesh (.ply .obj .stl .off .glb .gltf), table (.csv .tsv .json), figure "
        "(.png .svg .pdf) or grid (.dx .ccp4), if the command makes one. Repeat it for several. "
        "With {name} in it, each structure gets a file; FOLDER/ is FOLDER/{name}.ply.",
    )
    add("--table", metavar="NAME", help="The table to print or write, in full.")
    add("--json", action="store_true", help="Print JSON.")
    add("-q", "--quiet", action="store_true", help="No progress, and with -o no summary.")

    add = parser.add_argument_group("running").add_argument
    add("--threads", type=int, metavar="N", help="The number of cores to use. By default, all.")
    add("--resume", action="store_true", help="Go on with an interrupted batch or trajectory.")
    add("--scheduler", metavar="ADDRESS", help="Run a batch or trajectory on this Dask cluster.")
    return parser


def _add_option(parser: _Parser, option: Option) -> None:
    flags = [f"--{option.name.replace('_', '-')}"]
    if "colour" in option.name or "centre" in option.name:
        flags.append(flags[0].replace("colour", "color").replace("centre", "center"))
    settings: dict[str, Any] = {"dest": f"given_{option.name}", "help": _help(option)}
    if option.kind is Kind.FLAG:
        settings["action"] = argparse.BooleanOptionalAction
    else:
        settings["metavar"] = _METAVARS.get(option.kind, "NAME")
    if option.kind is Kind.SELECTIONS:
        settings |= {"nargs": "+", "action": "extend"}
    parser.add_argument(*flags, **settings)


def _help(option: Option) -> str:
    notes = [option.help]
    if option.choices:
        notes.append(f"One of {', '.join(option.choices)}.")
    if option.kind is Kind.FLAG:
        notes.append("On by default." if option.default else "")
    elif option.default not in (None, ""):
        notes.append(f"Default: {option.default}.")
    return _literal(" ".join(notes))


def _literal(text: str) -> str:
    return text.replace("%", "%%")
