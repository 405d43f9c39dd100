"""Keeps compiled code in the user's cache folder, wherever the program is installed and whether or not it is frozen."""

import pickle
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import _CacheLocator

from lotsched.solvers.batch.compiled.folder import cache_folder, source_stamp

Function = TypeVar("Function", bound=Callable[..., Any])


class Locator(_CacheLocator):
    """numba's own locators need the source file, and see no change in the files that it imports."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._py_file = function.__code__.co_filename

    @classmethod
    def from_function(cls, function: Callable[..., Any], _: str) -> "Locator":
        return cls(function)

    def get_cache_path(self) -> str:
        return str(cache_folder())

    def get_source_stamp(self) -> str:
        return source_stamp()

    def get_disambiguator(self) -> str:
        return source_stamp()


def compile_cached(function: Function, signature: Any, **options: Any) -> Function:
    """Compiles a function that Python calls, or loads it from the cache, here and now. It runs without the GIL."""
    others = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.{Locator.__name__}"
    try:
        dispatcher = numba.njit(cache=True, nogil=True, error_model="numpy", **options)(function)
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = others
    try:
        dispatcher.compile(signature)
    except (OSError, EOFError, pickle.UnpicklingError):
        # A damaged cache or a full disk costs time, but must not stop a solve.
        with suppress(OSError):
            dispatcher._cache.flush()
        with suppress(OSError):
            dispatcher.compile(signature)
    dispatcher.disable_compile()
    return cast(Function, dispatcher)
