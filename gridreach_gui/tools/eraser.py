"""The eraser, which removes whatever is drawn: links, or else walls and doors."""

from gridreach_gui.model import links
from gridreach_gui.model.links import Stroke
from gridreach_gui.model.strokes import Link, Rubber
from gridreach_gui.tools.base import Pointer
from gridreach_gui.tools.brushes import LINKS_FROM, Brush

_STRAIGHT_SLOPE = 0.15


class Eraser(Brush):
    """Going back takes nothing back, since erasers are rubbed to and fro."""

    name, title, icon, keys = "eraser", "Eraser", "eraser", "E"
    tip = "Drag along or across arrows to remove them."
    maze_tip = "Drag along or across walls and doors to remove them."
    _opens: bool | None = None  # in mid-gesture, since the last diagonal's going changes the Maze view

    def press(self, pointer: Pointer) -> None:
        super().press(pointer)
        self._opens = self.shows_walls
        exact = pointer.scale >= LINKS_FROM and not pointer.by_keys
        self._rubber = Rubber(pointer.x, pointer.y, self.document.bounds) if exact else None

    def release(self, pointer: Pointer) -> None:
        super().release(pointer)
        self._opens = None

    def cancel(self) -> None:
        super().cancel()
        self._opens = None

    def advance(self, pointer: Pointer) -> list[Link]:
        return self._rubber.advance(pointer.x, pointer.y) if self._rubber else super().advance(pointer)

    def line(self, pointer: Pointer) -> list[Link]:
        x, y = round(2 * self.start.x) / 2, round(2 * self.start.y) / 2
        across, down = abs(pointer.x - self.start.x), abs(pointer.y - self.start.y)
        if not self._rubber or min(across, down) > _STRAIGHT_SLOPE * max(across, down):
            return super().line(pointer)
        end = (pointer.x, y) if across > down else (x, pointer.y)
        return Rubber(x, y, self.document.bounds).advance(*end)

    def walk(self, stroke: Stroke, step: Link) -> None:
        (x0, y0), (x1, y1) = step
        if not (self.shows_walls if self._opens is None else self._opens):
            stroke.change([step], links.erase)
        elif x0 == x1 or y0 == y1:
            stroke.change([step], links.two_way)
