"""Positions on a block's rim, numbered clockwise, and sets of them with a bit each."""

from engine.runtime.jit import inlined

STAGE = "Circle graphs"
FORWARD, BACKWARD = 0, 1  # the two ways to follow the circle graph: along its edges, or against them


def words_for(bits: int) -> int:
    return (bits + 63) >> 6


@inlined
def around(position: int, rim: int) -> int:
    """A position that is less than one turn out of range, brought back into it."""
    return position + (rim & position >> 63) - (rim & rim - 1 - position >> 63)  # with no branch


@inlined
def steps_between(start: int, end: int, rim: int) -> int:
    """How far it is clockwise from one position to another."""
    return end - start + (rim & end - start >> 63)
