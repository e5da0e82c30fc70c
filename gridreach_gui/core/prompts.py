"""How the core speaks to the user."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Protocol

from engine.errors import Cancelled, GridError

Filters = Sequence[tuple[str, Sequence[str]]]  # a label, and its extensions with their dots


class Prompts(Protocol):
    def say(self, message: str) -> None:
        """For a few seconds. For longer, there is `Document.notify`."""

    def error(self, message: str, heading: str = "That did not work") -> object:
        """Show a message, and return at once."""

    def choose(
        self, heading: str, message: str, accept: str, refuse: str = "", cancel: str = "Cancel"
    ) -> str:
        """The text of the button that was pressed. Closing the question counts as `cancel`."""

    def open_paths(self, title: str, filters: Filters) -> list[Path]: ...

    def save_path(self, title: str, filters: Filters, name: str) -> Path | None:
        """`name` has no extension. One that is typed without gets the chosen filter's."""


@contextmanager
def reporting(prompts: Prompts, heading: str) -> Iterator[None]:
    """A GridError ends the block and is shown under `heading`. A cancel just ends it."""
    try:
        yield
    except Cancelled:
        pass
    except GridError as error:
        prompts.error(str(error), heading)
