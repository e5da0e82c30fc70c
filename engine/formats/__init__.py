"""Reading and writing grids. Importing this loads no library but numpy."""

from engine.formats.arrows import to_text
from engine.formats.readers import from_text, load, read
from engine.formats.reading import AmbiguousInput, Loaded
from engine.formats.registry import GRAPH_FILTERS, OPEN_FILTERS, SAVE_FILTERS
from engine.formats.writers import export_graph, losses, save

__all__ = [
    "GRAPH_FILTERS",
    "OPEN_FILTERS",
    "SAVE_FILTERS",
    "AmbiguousInput",
    "Loaded",
    "export_graph",
    "from_text",
    "load",
    "losses",
    "read",
    "save",
    "to_text",
]
