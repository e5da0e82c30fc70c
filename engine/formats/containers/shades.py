"""The symbols of a picture: black, white, the greys between them, and coloured marks."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Array
from engine.errors import GridError
from engine.formats import limits
from engine.formats.bands import bands, looked_up
from engine.formats.codings import CODINGS
from engine.formats.reading import Reading
from engine.formats.symbols import FLOOR, NO_DATA, ROLES, WALL, number_of, symbol_of
from engine.formats.table import Table
from engine.notes import Advice, Note, Setting
from engine.runtime.monitor import Monitor

BLACK, WHITE = "black", "white"
BLENDS = ("darkest greys", "dark greys", "light greys", "lightest greys")  # of smoothed or compressed edges
COLOURS = ("green", "red", "coloured")
BETWEEN = "greys"  # what an option calls the middle third of the grey levels
_GREEN, _RED, _OTHER = 1, 2, 3
_SPREAD = 96  # a pixel is coloured if its red, green and blue differ by this much
_NOISE = 24  # levels by which compression moves black or white
_FEW_LEVELS = 4
_EVERY_CODE = (*range(1, 10), 16, 32, 64, 128)


@dataclass(kw_only=True)
class Picture(Table):
    """The table of a picture, with a pixel in each cell."""

    pixels: Array  # as shown on white paper: [y, x] for greys, and [y, x, channel] for colours
    bold_marks: Array | None  # a mask of the dark colour that is a mark although there is much of it

    @property
    def is_crisp(self) -> bool:
        """Whether it has only flat shades, and no smoothed or compressed edges."""
        sample = sample_of(self.pixels if self.pixels.ndim == 2 else self.pixels[..., 1])
        greys = self.counts.keys() - set(COLOURS)
        return (
            len(np.unique(sample)) <= 2 * _FEW_LEVELS and len(greys) <= _FEW_LEVELS and not greys & {*BLENDS}
        )


def are_numbers(levels: Array, reading: Reading) -> bool:
    """Whether a picture in one channel is a raster of numbers, by the options or by its values."""
    options = reading.options
    named = [word for text in (options.wall, options.floor) if text for word in text.split(",")]
    if (options.cell_size and not options.coding) or any(word.lower() in (BLACK, WHITE) for word in named):
        return False
    if options.legend:
        return all(number_of(symbol) is not None for symbol in options.legend)
    sample = sample_of(levels)
    values = {symbol_of(value) for value in np.unique(sample)[:300]} - {NO_DATA}
    is_drawn = values <= {"0", "255", "65535"}
    if options.coding:
        greys = sample[(sample > 0) & (sample < 247)]
        are_codes = 2 * np.isin(greys, _EVERY_CODE).sum() > len(greys)
        is_noise = len(values & set(map(str, range(248, 255)))) > 1  # as compression leaves near white
        return bool(are_codes and not is_noise) or not (is_drawn or options.suits_any_file("coding"))
    if named:
        return not is_drawn and (levels.dtype != np.uint8 or levels.max() < 32 or _look_like_flow(values))
    return _look_like_flow(values)


def check_threshold_applies(pixels: int, reading: Reading) -> None:
    if reading.options.threshold and pixels > limits.MAX_TRACED_PIXELS:
        limit = f" applies only to a picture of up to {limits.MAX_TRACED_PIXELS:,} pixels"
        raise GridError(Note(reading.options.setting("threshold"), limit))


def sample_of(levels: Array) -> Array:
    return levels.ravel()[:: max(1, levels.size >> 20) | 1]


def _look_like_flow(values: set[str]) -> bool:
    codes = {value for value in values if -999 < float(value) < 247}
    is_dark = sum(0 < float(code) <= 32 for code in codes) >= 2
    fits = any(codes <= coding.roles.keys() for coding in CODINGS.values())
    return is_dark and fits and len(values - codes) <= 2


def stretched(levels: Array) -> Array:
    """Wide or fractional levels as bytes, with the highest as white."""
    with np.errstate(all="ignore"):
        plain = np.nan_to_num(levels.astype(np.float32)).clip(0)
        shades: Array = (plain / (plain.max() or 1) * 255).astype(np.uint8)
    return shades


def table_of(pixels: Array, reading: Reading) -> Picture:
    """The table of a picture, whose symbols are shades and colours."""
    monitor = reading.monitor
    grey, hues = _grey_and_hues(pixels, monitor) if pixels.ndim == 3 else (pixels, None)
    keys = grey if hues is None else hues.astype(np.uint16) << 8 | grey
    counts = np.zeros((_OTHER + 1, 256), np.int64)  # by hue and level
    for rows in bands(keys, "Reading pixels", monitor):
        counts += np.bincount(keys[rows].ravel(), minlength=counts.size).reshape(counts.shape)
    darkest, lightest = _range(counts.sum(axis=0))
    is_light = np.arange(256) > (darkest + lightest) // 2
    is_mark = _rare_colours(counts, is_light)
    is_bold = np.zeros_like(is_mark)
    if 20 * counts[0, ~is_light].sum() > counts[:, ~is_light].sum():  # there is black to be the walls
        is_bold[1:] = ~is_mark[1:] & ~is_light & (counts[1:] > 0)
    is_mark |= is_bold
    greys, aliases = _greys((counts * ~is_mark).sum(axis=0), darkest, lightest)
    names = np.where(is_mark, np.array(["", *COLOURS])[:, None], greys)
    spellings, code_of = np.unique(names.ravel(), return_inverse=True)
    codes = looked_up(keys, code_of.astype(np.uint8), monitor)
    roles = {name: FLOOR if light else WALL for name, light in zip(greys, is_light, strict=True)}
    roles |= dict.fromkeys(COLOURS, FLOOR)
    table = Picture(
        codes,
        spellings.tolist(),
        "picture",
        monitor,
        roles=roles,
        aliases=aliases,
        pixels=pixels,
        bold_marks=is_bold.take(keys) if is_bold.any() else None,
    )
    if all(_is_a_spot(table, colour) for colour in COLOURS[:2]):
        roles |= {"green": ROLES["start"], "red": ROLES["goal"]}
    if (darkest, lightest) == (0, 1) and not reading.options.describe_cells:
        reading.doubt(
            "The pixels are 0 and 1, and 0 was read as a wall, like black",
            Advice(Setting("wall", 1), " turns that round"),
        )
    return table


def _grey_and_hues(pixels: Array, monitor: Monitor) -> tuple[Array, Array]:
    grey, hues = np.empty(pixels.shape[:2], np.uint8), np.empty(pixels.shape[:2], np.uint8)
    for rows in bands(grey, "Reading pixels", monitor):
        red, green, blue = (pixels[rows, :, channel].astype(np.int32) for channel in range(3))
        grey[rows] = (red * 19595 + green * 38470 + blue * 7471 + (1 << 15)) >> 16  # ITU-R 601
        spread = np.maximum(np.maximum(red, green), blue) - np.minimum(np.minimum(red, green), blue)
        is_green = green - np.maximum(red, blue) >= _SPREAD // 2
        is_red = red - np.maximum(green, blue) >= _SPREAD
        hues[rows] = (spread >= _SPREAD) * (_OTHER - is_green * (_OTHER - _GREEN) - is_red * (_OTHER - _RED))
    return grey, hues


def _range(histogram: Array) -> tuple[int, int]:
    darkest, lightest = np.flatnonzero(histogram)[[0, -1]].tolist()
    if lightest - darkest >= 32:
        return darkest, lightest
    return (0, 1) if lightest == 1 else (0, 255)


def _rare_colours(counts: Array, is_light: Array) -> Array:
    """Indexed by hue and grey level: whether that colour is too rare to be the walls or the floor."""
    is_mark = np.zeros(counts.shape, bool)
    for side in (is_light, ~is_light):
        by_hue = counts[:, side].sum(axis=1)
        are_few = 2 * by_hue[1:].sum() < by_hue.sum()
        for hue in (_GREEN, _RED, _OTHER):
            is_mark[hue, side] = are_few or (hue != _OTHER and 20 * by_hue[hue] < by_hue.sum())
    return is_mark


def _greys(histogram: Array, darkest: int, lightest: int) -> tuple[list[str], dict[str, list[str]]]:
    """The symbol of each grey level, and the aliases that an option may use for the symbols.

    A grey that stands out in the histogram is a symbol of its own.
    """
    used = np.flatnonzero(histogram).tolist()
    middle, third = (darkest + lightest) // 2, (lightest - darkest) // 3
    black, white = min(used[0], middle), max(used[-1], middle + 1)
    noise = _NOISE // 3 if len(used) <= _FEW_LEVELS else _NOISE
    names, between = [], list(BLENDS[1:3])
    for level in range(256):
        is_between = darkest + third < level < lightest - third
        if level <= min(black + noise, middle):
            names.append(BLACK)
        elif level >= max(white - noise, middle + 1):
            names.append(WHITE)
        elif histogram[level] and (len(used) <= _FEW_LEVELS or _stands_out(histogram, level)):
            names.append(str(level))
            between += [str(level)] * is_between
        else:
            names.append(BLENDS[1 + (level > middle) if is_between else 3 * (level > middle)])
    return names, {str(black): [BLACK], str(white): [WHITE], BETWEEN: between}


def _stands_out(histogram: Array, level: int) -> bool:
    around = histogram[max(level - 3, 0) : level + 4].sum()
    return bool(100 * histogram[level] >= histogram.sum() and 2 * histogram[level] > around)


def _is_a_spot(table: Table, colour: str) -> bool:
    """Whether the colour marks one place, rather than a way or several places."""
    if not 0 < 4 * table.counts.get(colour, 0) <= table.codes.size:
        return False
    has_colour = table.mask(colour)
    width, height = (int(np.ptp(np.flatnonzero(has_colour.any(axis=axis)))) + 1 for axis in (0, 1))
    return 4 * table.counts[colour] >= width * height and max(width, height) <= 3 * min(width, height)
