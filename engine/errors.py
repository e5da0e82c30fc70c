"""The exceptions that callers are meant to catch."""


class GridError(ValueError):
    """Bad input. The message names the place and the cause, and is fit to show to a user."""


class NotEnoughMemory(GridError, MemoryError):
    """A run that cannot fit. The message says what it needs, and what would do instead."""


class Cancelled(Exception):
    """The work stopped because its `Monitor` was cancelled."""
