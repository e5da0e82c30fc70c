"""The message in the strip above a tab's grid."""

from dataclasses import dataclass, field

from engine.arrays import Array


@dataclass(frozen=True)
class Notice:
    """What is worth reading about a document, but needs no answer."""

    text: str = ""
    offers: tuple[str, ...] = ()  # the names of commands, which get a button each
    while_state: int | None = None  # of a notice about one edit: it goes at Undo, and at the next edit
    misfits: Array | None = field(default=None, compare=False)  # n×2 cells that a file could not hold
