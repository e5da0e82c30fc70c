"""PlanarReach that keeps only the separators on its stack, and the recovery of its tour by searching again.

A search logs an event for each token that rises on its top separators. Followed back from the goal, those
events divide the tour into legs. Each leg lies in one part below those separators, and is searched for again
there, and so on down to the leaves.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from itertools import pairwise
from typing import Generic, NamedTuple, Protocol, TypeVar

import numpy as np

from engine.arrays import NONE, Array
from engine.paper.reach.forgetful.separator_levels import (
    TOKEN,
    SeparatorLevels,
    add_starts,
    copy_chain,
    drop_rows,
)
from engine.paper.reach.planar_reach import planar_reach
from engine.runtime.meter import Meter
from engine.runtime.monitor import Monitor

NO_END = 2**31 - 1  # as `last_event`: search until a goal is reached or nothing rises
_PATIENCE_PER_CELL = 1.0  # any polynomial number of leaf searches keeps the time polynomial


class Numbered(Protocol):
    @property
    def node(self) -> int:
        """The part's number in the recursion: the root is 1, and k has the children 2k and 2k + 1."""


Part = TypeVar("Part", bound=Numbered)


class TokenEvent(NamedTuple):
    """A row of the log: a token that rose, the event before it on its tour, and the leaf in which it rose."""

    key: int
    level: int
    previous: int
    leaf: int


class ForgetfulSearch(ABC, Generic[Part]):
    """A `Searchable`. Starts and goals are arrays of TOKEN."""

    def __init__(self, meter: Meter, monitor: Monitor, stage: str, cells: int, held: SeparatorLevels) -> None:
        self.meter, self.monitor, self.stage = meter, monitor, stage
        self.held = held
        self.goals: Array = np.zeros(0, TOKEN)
        self.clock = self.leaf_searches = 0
        self.patience = _PATIENCE_PER_CELL * cells

    @abstractmethod
    def is_leaf(self, part: Part) -> bool: ...

    @abstractmethod
    def has_risen(self, part: Part, since: int) -> bool: ...

    @abstractmethod
    def search_leaf(self, part: Part, since: int) -> None: ...

    @abstractmethod
    def children(self, part: Part) -> AbstractContextManager[tuple[Part, Part]]: ...

    @abstractmethod
    def tokens_of(self, event: TokenEvent) -> Array:
        """The event's token, with one entry for each block's copy if it is on a rim cell."""

    def logged_depth(self, part: Part) -> int:
        """The depth down to which a search of the part logs events. A deeper log saves later searches."""
        return part.node.bit_length()

    @property
    def finished(self) -> bool:
        status = self.held.status[0]
        return bool(status["events"] > status["last_event"])

    @contextmanager
    def separated(self, part: Part) -> Iterator[tuple[Part, Part]]:
        with self.children(part) as children:
            yield children
        drop_rows(self.held, part.node.bit_length())

    def reaches(self, part: Part, starts: Array, goals: Array, last_event: int = NO_END) -> bool:
        """Whether a start reaches a goal within the part. Stops early at the event `last_event`."""
        self.held.status[0] = 0, 0, last_event, NONE, self.logged_depth(part)
        self.goals, self.clock = goals, 0
        self.make_room(len(starts))
        add_starts(self.held, starts, goals)
        if not self.finished:
            planar_reach(self, part)
        return bool(self.held.status["found"][0] != NONE)

    def make_room(self, rows: int) -> None:
        needed = int(self.held.status["rows"][0]) + rows
        if needed > len(self.held.rows):
            self.held = self.held._replace(rows=self.meter.grown(self.held.rows, needed + needed // 8))

    def events_backward(self, part: Part, starts: Array, goals: Array) -> Iterator[TokenEvent]:
        """The tour that `reaches` has just found, last event first. Other searches may run between."""
        for chain in self.chains_backward(part, starts, goals):
            for index in range(len(chain)):
                yield TokenEvent(*chain[index].item())
            self.meter.release(chain)
            del chain

    def chains_backward(self, part: Part, starts: Array, goals: Array) -> Iterator[Array]:
        """The same events, in arrays of as many as the log holds. The caller releases each."""
        number = int(self.held.status["found"][0])
        while True:
            length, earlier = copy_chain(self.held, number, self.held.log[:0])
            yield self._chain_from(number, length)
            if (number := earlier) == NONE:
                return
            self.reaches(part, starts, goals, last_event=number)  # the same search, so the same events

    def _chain_from(self, number: int, length: int) -> Array:
        chain = self.meter.array(self.stage, "tour of one depth", length, self.held.log.dtype)
        copy_chain(self.held, number, chain)
        return chain

    def legs_backward(self, part: Part, starts: Array, goals: Array) -> Iterator[tuple[Part, Array, Array]]:
        """The tour just found, as legs of one leaf each, last first: the leaf, its starts and its goals."""
        if self.is_leaf(part):
            yield part, starts, goals
            return
        for end, start in pairwise(self.events_backward(part, starts, goals)):
            with ExitStack() as entered:
                child = part
                while child.node.bit_length() <= self.logged_depth(part) and not self.is_leaf(child):
                    side = end.leaf >> (end.leaf.bit_length() - child.node.bit_length() - 1) & 1
                    child = entered.enter_context(self.children(child))[side]
                leg = child, self.tokens_of(start), self.tokens_of(end)
                if not self.is_leaf(child):
                    self.find_again(*leg)
                yield from self.legs_backward(*leg)

    def find_again(self, part: Part, starts: Array, goals: Array) -> None:
        if not self.reaches(part, starts, goals):
            raise AssertionError(f"a leg of the tour was not found again in node {part.node}")
