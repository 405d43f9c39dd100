"""Compiles loops over plain arrays. They release the GIL, so other threads run on beside them."""

import re
from collections.abc import Callable
from typing import Any, TypeVar

from lotsched.solvers.batch.compiled.cache import compile_cached

Function = TypeVar("Function", bound=Callable[..., Any])
_ARRAYS = {
    "Floats": "f8[::1]",
    "Ints": "i4[::1]",
    "IntTable": "i4[:, ::1]",
    "Table": "f8[:, ::1]",
    "Cube": "f8[:, :, ::1]",
}


def compiled(signature: str, **options: Any) -> Callable[[Function], Function]:
    """Compiles a function, or loads it from the cache, here and now."""

    def compile_now(function: Function) -> Function:
        types = re.sub("|".join(_ARRAYS), lambda name: _ARRAYS[name[0]], signature)
        return compile_cached(function, types, **options)

    return compile_now
