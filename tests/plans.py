"""Small plans whose figures can be checked by hand."""

from lotsched import Run, Schedule


def bakery(**sections):
    """Dough is mixed, then baked into bread and rolls."""
    return {
        "format": 1,
        "kind": "batch",
        "name": "Bakery",
        "settings": {"horizon_hours": 40},
        "machines": [{"name": "Mixer"}, {"name": "Oven", "keeps_setup": True}],
        "products": [
            {"name": "Dough", "holding_cost": 0.1},
            {"name": "Bread", "holding_cost": 0.2, "opening_stock": 5},
            {"name": "Rolls", "holding_cost": 0.3},
        ],
        "routings": [
            {"product": "Dough", "machine": "Mixer", "rate": 20, "setup_hours": 1, "setup_cost": 10},
            {"product": "Bread", "machine": "Oven", "rate": 10, "setup_hours": 1, "setup_cost": 20, "running_cost": 3},
            {"product": "Rolls", "machine": "Oven", "rate": 5, "setup_hours": 2, "setup_cost": 30, "lot_multiple": 5},
        ],
        "components": [
            {"product": "Bread", "component": "Dough", "quantity": 2},
            {"product": "Rolls", "component": "Dough", "quantity": 1},
        ],
        "orders": [
            {"product": "Bread", "due": 10, "quantity": 25, "reference": "A"},
            {"product": "Rolls", "due": 30, "quantity": 20, "reference": "B"},
        ],
        **sections,
    }


BAKERY_RUNS = (
    Run("Mixer", "Dough", 4, 5, 7, 40),
    Run("Oven", "Bread", 7, 8, 10, 20),
    Run("Mixer", "Dough", 23, 24, 25, 20),
    Run("Oven", "Rolls", 24, 26, 30, 20),
)


def bakery_schedule(row=0, **changes):
    runs = list(BAKERY_RUNS)
    runs[row] = runs[row]._replace(**changes)
    return Schedule(tuple(runs))


WEEKDAYS = {
    "start": "2027-03-01T06:00",
    "timezone": "Europe/Berlin",
    "shifts": [{"days": ["mon", "tue", "wed", "thu", "fri"], "start": "06:00", "end": "14:00"}],
}
