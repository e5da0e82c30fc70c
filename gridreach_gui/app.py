"""The `gridreach-gui` command."""

import argparse
import gc
import sys
from contextlib import nullcontext
from pathlib import Path

from engine.errors import GridError
from gridreach_gui import desktop, system


def _cell(text: str) -> tuple[int, int]:
    try:
        x, y = map(int, text.split(","))
    except ValueError:
        raise argparse.ArgumentTypeError(f"a cell is X,Y, such as 3,0, not {text!r}") from None
    return x, y


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="gridreach-gui", description="Draw a directed grid, and solve it.")
    add = parser.add_argument
    add(
        "files", nargs="*", type=Path, metavar="FILE", help="grids or .scen files; without any, the last tabs"
    )
    add("--from", dest="source", type=_cell, metavar="X,Y", help="put s here")
    add("--to", dest="target", type=_cell, metavar="X,Y", help="put t here")
    add("--solve", action="store_true", help="solve at once; a picture then shows the answer")
    add("--export", type=Path, metavar="OUT", help="write the canvas as .png, .svg, .pdf or .tex, and exit")
    add("--screenshot", type=Path, metavar="OUT.png", help="write the whole window, and exit")
    add("--theme", choices=("light", "dark"))
    add(
        "--view",
        choices=("draw", "maze", "algorithm", "flow"),
        help="by default, the one that suits the file",
    )
    add("--layers", metavar="NAME,...", help="show just these layers, such as arrows,path,blocks")
    add("--version", action="store_true", help="print the version, and exit")
    add = parser.add_argument_group("on Linux").add_mutually_exclusive_group().add_argument
    add("--add-to-menu", action="store_true", help="put the editor in your desktop's menu, and exit")
    add("--remove-from-menu", action="store_true", help="take it out again, and exit")
    add = parser.add_argument_group("with --export").add_argument
    add("--width", type=float, metavar="CM", help="the figure's width in centimetres")
    add("--no-legend", action="store_true", help="leave the legend out")
    add("--coordinates", action="store_true", help="number the columns and the rows")
    add("--caption", metavar="TEXT", help="write this under the figure")
    add("--greyscale", action="store_true", help="use no colour")
    return parser


def _parse(argv: list[str] | None) -> argparse.Namespace:
    parser = _parser()
    arguments = parser.parse_intermixed_args(argv)
    for name in ("width", "no_legend", "coordinates", "caption", "greyscale"):
        if not arguments.export and getattr(arguments, name) is not parser.get_default(name):
            parser.error(f"--{name.replace('_', '-')} needs --export")
    return arguments


def main(argv: list[str] | None = None) -> int:
    with system.output_shown():
        arguments = _parse(argv)
    unattended = bool(arguments.export or arguments.screenshot)
    with nullcontext() if unattended else system.output_shown():  # no message box may block a script
        try:
            return _run(arguments, unattended)
        except GridError as error:
            print(f"gridreach-gui: {error}", file=sys.stderr)
            return 2
        except KeyboardInterrupt:
            return 130


def _run(arguments: argparse.Namespace, unattended: bool) -> int:
    if arguments.version:
        from engine.cli import version

        print(version())
        return 0
    if arguments.add_to_menu or arguments.remove_from_menu:
        print(desktop.add_to_menu() if arguments.add_to_menu else desktop.remove_from_menu())
        return 0
    if unattended:
        system.work_unseen()
    if problem := system.problem():
        print(f"gridreach-gui: {problem}", file=sys.stderr)
        return 1

    gc.disable()  # importing makes many objects and no garbage
    from gridreach_gui import launch

    gc.freeze()
    gc.enable()
    return launch.take_pictures(arguments) if unattended else launch.run(arguments)
