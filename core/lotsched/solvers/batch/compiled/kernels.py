"""Decorators that compile the search's functions, which are called kernels.

numba would optimise and emit each function again inside each of its callers, which takes minutes for calls this deep.
So a kernel is only translated, once, for the types that it is annotated with. Machine code is made for the entry
point alone. Kernels cannot allocate or recurse, so they do without reference counts.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from llvmlite import ir
from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Flags, compile_extra
from numba.core.imputils import lower_builtin
from numba.core.registry import cpu_target
from numba.core.typing.templates import ConcreteTemplate, infer_global

from lotsched.solvers.batch.compiled.cache import Function, compile_cached
from lotsched.solvers.batch.compiled.pointers import numba_type

# Emits a call, given numba's context, its IR builder and the arguments.
_Emitter = Callable[[Any, Any, Any], Any]
_emitters: dict[Callable[..., Any], _Emitter] = {}


class _Translation(JITCodeLibrary):
    """Code that is only ever linked into the entry point, together with the libraries that it `calls`."""

    def __init__(self, name: str) -> None:
        super().__init__(cpu_target.target_context.codegen(), name)
        self.calls: dict[Any, None] = {}

    def add_linking_library(self, library: Any) -> None:
        self.calls[library] = None

    def _optimize_final_module(self) -> None:
        """Left to the entry point."""

    def _finalize_final_module(self) -> None:
        self._finalized = True


def _signature(function: Callable[..., Any]) -> Any:
    *arguments, returned = map(numba_type, function.__annotations__.values())
    return returned(*arguments)


def _register(function: Function, signature: Any, emit: _Emitter) -> Function:
    _emitters[function] = emit
    lower_builtin(function, *signature.args)(lambda context, builder, _, arguments: emit(context, builder, arguments))
    template = type(function.__name__, (ConcreteTemplate,), {"key": staticmethod(function), "cases": [signature]})
    infer_global(function, types.Function(template))
    return function


def _translate_on_first_call(function: Function, *, inline: bool) -> Function:
    signature = _signature(function)

    @cache
    def translated() -> Any:
        flags = Flags()
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = flags.no_rewrites = True
        flags.nrt, flags.error_model, flags.forceinline = False, "numpy", inline
        contexts = cpu_target.typing_context, cpu_target.target_context
        library = _Translation(function.__name__)
        return compile_extra(*contexts, function, signature.args, signature.return_type, flags, {}, library)

    def emit(context: Any, builder: Any, arguments: Any) -> Any:
        library = translated().library
        context.add_linking_libs([library, *library.calls])
        return context.call_internal(builder, translated().fndesc, signature, arguments)

    return _register(function, signature, emit)


def kernel(function: Function) -> Function:
    """A function that only other kernels call."""
    return _translate_on_first_call(function, inline=False)


def inlined(function: Function) -> Function:
    """A kernel so small, or so often called, that the call itself would show."""
    return _translate_on_first_call(function, inline=True)


def one_of(kernels: Sequence[Callable[..., None]]) -> Callable[..., None]:
    """A kernel `(index, *arguments)` that calls `kernels[index](*arguments)`."""

    def chosen(*_: Any) -> None:
        raise NotImplementedError

    def emit(context: Any, builder: Any, arguments: Any) -> Any:
        index, *passed = arguments
        done = builder.append_basic_block("done")
        switch = builder.switch(index, done)
        for number, function in enumerate(kernels):
            block = builder.append_basic_block(function.__name__)
            switch.add_case(index.type(number), block)
            builder.position_at_end(block)
            _emitters[function](context, builder, passed)
            builder.branch(done)
        builder.position_at_end(done)
        return context.get_dummy_value()

    return _register(chosen, types.none(types.int64, *_signature(kernels[0]).args), emit)


def entry_point(commands: Sequence[Callable[..., None]]) -> Callable[[int, int], None]:
    """A function for Python, `(address, index)`, that calls `commands[index]` on the tables at that address.

    It is compiled, or loaded from the cache, here and now. All commands share it, so that they share machine code.
    """

    def emit(context: Any, builder: Any, arguments: Any) -> Any:
        address, index = arguments
        return _emitters[command](context, builder, (index, builder.inttoptr(address, ir.IntType(8).as_pointer())))

    command, signature = one_of(commands), types.none(types.int64, types.int64)
    _register(_run_command, signature, emit)
    return compile_cached(_enter, signature, _nrt=False, no_cfunc_wrapper=True)


def _run_command(address: int, index: int) -> None:
    raise NotImplementedError


def _enter(address: int, index: int) -> None:
    _run_command(address, index)
