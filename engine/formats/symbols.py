"""What symbols mean when nobody says otherwise.

A symbol is what a file holds for one cell, such as '#', '1' or 'left'. Its meaning is one number: its arrows
in the low byte, and the flags below. Zero is a blank cell. Some meanings, such as DOT and ONE, depend on the
rest of the file. A role is a meaning with that decided: WALL, or the arrows that leave the cell and perhaps a
mark, which is the letter of a source or a target.
"""

import math
import re
from collections.abc import Iterable
from functools import reduce
from operator import or_

import numpy as np

from engine.arrays import Array
from engine.grid import NE, NW, SE, SIDES, SW, E, N, S, W

ARROWS = 0xFF
WALL, DOT, ZERO, ONE, UNKNOWN = (1 << bit for bit in range(8, 13))
MARK_SHIFT = 13  # the top three bits count from 1 through MARK_LETTERS
MARK_LETTERS = "SEGTAB"
MARKS = 7 << MARK_SHIFT

ARROW_CHARACTERS = {
    E: ">→⇒➡▶►⮕", S: "vV↓⇓⬇▼", W: "<←⇐⬅◀◄", N: "^↑⇑⬆▲",
    SE: "↘⇘", SW: "↙⇙", NW: "↖⇖", NE: "↗⇗",
    E | W: "↔⇔⇄⇆", N | S: "↕⇕⇅", NW | SE: "⤡", NE | SW: "⤢",
}  # fmt: skip
_CHARACTERS = {
    **ARROW_CHARACTERS,
    WALL: "#Xx@█▓■⬛",
    DOT: ".·•_□⬜░",
    0: " ",
    ZERO: "0",
    ONE: "1",
    **{number << MARK_SHIFT: letter + letter.lower() for number, letter in enumerate(MARK_LETTERS, 1)},
}
MEANING_OF = {character: meaning for meaning, characters in _CHARACTERS.items() for character in characters}
# East Asian keyboards type these in full width.
MEANING_OF |= {chr(ord(sign) + 0xFEE0): meaning for sign, meaning in MEANING_OF.items() if "!" <= sign <= "~"}
# Among drawn walls these letters are more often doors or keys, so they count only in tables.
TABLE_MEANING_OF = MEANING_OF | dict(zip("RDLUrdlu", (E, S, W, N) * 2, strict=True))
COMPASS = {"E": E, "SE": SE, "S": S, "SW": SW, "W": W, "NW": NW, "N": N, "NE": NE}
_WORDS = {
    "->": E, "<-": W, "<->": E | W, "right": E, "down": S, "left": W, "up": N, "+": SIDES,
    "start": MEANING_OF["S"], "end": MEANING_OF["E"], "goal": MEANING_OF["G"], "target": MEANING_OF["T"],
}  # fmt: skip
FLOOR, START, GOAL = SIDES, MEANING_OF["S"], MEANING_OF["G"]
ROLES = {"wall": WALL, "floor": FLOOR, "start": START | FLOOR, "goal": GOAL | FLOOR, "stop": 0, **COMPASS}

# A leading zero shows packed digits, not a number.
_NUMBER = re.compile(r"[-+−]?(?:(?:0|[1-9１-９]\d*+|０)(?:[.,]\d*+)?|\.\d++)(?:e[-+]?\d++)?", re.IGNORECASE)
NO_DATA = "nan"
USUAL_NO_DATA = -9999  # what a raster holds for it, unless it declares another value
_NUMBER_WORDS = {"true": "1", "false": "0", **dict.fromkeys(["nan", "-nan", "na", "null", "none"], NO_DATA)}


def symbol_of(value: object) -> str:
    """The one spelling of a field or a number, so that 1, 1.0e+00 and true are the same symbol."""
    text = str(value).strip()
    if len(text) < 400 and _NUMBER.fullmatch(text):
        number = float(text.replace(",", ".").replace("−", "-"))
        return str(int(number)) if number.is_integer() and abs(number) < 1e18 else repr(number)
    return _NUMBER_WORDS.get(text.lower(), text)


def number_of(symbol: str) -> float | None:
    """The value of a symbol from `symbol_of`, if it is a number."""
    if symbol == NO_DATA:
        return math.nan
    return float(symbol) if symbol.isascii() and _NUMBER.fullmatch(symbol) and "," not in symbol else None


def is_compass(fields: Iterable[str]) -> bool:
    """S and E are directions, not ends, in a table that has other points of the compass and nothing else."""
    words = {field.strip().upper() for field in fields} - {"", "."}
    return words <= COMPASS.keys() and not words <= {"S", "E", "SE"}


def lookup_table(meaning_of: dict[str, int]) -> Array:
    """The meanings by code point, with UNKNOWN for the rest."""
    table = np.full(1 << 16, UNKNOWN, np.uint16)
    table[[ord(character) for character in meaning_of]] = list(meaning_of.values())
    return table


def meaning_of_field(field: str) -> int:
    """The meaning of a table's cell: one symbol, a word, or several arrows and perhaps an end's letter."""
    text = symbol_of(field).lower()
    if text in _WORDS:
        return _WORDS[text]
    if len(text) > 10:
        return UNKNOWN
    parts = [TABLE_MEANING_OF.get(character, UNKNOWN) for character in text.replace(" ", "")]
    meaning = reduce(or_, parts, 0)
    marks = sum(1 for part in parts if part & MARKS)
    if len(parts) > 1 and (
        meaning & (WALL | ZERO | ONE | UNKNOWN)
        or meaning != sum(parts)  # something comes twice
        or marks > 1
        or (meaning & DOT and meaning & ARROWS)
    ):
        return UNKNOWN
    return meaning
