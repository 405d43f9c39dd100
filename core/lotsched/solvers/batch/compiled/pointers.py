"""Teaches numba the types of `records.py`: each is one pointer.

A named tuple of arrays would be passed as hundreds of words on each call. Each field also gets an alias class of its
own, so that writing one does not make the compiler read the others again. Indices are checked only under
NUMBA_BOUNDSCHECK=1.
"""

import operator
from typing import Any, get_args, get_origin

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.imputils import lower_builtin, lower_getattr_generic, lower_setattr_generic
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import models, register_model, type_callable

from lotsched.solvers.batch.compiled import records
from lotsched.solvers.batch.compiled.records import IndexList, Table, Tables, dtype_of, members_of

_BYTE, _INDEX, _WORD = ir.IntType(8), ir.IntType(32), ir.IntType(64)
_FIELD_TYPES = {"i": types.int64, "u": types.uint64, "f": types.float64, "b": types.boolean}
_SCALARS = {int: types.int64, float: types.float64, bool: types.boolean, None: types.none}
# A table is known by its address and its length, of 8 bytes each.
_LENGTH_OFFSET, _TABLE_BYTES = 8, 16


class _Pointer(types.Type):
    def __init__(self, declaration: type) -> None:
        self.declaration = declaration
        super().__init__(f"{type(self).__name__}({declaration.__name__})")


class _TablesPointer(_Pointer):
    """Points at the address and the length of each table."""


class _TablePointer(_Pointer):
    """Points at the address and the length of one table."""


class _ListPointer(_Pointer):
    """Points at the address and the length of a list's array."""


class _RowPointer(_Pointer):
    """Points at a row."""


for _kind in (_TablesPointer, _TablePointer, _ListPointer, _RowPointer):
    register_model(_kind)(models.OpaqueModel)


def numba_type(annotation: Any) -> Any:
    if annotation in _SCALARS:
        return _SCALARS[annotation]
    if get_origin(annotation) is Table:
        return _TablePointer(*get_args(annotation))
    if annotation is IndexList:
        return _ListPointer(annotation)
    return (_TablesPointer if issubclass(annotation, Tables) else _RowPointer)(annotation)


@infer_getattr
class _Members(AttributeTemplate):
    key = _TablesPointer

    def generic_resolve(self, tables: Any, name: str) -> Any:
        return numba_type(members_of(tables.declaration)[name])


@infer_getattr
class _Fields(AttributeTemplate):
    key = _RowPointer

    def generic_resolve(self, row: Any, name: str) -> Any:
        return _FIELD_TYPES[dtype_of(row.declaration)[name].kind]


@type_callable(operator.getitem)
def _type_item(_: Any) -> Any:
    def typer(table: Any, index: Any) -> Any:
        if isinstance(table, _TablePointer):
            return _RowPointer(table.declaration)
        return types.int64 if isinstance(table, _ListPointer) else None

    return typer


@type_callable(operator.setitem)
def _type_assignment(_: Any) -> Any:
    def typer(table: Any, index: Any, row: Any) -> Any:
        return types.none if isinstance(table, _TablePointer) and table.declaration is row.declaration else None

    return typer


@type_callable(len)
def _type_length(_: Any) -> Any:
    return lambda table: types.int64 if isinstance(table, _TablePointer | _ListPointer) else None


@type_callable(records.copy_row)
def _type_copy(_: Any) -> Any:
    return lambda target, source: types.none if target == source else None


@type_callable(records.append)
def _type_append(_: Any) -> Any:
    return lambda indices, index: types.none


@type_callable(records.clear)
def _type_clear(_: Any) -> Any:
    return lambda indices: types.none


def _at(builder: Any, base: Any, offset: int, kind: Any) -> Any:
    return builder.bitcast(builder.gep(base, [_WORD(offset)], inbounds=True), kind.as_pointer())


def _invariant(builder: Any, table: Any, offset: int, kind: Any) -> Any:
    value = builder.load(_at(builder, table, offset, kind))
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


def _in_alias_class(builder: Any, access: Any, name: str) -> Any:
    add = builder.module.add_metadata
    alias = add([name, add(["records"]), _WORD(0)])
    access.set_metadata("tbaa", add([alias, alias, _WORD(0)]))
    return access


