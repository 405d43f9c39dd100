"""Keeps an error inside a method that Qt calls: PySide can crash soon after one escapes from such a method."""

import sys
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

Method = TypeVar("Method", bound=Callable[..., Any])


def contained(instead: object = None) -> Callable[[Method], Method]:
    """The error is reported as unexpected, and Qt gets `instead`."""

    def contain(method: Method) -> Method:
        @wraps(method)
        def call(*arguments: Any) -> Any:
            try:
                return method(*arguments)
            except Exception as error:
                sys.excepthook(type(error), error, error.__traceback__)
                return instead

        return cast(Method, call)

    return contain
