"""The compiled loops of the bounds. They let go of the interpreter's lock, so the search runs on beside them."""

import re
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from lotsched.solvers.batch.warm_up import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])
_ARRAYS = {"Floats": "f8[::1]", "Ints": "i4[::1]", "Table": "f8[:, ::1]"}


def compiled(signature: str) -> Callable[[Function], Function]:
    """Compiles a function, or loads it from the cache, here and now."""

    def compile_now(function: Function) -> Function:
        elsewhere = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = str(cache_folder())
        try:
            dispatcher = numba.njit(cache=True, nogil=True, error_model="numpy")(function)
        finally:
            numba.config.CACHE_DIR = elsewhere
        dispatcher.compile(re.sub("|".join(_ARRAYS), lambda name: _ARRAYS[name[0]], signature))
        dispatcher.disable_compile()
        return cast(Function, dispatcher)

    return compile_now
