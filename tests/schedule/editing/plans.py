"""Small plans with schedules whose figures can be checked in the head."""

import json

from lotsched.plan import Run, Schedule, make_plan

DAY_SHIFT = {
    "start": "2027-03-01T06:00",
    "timezone": "Europe/Berlin",
    "shifts": [{"days": ["mon", "tue", "wed", "thu", "fri"], "start": "06:00", "end": "14:00"}],
}
BAKERY_RUNS = (
    Run("Mixer", "Dough", 1, 2, 10, 80),
    Run("Oven A", "Bread", 19, 20, 24, 40),
    Run("Oven A", "Rolls", 27, 30, 34, 40),
    Run("Mixer", "Dough", 35, 36, 40, 40),
    Run("Oven A", "Bread", 49, 50, 54, 40),
)


def bakery_draft(**sections):
    """Dough is mixed and then baked. Only bread fits in oven B, which is half as fast. Bread to rolls takes 3 h."""
    ten_an_hour = {"rate": 10, "setup_hours": 1, "setup_cost": 20}
    return {
        "format": 1,
        "kind": "batch",
        "name": "Bakery",
        "settings": {"horizon_hours": 80},
        "machines": [{"name": "Mixer"}, {"name": "Oven A"}, {"name": "Oven B"}],
        "products": [
            {"name": "Dough", "holding_cost": 0.01},
            {"name": "Bread", "holding_cost": 0.1},
            {"name": "Rolls", "holding_cost": 0.1},
        ],
        "routings": [
            {"product": "Dough", "machine": "Mixer", **ten_an_hour},
            {"product": "Bread", "machine": "Oven A", **ten_an_hour, "max_lot": 90},
            {"product": "Bread", "machine": "Oven B", "rate": 5, "setup_hours": 2},
            {"product": "Rolls", "machine": "Oven A", **ten_an_hour, "lot_multiple": 10},
        ],
        "components": [{"product": name, "component": "Dough", "quantity": 1} for name in ("Bread", "Rolls")],
        "changeovers": [{"from": "Bread", "to": "Rolls", "hours": 3, "cost": 50}],
        "downtime": [{"machine": "Oven A", "start": 64, "end": 68}],
        "orders": [
            {"product": "Bread", "due": 40, "quantity": 40, "reference": "A-1"},
            {"product": "Rolls", "due": 60, "quantity": 40, "reference": "A-2"},
            {"product": "Bread", "due": 75, "quantity": 40, "reference": "A-3"},
        ],
        "schedule": Schedule(BAKERY_RUNS).to_dict(),
        **sections,
    }


def bakery(**sections):
    return make_plan(bakery_draft(**sections))


def fillers_draft():
    """Two fillers share one and a half operators."""
    runs = (Run("Fast", "Juice", 10, 10, 30, 2000), Run("Slow", "Juice", 20, 20, 30, 250, 0.5))
    return {
        "format": 1,
        "kind": "parallel",
        "name": "Fillers",
        "settings": {"horizon_hours": 60},
        "machines": [{"name": "Fast", "rate": 100, "running_cost": 5}, {"name": "Slow", "rate": 50, "running_cost": 5}],
        "products": [{"name": "Juice", "holding_cost": 0.01, "late_cost": 1}],
        "resource_steps": [{"start": 0, "capacity": 1.5}, {"start": 40, "capacity": 0.25}],
        "orders": [{"product": "Juice", "due": 30, "quantity": 2250}],
        "schedule": Schedule(runs).to_dict(),
    }


def renamed(old, new):
    """The bakery, with another name for a product or machine."""
    return json.loads(json.dumps(bakery_draft()).replace(json.dumps(old), json.dumps(new)))
