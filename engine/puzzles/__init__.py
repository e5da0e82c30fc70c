"""Grids as puzzles: to print, and to play.

>>> exported = export_puzzles(booklet("puzzle", 8, 8, count=4), "mazes.pdf", Settings(per_page=2))
>>> [file.name for file in exported.files]
['mazes.pdf']
"""

from engine.puzzles.booklets import COUNT, booklet
from engine.puzzles.export import Exported, export_puzzles
from engine.puzzles.settings import PAPERS, SLOTS, Settings

__all__ = ["COUNT", "PAPERS", "SLOTS", "Exported", "Settings", "booklet", "export_puzzles"]