def _element(context: Any, builder: Any, table: Any, index: Any, size: int) -> Any:
    if context.enable_boundscheck:
        # numba's own check lets an index count from the end.
        length = _invariant(builder, table, _LENGTH_OFFSET, _WORD)
        with cgutils.if_unlikely(builder, builder.icmp_unsigned(">=", index, length)):
            context.call_conv.return_user_exc(builder, IndexError, ("index is out of bounds",))
    first = _invariant(builder, table, 0, _BYTE.as_pointer())
    return builder.gep(first, [builder.mul(index, _WORD(size))], inbounds=True)


@lower_getattr_generic(_TablesPointer)
def _member(context: Any, builder: Any, tables: Any, address: Any, name: str) -> Any:
    members = members_of(tables.declaration)
    table = _at(builder, address, _TABLE_BYTES * list(members).index(name), _BYTE)
    is_one_row = isinstance(numba_type(members[name]), _RowPointer)
    return _invariant(builder, table, 0, _BYTE.as_pointer()) if is_one_row else table


@lower_builtin(len, _TablePointer)
def _table_length(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return _invariant(builder, arguments[0], _LENGTH_OFFSET, _WORD)


@lower_builtin(operator.getitem, _TablePointer, types.Integer)
def _row(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    index = context.cast(builder, arguments[1], signature.args[1], types.int64)
    return _element(context, builder, arguments[0], index, dtype_of(signature.args[0].declaration).itemsize)


@lower_builtin(records.copy_row, _RowPointer, _RowPointer)
def _copy_row(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    cgutils.raw_memcpy(builder, *arguments, _WORD(dtype_of(signature.args[0].declaration).itemsize), 1)
    return context.get_dummy_value()


@lower_builtin(operator.setitem, _TablePointer, types.Integer, _RowPointer)
def _assign_row(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return _copy_row(context, builder, signature, (_row(context, builder, signature, arguments), arguments[2]))


def _field(builder: Any, row: Any, address: Any, name: str) -> Any:
    dtype, offset = dtype_of(row.declaration).fields[name][:2]  # type: ignore[index]
    return _at(builder, address, offset, ir.DoubleType() if dtype.kind == "f" else ir.IntType(8 * dtype.itemsize))


@lower_getattr_generic(_RowPointer)
def _read(context: Any, builder: Any, row: Any, address: Any, name: str) -> Any:
    value = _in_alias_class(builder, builder.load(_field(builder, row, address, name)), f"{row}.{name}")
    if value.type == _BYTE:
        return builder.icmp_unsigned("!=", value, _BYTE(0))
    return builder.sext(value, _WORD) if value.type == _INDEX else value


@lower_setattr_generic(_RowPointer)
def _write(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    row, given = signature.args
    pointer = _field(builder, row, arguments[0], name)
    value = context.cast(builder, arguments[1], given, _FIELD_TYPES[dtype_of(row.declaration)[name].kind])
    if value.type != pointer.type.pointee:
        value = (builder.trunc if value.type == _WORD else builder.zext)(value, pointer.type.pointee)
    _in_alias_class(builder, builder.store(value, pointer), f"{row}.{name}")


def _list_cell(context: Any, builder: Any, indices: Any, position: Any) -> Any:
    """Position 0 holds the length."""
    return builder.bitcast(_element(context, builder, indices, position, _INDEX.width // 8), _INDEX.as_pointer())


def _read_cell(context: Any, builder: Any, indices: Any, position: Any) -> Any:
    value = builder.load(_list_cell(context, builder, indices, position))
    return builder.sext(_in_alias_class(builder, value, "list"), _WORD)


def _write_cell(context: Any, builder: Any, indices: Any, position: Any, value: Any) -> Any:
    cell = _list_cell(context, builder, indices, position)
    _in_alias_class(builder, builder.store(builder.trunc(value, _INDEX), cell), "list")
    return context.get_dummy_value()


@lower_builtin(len, _ListPointer)
def _list_length(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return _read_cell(context, builder, arguments[0], _WORD(0))


@lower_builtin(operator.getitem, _ListPointer, types.Integer)
def _list_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    index = context.cast(builder, arguments[1], signature.args[1], types.int64)
    return _read_cell(context, builder, arguments[0], builder.add(index, _WORD(1)))


@lower_builtin(records.append, _ListPointer, types.Integer)
def _append(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    indices, index = arguments[0], context.cast(builder, arguments[1], signature.args[1], types.int64)
    length = builder.add(_read_cell(context, builder, indices, _WORD(0)), _WORD(1))
    _write_cell(context, builder, indices, length, index)
    return _write_cell(context, builder, indices, _WORD(0), length)


@lower_builtin(records.clear, _ListPointer)
def _clear(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return _write_cell(context, builder, arguments[0], _WORD(0), _WORD(0))
