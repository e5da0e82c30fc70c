"""A robot's map as ROS saves it: a YAML file that names a picture and says which shades are free."""

import re
from typing import Any

import numpy as np
import yaml

from engine.arrays import Array
from engine.errors import GridError
from engine.formats.bands import bands
from engine.formats.containers import picture
from engine.formats.limits import MAX_YAML_BYTES, check_bytes
from engine.formats.quoting import quoted
from engine.formats.reading import Reading, opened
from engine.formats.symbols import FLOOR, WALL
from engine.formats.table import Table
from engine.formats.text import Text
from engine.notes import Advice, Setting
from engine.wording import counted

_SYMBOLS = ["free", "unknown", "occupied", "partial"]
_FREE, _UNKNOWN, _OCCUPIED, _PARTIAL = range(4)
_USUAL_UNKNOWN = 205


def read(text: Text, reading: Reading) -> Table:
    text.first_line, reading.title = 1, ""  # other keys may stand above the one that it was recognised by
    check_bytes(text.size, MAX_YAML_BYTES)
    keys = _keys(re.sub(r"\A\s*```.*", "", "".join(text.chunks())))
    if reading.path is None:
        raise GridError("a ROS map names a picture, so it has to be opened as a file")
    with opened(reading.path.parent / keys["image"]) as file:
        image = picture.in_bytes(picture.decoded(file, reading))
    pixels = np.asarray(image.convert("LA" if image.mode in ("1", "L") else "RGBA"))
    mode = keys.get("mode", "trinary").lower()
    state_of = _states(keys, mode, pixels.shape[2] - 1)
    codes, has_usual_unknown = np.empty(pixels.shape[:2], np.uint8), False
    for rows in bands(codes, "Reading pixels", reading.monitor):
        sums = pixels[rows, :, :-1].sum(axis=2, dtype=np.uint16)
        codes[rows] = np.where((pixels[rows, :, -1] == 255) | (mode == "raw"), state_of.take(sums), _UNKNOWN)
        has_usual_unknown |= bool(
            (codes[rows][sums == _USUAL_UNKNOWN * (pixels.shape[2] - 1)] == _FREE).any()
        )
    roles = {"free": FLOOR, "unknown": WALL, "occupied": WALL, "partial": FLOOR}
    aliases = {"white": ["free"], "black": ["occupied"]}
    table = Table(codes, _SYMBOLS, "fields", reading.monitor, roles=roles, aliases=aliases)
    if "unknown" in table.counts and not reading.options.describe_cells:
        cells = counted(table.counts["unknown"], "unknown cell")
        reading.doubt(f"{cells} became walls", Advice(Setting("wall", "occupied"), " makes them floor"))
    if "partial" in table.counts and not reading.options.describe_cells:
        cells = counted(table.counts["partial"], "partly occupied cell")
        reading.doubt(f"{cells} became floor", Advice(Setting("floor", "free"), " makes them walls"))
    if has_usual_unknown and mode == "trinary":
        reading.note(
            f"Grey {_USUAL_UNKNOWN} usually means unknown, but this map's free_thresh makes it free; "
            "open the picture itself",
            Advice(" with ", Setting("floor", "white")),
            " to make it a wall.",
        )
    return table


def _keys(text: str) -> dict[str, str]:
    try:
        found: Any = yaml.load(text, yaml.BaseLoader)  # which makes only strings, lists and mappings
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise GridError(f"line {line}: the YAML is damaged ({quoted(error.problem)})") from error
    except (yaml.YAMLError, RecursionError, ValueError) as error:
        raise GridError("the YAML is damaged") from error
    entries = found.items() if isinstance(found, dict) else ()
    keys = {key.lower(): value for key, value in entries if isinstance(value, str)}
    if not keys.get("image") or not keys["image"].isprintable() or len(keys["image"]) > 250:
        raise GridError("a ROS map needs the key 'image', with the name of its picture")
    return keys


def _states(keys: dict[str, str], mode: str, channels: int) -> Array:
    """For each sum of a pixel's channels, whether it is free, unknown, occupied or partly so."""
    free, occupied = _fraction(keys, "free_thresh", 0.196), _fraction(keys, "occupied_thresh", 0.65)
    negate = keys.get("negate", "0").lower()
    if mode not in ("trinary", "scale", "raw"):
        raise GridError(f"mode must be trinary, scale or raw, not {quoted(mode)}")
    if negate not in ("0", "1", "false", "true"):
        raise GridError(f"negate must be 0 or 1, not {quoted(negate)}")
    levels = np.arange(255 * channels + 1) / channels
    if mode == "raw":  # a percentage, to which neither the thresholds nor `negate` apply
        percent = levels.round()
        states = np.select(
            [percent == 0, percent < 100, percent == 100], [_FREE, _PARTIAL, _OCCUPIED], _UNKNOWN
        )
    else:
        occupancy = (levels if negate in ("1", "true") else 255 - levels) / 255
        between = _PARTIAL if mode == "scale" else _UNKNOWN
        states = np.select([occupancy > occupied, occupancy < free], [_OCCUPIED, _FREE], between)
    return states.astype(np.uint8)


def _fraction(keys: dict[str, str], key: str, usual: float) -> float:
    try:
        value = float(keys.get(key, usual))
    except ValueError:
        value = -1
    if not 0 <= value <= 1:
        raise GridError(f"{key} must be a number from 0 to 1, not {quoted(keys[key])}")
    return value
