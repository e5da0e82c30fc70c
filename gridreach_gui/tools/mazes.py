"""Filling with a maze as one undo step, for the Fill and Rectangle tools and for the Puzzle menu."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from engine.arrays import Array
from engine.floor import linked
from engine.grid import Box, Grid
from engine.runtime.monitor import Monitor
from gridreach_gui.core.editor import Editor
from gridreach_gui.core.kernels import ANALYSIS, GENERATORS
from gridreach_gui.model import boxes
from gridreach_gui.model.document import Document
from gridreach_gui.model.editable import EditableGrid
from gridreach_gui.model.patterns import filled
from gridreach_gui.model.pieces import uniform, walls_of
from gridreach_gui.tools.base import Tool

if TYPE_CHECKING:
    from engine.generators.filling import Filled

KERNELS = (GENERATORS, ANALYSIS)


def make_maze(
    editor: Editor, document: Document, title: str, make: Callable[[Grid, Monitor], "Filled"]
) -> bool:
    """A worker calls `make` on a copy of the document's grid. False if it was cancelled, or failed."""
    from engine.analysis import costs

    snapshot, revision = document.snapshot(), document.revision
    cost = costs.filling(snapshot.shape)
    made = editor.wait_for(title, lambda monitor: make(snapshot.copy(), monitor), cost, KERNELS)
    if not made:
        return False
    if document.revision != revision:  # as when its file was reloaded
        document.notify(f"The grid changed meanwhile, so {title} was not done.")
        return False

    def lay_in(draft: EditableGrid) -> None:
        with draft.step(title):
            draft.write((0, 0), made.grid)
            draft.move_ends(made.grid.source, made.grid.target)

    is_done = editor.edit(document, title, lay_in, made.grid.bits.size)
    if is_done and made.notes:
        document.notify(" ".join(made.notes), while_state=document.state)
    return is_done


def fill_area(tool: Tool, document: Document, box: Box, mask: Array | None = None) -> None:
    """Fill the cells of `mask`, or else of `box`, with the tool's kind of maze.

    If they hold bare floor, the maze goes there, round the arrows and walls. If not, it takes their place.
    """
    context = tool.context
    seed, one_way = context.seed, context.pattern == "one-way-maze"

    def make(grid: Grid, monitor: Monitor) -> "Filled":
        from engine.generators.filling import fill

        within = np.zeros(grid.bits.shape, bool) if mask is None else mask
        if mask is None:
            boxes.cut(within, box)[:] = True
        floor = within & ~walls_of(grid)
        if not (floor & ~linked(grid.bits)).any():
            bare = uniform(np.zeros_like(grid.bits))
            cleared = filled(grid, boxes.whole(grid.bits), floor if floor.any() else within, bare)
            grid = replace(grid, bits=cleared.bits, walls=cleared.walls)
        return fill(
            grid, seed, difficulty=context.difficulty, one_way=one_way, within=within, monitor=monitor
        )

    make_maze(context.editor, document, tool.title, make)
    context.seed += 1
