"""How kernels are compiled.

numba would optimise and emit each function again inside each of its callers, which takes minutes for a search this
deep. So a kernel is only translated, once, for the types that it is annotated with, and machine code is made for the
entry points alone. No kernel allocates, so they do without reference counts.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Flags, compile_extra
from numba.core.imputils import lower_builtin
from numba.core.registry import cpu_target
from numba.core.typing.templates import ConcreteTemplate, infer_global

from lotsched.solvers.batch.compiled.cache import Function, compile_cached
from lotsched.solvers.batch.kernels.layout import Search
from lotsched.solvers.batch.kernels.pointers import SearchPointer

_TYPES = {Search: SearchPointer(), int: types.int64, float: types.float64, bool: types.boolean, None: types.none}


class _Translation(JITCodeLibrary):
    """Code that is only ever linked into an entry point."""

    def _optimize_final_module(self) -> None:
        """Left to the entry point."""

    def _finalize_final_module(self) -> None:
        self._finalized = True


def _signature(function: Callable[..., Any]) -> Any:
    *arguments, returned = (_TYPES[kind] for kind in function.__annotations__.values())
    return returned(*arguments)


def _register(function: Function, *, inline: bool) -> Function:
    signature = _signature(function)

    @cache
    def translated() -> Any:
        flags = Flags()
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
        flags.nrt, flags.error_model, flags.forceinline = False, "numpy", inline
        typing, target = cpu_target.typing_context, cpu_target.target_context
        library = _Translation(target.codegen(), function.__name__)
        return compile_extra(typing, target, function, signature.args, signature.return_type, flags, {}, library)

    @lower_builtin(function, *signature.args)
    def call(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        context.add_linking_libs([translated().library])
        return context.call_internal(builder, translated().fndesc, signature, arguments)

    template = type(function.__name__, (ConcreteTemplate,), {"key": staticmethod(function), "cases": [signature]})
    infer_global(function, types.Function(template))
    return function


def kernel(function: Function) -> Function:
    """A function that only other kernels call."""
    return _register(function, inline=False)


def inlined(function: Function) -> Function:
    """A kernel so small that a call would cost more than its work."""
    return _register(function, inline=True)


def entry(function: Function) -> Function:
    """A kernel that Python calls. It is compiled, or loaded from the cache, here and now."""
    return compile_cached(function, _signature(function), _nrt=False, no_cfunc_wrapper=True)
