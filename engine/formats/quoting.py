"""Putting a piece of a user's file in a message."""


def quoted(value: object) -> str:
    """A piece of a file, made short and safe to put in a message."""
    text = str(value)
    return repr(text if len(text) <= 40 else text[:37] + "...")


def first_few(names: list[str], most: int) -> str:
    """Such as "a, b and 3 more"."""
    return ", ".join(names[:most]) + f" and {len(names) - most:,} more" * (len(names) > most)
