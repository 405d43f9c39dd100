"""What the window calls the places of a plan."""

from lotsched.plan import Place
from lotsched.plan.columns import fields_of
from lotsched_app.model.document import Document

CALENDAR_LABELS = {
    "shift_patterns": "Shifts by machine",
    "extra_shifts": "Extra shifts",
    "resource_shifts": "Capacity by shift",
}


def place_label(document: Document, place: Place) -> str:
    """A place as the window names it, which is not always as the file does."""
    table = next((table for table in document.kind.TABLES if table.name == place.table), None)
    fields = table.fields if table else fields_of(document.kind.SETTINGS) if place.table == "settings" else {}
    column = fields[place.column].column.label if place.column in fields else None
    row = None if place.row is None else f"row {place.row + 1:,}"
    if place.table in CALENDAR_LABELS:
        return ", ".join(filter(None, ["Calendar", CALENDAR_LABELS[place.table], row]))
    return ", ".join(filter(None, [table.label if table else place.table.capitalize(), row, column]))
