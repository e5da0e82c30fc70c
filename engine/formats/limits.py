"""The limits on input. Each is checked before the memory that it guards is taken."""

from engine.errors import GridError

MAX_CELLS = 1 << 28  # 16384×16384, for a grid that is read into memory; a mapped .npy has no limit
MAX_PIXELS = 1 << 27
MAX_TRACED_PIXELS = 1 << 25  # a larger picture opens, but no maze is looked for in it
MAX_FILE_BYTES = 1 << 31
MAX_LINES = 1 << 24
HELD_TEXT_BYTES = 1 << 27  # lines that would take more are not held, but read again for each pass
MAX_TITLE_LINES = 50  # of other text above a grid, and again below it
MAX_NESTING = 64  # of XML elements, and of brackets
MAX_SYMBOLS = 1 << 15  # different values in one table
MAX_UNPACKED_BYTES = 1 << 30  # of a TIFF's first picture
ALWAYS_UNPACKED_BYTES = 1 << 27  # a TIFF may unpack to this much, however small the file
MAX_WORKBOOK_BYTES = 1 << 28  # unpacked
ALWAYS_WORKBOOK_BYTES = 1 << 24  # likewise for a workbook
MAX_SHEET_ROWS, MAX_SHEET_COLUMNS = 1 << 20, 18_278  # as in Excel, and up to column ZZZ
MAX_LEVEL_BYTES = 1 << 25  # of a Tiled map or an LDtk project, which is parsed whole
MAX_YAML_BYTES = 1 << 16
MAX_SVG_BYTES = 1 << 25
MAX_SVG_ELEMENTS = 500_000  # with every copy that `use` makes
MAX_SVG_SECONDS = 30  # of processor time. This and the next are watched while it is drawn
MAX_SVG_MEMORY = 1 << 30

# Graphs are streamed, but their nodes' names and their edges are held. Each of these fits in about 2 GB.
MAX_GRAPH_FILE_BYTES = 1 << 32
MAX_GRAPH_NODES = 1 << 22
MAX_GRAPH_EDGES = 1 << 25
MAX_JSON_VALUE = 1 << 25  # characters, in anything but the lists of nodes and edges
# To export
MAX_GRAPH_CELLS = {"grid": MAX_GRAPH_NODES, "circle": 1 << 18, "gadget": 1 << 26, "components": 1 << 24}
MAX_GRAPH_BLOCKS = 750_000  # crossing diagonals or a small block size make many

# A file may leave cells out (short rows, missing nodes), but a small one must not stand for a vast grid.
MAX_CELLS_PER_GIVEN_CELL = 64
ALWAYS_ALLOWED_CELLS = 1 << 24

TOO_DEEP = f"the nesting is deeper than the limit of {MAX_NESTING} levels"


def check_size(width: int, height: int) -> None:
    if width < 1 or height < 1:
        raise GridError(f"the size is {width}x{height}, but a grid has at least one cell")
    if width * height > MAX_CELLS:
        raise GridError(
            f"the size {width}x{height} is over the limit of {MAX_CELLS:,} cells; "
            "only a .npy file may be larger"
        )


def check_filled_size(width: int, height: int, given: int) -> None:
    """Like `check_size`, for a grid of which the file spells out only `given` cells."""
    check_size(width, height)
    if width * height > max(ALWAYS_ALLOWED_CELLS, given * MAX_CELLS_PER_GIVEN_CELL):
        raise GridError(
            f"the grid would be {width}x{height}, but the file gives only {given:,} of its cells; "
            f"the limit for a grid that large is one in {MAX_CELLS_PER_GIVEN_CELL}"
        )


def check_count(count: int, limit: int, what: str) -> None:
    """`what` is such as "the file has more lines"."""
    if count > limit:
        raise GridError(f"{what} than the limit of {limit:,}")


def check_bytes(size: int, limit: int) -> None:
    if size > limit:
        raise GridError(f"the file has {size:,} bytes, which is over the limit of {limit:,}")


def check_nesting(depth: int) -> None:
    if depth > MAX_NESTING:
        raise GridError(TOO_DEEP)
