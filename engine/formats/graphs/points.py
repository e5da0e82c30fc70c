"""The spellings of a position."""

import re

Point = tuple[float, float]
NUMBER = r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?"
_PAIR = re.compile(rf"[\s(\[]*+({NUMBER})(?:\s*+[,;_]\s*+|\s++)({NUMBER})[\s)\]!]*+")
_NUMPY_SCALAR = re.compile(r"np\.\w+\(([^()]*+)\)")  # as str() writes one inside a tuple
FARTHEST = 2.0**52


def point_of(value: object) -> Point | None:
    """A position from a pair of numbers, or from text such as `(3, 4)`."""
    if isinstance(value, dict):
        value = (value.get("x"), value.get("y"))
    elif isinstance(value, complex):
        value = (value.real, value.imag)
    elif isinstance(value, str):
        pair = _PAIR.fullmatch(_NUMPY_SCALAR.sub(r"\1", value[:200]) if "np" in value else value[:200])
        value = pair.groups() if pair else None
    if not isinstance(value, (list, tuple)) or len(value) != 2:
        return None
    try:
        x, y = float(value[0]), float(value[1])
    except (TypeError, ValueError, OverflowError):
        return None
    return (x, y) if -FARTHEST < x < FARTHEST and -FARTHEST < y < FARTHEST else None
