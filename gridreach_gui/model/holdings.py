"""What each engine keeps in memory, and why the paper's needs more on a small grid and less on a large one.

docs/memory.md has the measurements behind these rules of thumb.
"""

from collections.abc import Mapping

from engine.wording import byte_size

STRICT_BYTES = 2.4 * 1024  # times the cube root of the number of cells
BREAK_EVEN_SIDE = int(round(STRICT_BYTES**0.75, -1))  # of the square grid on which that is a byte a cell
_FIXED_BYTES = 64 * 1024  # a smaller peak is mostly fixed costs

HOLDINGS = {
    "bfs": "a plain search: a mark for every cell",
    "strict": "the paper's method: one gadget, and separators",
    "gadget": "the same, but it keeps every gadget, for speed",
    "planar": "an older method: separators through the cells",
    "sweep": "a few bits for every rim cell, and one block",
    "barnes": "a few layers of a search, at a great cost in time",
    "savitch": "a few midpoints, at a vast cost in time",
}


def strict_bytes(cells: float) -> float:
    """For a roughly square grid with few crossing diagonals."""
    return float(STRICT_BYTES * cells ** (1 / 3))


def why_they_differ(peaks: Mapping[str, int], cells: int) -> list[str]:
    """Three sentences on the engines' measured peaks, in bytes. Without `bfs` there are two."""
    even = f"{BREAK_EVEN_SIDE}×{BREAK_EVEN_SIDE}"
    sentences = [
        f"A plain search pays a byte a cell, and the paper's method about {_size(STRICT_BYTES)} times the "
        "cube root of the number of cells, for one gadget and the separators: so it needs more "
        f"below about {even}, and less above.",
        "In practice the simple engines win: bfs is the quickest, and sweep is usually both smaller and "
        "quicker than strict.",
    ]
    if {"strict", "bfs"} <= peaks.keys():
        paper, plain = peaks["strict"], peaks["bfs"]
        measured = f"Here the paper's method (strict) holds {_size(paper)}, and a plain search {_size(plain)}"
        if paper > 2 * strict_bytes(cells) + _FIXED_BYTES:
            measured += "; the first is beyond its usual rule, as happens with many crossing diagonals"
        sentences.insert(0, f"{measured}.")
    elif "bfs" in peaks:
        expected = f"the paper's method (strict) should hold about {_size(strict_bytes(cells))}"
        sentences.insert(0, f"Here a plain search holds {_size(peaks['bfs'])}; by estimate, {expected}.")
    return sentences


def _size(size: float) -> str:
    return byte_size(size).replace(" ", "\N{NO-BREAK SPACE}")
