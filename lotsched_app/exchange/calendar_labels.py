"""What the window calls the calendar's own tables."""

CALENDAR_LABELS = {
    "shift_patterns": "Shifts by machine",
    "extra_shifts": "Extra shifts",
    "resource_shifts": "Capacity by shift",
}
