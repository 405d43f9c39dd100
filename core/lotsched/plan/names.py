"""Where the names come from that a column refers to."""

from collections.abc import Iterable, Mapping
from typing import Any

from lotsched.plan.cells import is_empty

# By the word in `Column.refers_to`: the table and the column. Shift patterns are a table within the calendar.
NAME_COLUMNS = {
    "products": ("products", "name"),
    "machines": ("machines", "name"),
    "families": ("products", "family"),
    "resources": ("resources", "name"),
    "stores": ("stores", "name"),
    "shift patterns": ("shift_patterns", "name"),
}


def names_in(draft: Mapping[str, Any], sources: Iterable[str]) -> list[str]:
    """The names that a column may hold, in the order of their tables."""
    names = []
    for source in sources:
        table, column = NAME_COLUMNS[source]
        holder = (draft.get("calendar") or {}) if table == "shift_patterns" else draft
        names += [row.get(column) for row in holder.get(table) or ()]
    return list(dict.fromkeys(name for name in names if isinstance(name, str) and not is_empty(name)))
