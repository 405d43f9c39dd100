"""Teaches numba to see a `Search` as one pointer, its tables as arrays of rows, and each row as named fields.

A named tuple of arrays would be passed as a hundred words on each call, and rows would be copied a byte at a time.
Each field also gets an alias class of its own, so that writing one does not make the compiler read the others again.
Indices are checked only under NUMBA_BOUNDSCHECK=1, and are never counted from the end.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.imputils import lower_builtin, lower_getattr_generic, lower_setattr_generic
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import intrinsic, models, register_model, type_callable

from lotsched.solvers.batch.kernels.layout import TABLES, Search

_BYTE, _WORD = ir.IntType(8), ir.IntType(64)
_FIELD_TYPES = {"i": types.int64, "u": types.uint64, "f": types.float64, "b": types.boolean}


class _Pointer(types.Type):
    def __init__(self, table: str = "") -> None:
        self.table = table
        super().__init__(f"{type(self).__name__}({table})")


class SearchPointer(_Pointer):
    """Points at the address and the length of each table."""


class _Table(_Pointer):
    """Points at the address and the length of one table."""


class _Row(_Pointer):
    """Points at a row."""


for _kind in (SearchPointer, _Table, _Row):
    register_model(_kind)(models.OpaqueModel)


def _search_at(_: Any, address: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.inttoptr(arguments[0], _BYTE.as_pointer())

    return SearchPointer()(types.int64), generate


search_at: Any = intrinsic(_search_at)


@infer_getattr
class _Tables(AttributeTemplate):
    key = SearchPointer

    def generic_resolve(self, _: Any, table: str) -> Any:
        return _Table(table)


@infer_getattr
class _Fields(AttributeTemplate):
    key = _Row

    def generic_resolve(self, row: Any, field: str) -> Any:
        return _FIELD_TYPES[TABLES[row.table][field].kind]


@type_callable(operator.getitem)
def _type_row(_: Any) -> Any:
    return lambda table, index: _Row(table.table) if isinstance(table, _Table) else None


@type_callable(operator.setitem)
def _type_copy(_: Any) -> Any:
    def typer(table: Any, index: Any, row: Any) -> Any:
        return types.none if isinstance(table, _Table) and TABLES[table.table] == TABLES[row.table] else None

    return typer


@type_callable(len)
def _type_length(_: Any) -> Any:
    return lambda table: types.int64 if isinstance(table, _Table) else None


def _at(builder: Any, base: Any, offset: int, kind: Any) -> Any:
    return builder.bitcast(builder.gep(base, [_WORD(offset)], inbounds=True), kind.as_pointer())


def _constant(builder: Any, table: Any, offset: int, kind: Any) -> Any:
    value = builder.load(_at(builder, table, offset, kind))
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


@lower_getattr_generic(SearchPointer)
def _table(context: Any, builder: Any, _: Any, search: Any, table: str) -> Any:
    return _at(builder, search, 16 * Search._fields.index(table), _BYTE)


@lower_builtin(len, _Table)
def _length(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return _constant(builder, arguments[0], 8, _WORD)


@lower_builtin(operator.getitem, _Table, types.Integer)
def _row(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    index = context.cast(builder, arguments[1], signature.args[1], types.int64)
    if context.enable_boundscheck:
        cgutils.do_boundscheck(context, builder, index, _length(context, builder, signature, arguments))
    offset = builder.mul(index, _WORD(TABLES[signature.args[0].table].itemsize))
    return builder.gep(_constant(builder, arguments[0], 0, _BYTE.as_pointer()), [offset], inbounds=True)


@lower_builtin(operator.setitem, _Table, types.Integer, _Row)
def _copy(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    size = _WORD(TABLES[signature.args[0].table].itemsize)
    cgutils.raw_memcpy(builder, _row(context, builder, signature, arguments), arguments[2], size, 1)
    return context.get_dummy_value()


def _field(builder: Any, row: Any, address: Any, field: str) -> tuple[Any, Any]:
    """A field's address and alias class."""
    dtype, offset = TABLES[row.table].fields[field][:2]  # type: ignore[index]
    kind = ir.DoubleType() if dtype.kind == "f" else ir.IntType(8 * dtype.itemsize)
    add = builder.module.add_metadata
    alias = add([f"{row.table}.{field}", add(["search"]), _WORD(0)])
    return _at(builder, address, offset, kind), add([alias, alias, _WORD(0)])


@lower_getattr_generic(_Row)
def _read(context: Any, builder: Any, row: Any, address: Any, field: str) -> Any:
    pointer, alias = _field(builder, row, address, field)
    value = builder.load(pointer)
    value.set_metadata("tbaa", alias)
    if value.type == _BYTE:
        return builder.icmp_unsigned("!=", value, _BYTE(0))
    return builder.sext(value, _WORD) if value.type == ir.IntType(32) else value


@lower_setattr_generic(_Row)
def _write(context: Any, builder: Any, signature: Any, arguments: Any, field: str) -> None:
    row, given = signature.args
    pointer, alias = _field(builder, row, arguments[0], field)
    value = context.cast(builder, arguments[1], given, _FIELD_TYPES[TABLES[row.table][field].kind])
    if value.type != pointer.type.pointee:
        value = (builder.trunc if value.type == _WORD else builder.zext)(value, pointer.type.pointee)
    builder.store(value, pointer).set_metadata("tbaa", alias)
