"""Checks that follow from the tables' declarations: row counts, duplicates and names."""

from lotsched.plan.cells import is_empty
from lotsched.plan.columns import Table
from lotsched.plan.names import names_in
from lotsched.plan.reading import Reading
from lotsched.plan.wording import counted, did_you_mean, listed, quoted

# Finding the nearest name is slow, and a long list of unknown names has one cause.
_MOST_SUGGESTIONS = 30


def check_table(reading: Reading, table: Table) -> None:
    _check_size(reading, table)
    _check_duplicates(reading, table)
    _check_names(reading, table)


def _check_size(reading: Reading, table: Table) -> None:
    size = len(reading.typed[table.name])
    if size < table.min_rows:
        reading.refuse(
            table.name,
            None,
            None,
            f"There are no {table.name}. Add {'one' if table.max_rows == 1 else 'at least one'}.",
        )
    elif table.max_rows and size > table.max_rows:
        message = f"This kind of plan takes {counted(table.max_rows, table.name[:-1])}, not {size:,}. Remove the rest."
        reading.refuse(table.name, table.max_rows, table.key[0], message)


def _check_duplicates(reading: Reading, table: Table) -> None:
    if not table.key:
        return
    fields = [table.fields[name] for name in table.key]
    seen: dict[tuple[object, ...], int] = {}
    for index, (typed, row) in enumerate(zip(reading.typed[table.name], reading.rows[table.name], strict=True)):
        if row is not None:
            key = tuple(getattr(row, field.attribute) for field in fields)
            key = tuple(getattr(cell, "text", cell) for cell in key) if table.keyed_by_date else key
        elif all(isinstance(typed.get(name), str) and not is_empty(typed[name]) for name in table.key):
            key = tuple(typed[name] for name in table.key)
        else:
            continue
        if (first := seen.setdefault(key, index)) != index:
            values = [quoted(typed[name]) for name in table.key if typed.get(name) is not None] or ["0"]
            verb = "is" if len(values) == 1 else "are"
            message = f"{listed(values)} {verb} already in row {first + 1}. Change or remove the duplicate."
            reading.refuse(table.name, index, table.key[0], message)


def _check_names(reading: Reading, table: Table) -> None:
    for name, field in table.fields.items():
        if not (refers_to := field.column.refers_to) or not reading.typed[table.name]:
            continue
        known = set(names_in(reading.draft, refers_to))
        hints: dict[str, str] = {}
        for index, row in enumerate(reading.typed[table.name]):
            value = row.get(name)
            if isinstance(value, str) and value not in known and not is_empty(value):
                if value not in hints and len(hints) < _MOST_SUGGESTIONS:
                    hints[value] = did_you_mean(value, known)
                hint = hints.get(value) or f" Add it to {refers_to[0].capitalize()}, or correct the name."
                reading.refuse(
                    table.name, index, name, f"{quoted(value)} is not among the {' or '.join(refers_to)}.{hint}"
                )
