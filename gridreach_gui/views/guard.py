"""Keeping exceptions out of Qt. A test holds every override of a Qt method to this."""

import sys
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar, cast

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")


def guarded(override: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
    """For a method that Qt calls. An exception goes to `sys.excepthook`, and the event counts as handled.

    An exception that escapes can stay pending in PySide, which then frees the next override that it calls.
    """

    @wraps(override)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Value:
        try:
            return override(*args, **kwargs)
        except Exception as error:
            sys.excepthook(type(error), error, error.__traceback__)
            return cast(Value, True if override.__name__ == "eventFilter" else None)

    return call
