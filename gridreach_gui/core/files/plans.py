"""Working out, on a worker, how a tab would be saved and what that would lose."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from engine.grid import Grid
from engine.runtime.monitor import Monitor
from gridreach_gui.model.parsing import parse_file
from gridreach_gui.model.pieces import walls_of
from gridreach_gui.model.stamps import status_of
from gridreach_gui.model.tab_file import TabFile

if TYPE_CHECKING:
    from engine.formats.original import Original


class Plan(NamedTuple):
    lost: list[str]  # which the user has to accept
    keeps_form: bool  # that of the tab's file, rather than the one that the extension names
    is_copy: bool  # so much is lost that the tab will not count as saved
    write: Callable[[Monitor], TabFile]


def plan_saving(file: TabFile | None, path: Path, keeps_form: bool, grid: Grid, monitor: Monitor) -> Plan:
    """With the extension of the tab's `file`, it is saved in that form. Raises CannotHold if it cannot be."""
    from engine.formats import CannotHold

    original = _original(file) if file and file.path.suffix.lower() == path.suffix.lower() else None
    if file and original and keeps_form:
        try:
            return _in_own_form(file, original, path, grid, monitor)
        except CannotHold:
            if not file.is_native:  # which holds any grid, so it is written anew if its old form is gone
                raise
    return _by_extension(path, original if file and not file.is_native else None, grid, monitor)


def _original(file: TabFile) -> "Original | None":
    """Where the bytes were not kept, the disk's present version will do: Save asks before it replaces one."""
    from engine.formats.options import Options
    from engine.formats.original import KEPT_BYTES, Original

    if file.original and file.original.content:
        return file.original
    if file.is_native and not (status_of(file.path) and file.path.stat().st_size <= KEPT_BYTES):
        return None  # nobody has laid out so large a file by hand
    return Original(file.path, Options.checked(**file.options))


def _in_own_form(file: TabFile, original: "Original", path: Path, grid: Grid, monitor: Monitor) -> Plan:
    from engine.formats.writers import prepare

    lost, write = prepare(grid, path, original, monitor, partial(parse_file, original.path))
    lost = [phrase for phrase in lost if phrase not in ("the source", "the target")]  # the tab remembers them
    return Plan(
        lost,
        keeps_form=True,
        is_copy="the questions" in lost,
        write=lambda _monitor: TabFile(path.absolute(), options=file.options, original=write()),
    )


def _by_extension(path: Path, origin: "Original | None", grid: Grid, monitor: Monitor) -> Plan:
    from engine.formats import losses, save

    grid = replace(grid, bits=grid.bits.copy(), walls=walls_of(grid).copy())
    if origin:
        lost = parse_file(origin.path, partial(_losses, grid, path, origin), monitor)
    else:
        lost = losses(grid, path)

    def write(monitor: Monitor) -> TabFile:
        save(grid, path, monitor=monitor)
        return TabFile(path.absolute())

    return Plan(lost, keeps_form=False, is_copy=bool(lost), write=write)


def _losses(grid: Grid, path: Path, origin: "Original", _monitor: Monitor) -> list[str]:
    from engine.formats import losses

    return losses(grid, path, origin=origin)
