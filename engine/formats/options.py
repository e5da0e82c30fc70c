"""The options that settle how a file is read. The command line makes its flags from these."""

import shlex
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from engine.errors import GridError
from engine.formats.codings import coding_named
from engine.formats.symbols import ROLES

FLAGS = ("wall", "floor", "coding", "dots", "edges", "cell_size")
CHOICES = {"dots": ("open", "stop"), "edges": ("one-way", "two-way")}
# Scripts give these to every file of a batch, so where one cannot apply the file still opens, with a note.
_FOR_ANY_FILE = {
    "wall": ("0", "1", "black", "white"),
    "coding": ("esri", "richdem", "taudem", "pcraster"),
}


@dataclass(frozen=True)
class Options:
    """None leaves it to the file."""

    wall: str | None = None
    floor: str | None = None
    coding: str | None = None
    dots: str | None = None
    edges: str | None = None
    cell_size: int | None = None
    # The editor's own, which have no flag.
    legend: Mapping[str, str] | None = None  # a name from ROLES, by symbol; unknown symbols are then floor
    blank_rows: bool = False  # whether a blank line is a row

    @classmethod
    def checked(cls, **given: Any) -> "Options":
        names = [option.name for option in fields(cls)]
        if unknown := [name for name in given if name not in names]:
            raise TypeError(f"there is no option {unknown[0]!r}; the options are {', '.join(FLAGS)}")
        return cls(**{name: _checked(name, value) for name, value in given.items() if value is not None})

    def given(self) -> list[str]:
        return [option for option in FLAGS if getattr(self, option)]

    def as_typed(self, option: str) -> str:
        return f"{flag(option)} {shlex.quote(str(getattr(self, option)))}"

    def suits_any_file(self, option: str) -> bool:
        if option in _FOR_ANY_FILE:
            return str(getattr(self, option)).lower() in _FOR_ANY_FILE[option]
        return option in (*CHOICES, "cell_size")

    @property
    def named(self) -> str:
        """Every character that the user has given a meaning."""
        return "".join(
            [self.wall or "", self.floor or "", *(key for key in self.legend or () if len(key) == 1)]
        )

    @property
    def describe_cells(self) -> bool:
        """Whether the user says that the file is a table of cells."""
        return bool(self.wall or self.floor or self.coding) or self.legend is not None


def flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def _checked(name: str, value: Any) -> Any:
    match name:
        case "cell_size" if not (isinstance(value, int) and value >= 1):
            raise GridError(f"the cell size must be a whole number of pixels, 1 or more, not {value!r}")
        case "wall" | "floor":
            return _symbols(name, value)
        case "coding":
            return coding_named(str(value)).key
        case "legend" if not set(value.values()) <= ROLES.keys():
            raise GridError(f"a symbol's meaning must be one of {', '.join(ROLES)}")
        case "dots" | "edges":
            if str(value).lower() not in CHOICES[name]:
                raise GridError(f"{name} must be one of {', '.join(CHOICES[name])}, not {value!r}")
            return str(value).lower()
    return value


def _symbols(name: str, value: object) -> str:
    """The flag's text for a string, a number or a collection of them."""
    parts = value if isinstance(value, list | tuple | set | frozenset | range | np.ndarray) else [value]
    text = ",".join(map(str, parts))
    if not text:
        raise GridError(f"{name} needs at least one symbol, such as '#' or 1")
    return text
