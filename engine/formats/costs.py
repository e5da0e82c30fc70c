"""What writing a grid costs, known before it starts."""

from pathlib import Path

from engine.formats.graphs.export import Request, export_cost
from engine.formats.reading import FilePath
from engine.runtime.cost import Cost

# Nanoseconds and bytes for each cell: written afresh, and in the form of another file.
_AFRESH = {".npy": (5, 0), ".gridreach": (15, 3), ".txt": (25, 6), ".map": (45, 4)}
_LIKE = {".npy": (50, 13), ".gridreach": (85, 12), ".map": (85, 14)}
_LIKE_ANY_OTHER = 175, 21


def writing_cost(shape: tuple[int, ...], path: FilePath, like: bool = False) -> Cost:
    """It is never refused, since a grid that is not written may be lost."""
    suffix = Path(path).suffix.lower()
    if figures := _LIKE.get(suffix, _LIKE_ANY_OTHER) if like else _AFRESH.get(suffix):
        return Cost.per_cell("writing the file", shape, *figures, least=0)
    return export_cost(shape, Request())  # every other format is a graph's
