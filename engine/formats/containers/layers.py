"""Choosing one of a file's layers or sheets."""

from engine.errors import GridError
from engine.formats.quoting import first_few, quoted
from engine.formats.reading import AmbiguousInput, Reading
from engine.notes import Advice, Note, Setting
from engine.wording import counted

_LISTED = 8


def chosen_layer(names: list[str], likeliest: int | None, what: str, reading: Reading) -> int:
    """The index of the one that the user names, or else of the likeliest. Without one, the user is asked.

    `what` is the file's word for them, such as "sheet". A name may have parts, as "Level_0/Walls" has.
    """
    reading.layers = names
    index = 0 if len(names) == 1 else likeliest
    is_settled = len(names) == 1
    if wanted := reading.obey("layer"):
        named = [at for at, name in enumerate(names) if name == wanted] or [
            at for at, name in enumerate(names) if f"/{wanted.casefold()}/" in f"/{name.casefold()}/"
        ]
        if not named:
            setting = reading.options.setting("layer")
            raise GridError(Note(setting, f" names no {what} that has cells; there are {listed(names)}"))
        index, is_settled = index if index in named else named[0], len(named) == 1
    if index is None:
        choices = [(name, f"the {what} {quoted(name)}") for name in names[:_LISTED]]
        raise AmbiguousInput(f"There are {len(names):,} {what}s. Which has the walls?", "layer", choices)
    if not is_settled:
        others = listed(names[:index] + names[index + 1 :])
        reading.doubt(
            f"Of {counted(len(names), what)}, {quoted(names[index])} was read, and not {others}",
            Advice(Setting("layer"), " names another"),
        )
    reading.layer = names[index]
    return index


def listed(names: list[str]) -> str:
    return first_few(list(map(quoted, names)), _LISTED)
