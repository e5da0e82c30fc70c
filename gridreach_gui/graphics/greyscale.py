"""Any theme in greys, for print."""

from dataclasses import fields, replace
from functools import cache
from typing import Any

from PySide6.QtGui import QColor

from gridreach_gui.graphics.theme import Theme

_STRESS = 0.4  # how far a pure hue moves from its own lightness, away from the paper's
_SERIES = 0.12, 0.72  # the greys of a series, from the ink's end of the scale


@cache
def greyscale(theme: Theme) -> Theme:
    """A strong hue stood out by its colour, so it gets more contrast than its lightness alone would give."""
    ink = float(QColor(theme.panel).lightnessF() < 0.5)

    def grey(lightness: float) -> str:
        return QColor.fromRgbF(lightness, lightness, lightness).name()

    def converted(value: Any) -> Any:
        if isinstance(value, tuple):  # told apart by number, so they are spread evenly
            low, high = _SERIES
            shares = (low + (high - low) * index / max(len(value) - 1, 1) for index in range(len(value)))
            return tuple(grey(abs(ink - share)) for share in shares)
        if not (isinstance(value, str) and value.startswith("#")):
            return value
        colour = QColor(value)
        red, green, blue = colour.redF(), colour.greenF(), colour.blueF()
        lightness = 0.299 * red + 0.587 * green + 0.114 * blue
        chroma = max(red, green, blue) - min(red, green, blue)
        return grey(lightness + (ink - lightness) * _STRESS * chroma)

    return replace(theme, **{field.name: converted(getattr(theme, field.name)) for field in fields(theme)})
