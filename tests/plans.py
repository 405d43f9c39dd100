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


def workshop(**sections):
    """Shafts are turned, hardened and turned again, from bought bar. It has every table of a batch plan."""
    return {
        "format": 2,
        "kind": "batch",
        "name": "Workshop",
        "settings": {"horizon_hours": 40, "setup_cost_per_hour": 10, "yearly_holding_percent": 20, "unmet_hours": 8},
        "machines": [{"name": "Lathe", "keeps_setup": True}, {"name": "Furnace"}],
        "products": [
            {"name": "Shaft", "unit_value": 40, "family": "Steel", "description": "Drive shaft", "unit": "pcs"}
            | {"store": "Rack", "space": 2, "max_wait_hours": 200},
            {"name": "Bar", "holding_cost": 0.001, "opening_stock": 5, "buy_hours": 4, "unit": "m"},
        ],
        "routings": [
            {"product": "Shaft", "step": 10, "machine": "Lathe", "rate": 10, "setup_hours": 1, "setup_cost": 20},
            {"product": "Shaft", "step": 20, "machine": "Furnace", "batch_size": 15, "batch_hours": 2}
            | {"can_pause": False},
            {"product": "Shaft", "step": 30, "machine": "Lathe", "rate": 20, "setup_hours": 1, "setup_cost": 30},
        ],
        "components": [{"product": "Shaft", "component": "Bar", "quantity": 1}],
        "orders": [{"product": "Shaft", "due": 30, "quantity": 25, "reference": "SO-1", "customer": "Hill Pumps"}],
        "changeovers": [{"from": "Steel", "to": "Shaft", "hours": 0.5, "machine": "Lathe"}],
        "downtime": [{"machine": "Lathe", "start": 12, "end": 13, "pauses": True}],
        "receipts": [
            {"product": "Bar", "due": 9, "quantity": 3, "reference": "PO-1"},
            {"product": "Shaft", "due": 0, "quantity": 5, "step": 10},
        ],
        "resources": [{"name": "Turners", "capacity": 2}],
        "resource_needs": [
            {"resource": "Turners", "machine": "Lathe", "product": "Steel", "quantity": 1, "during": "run"}
        ],
        "resource_steps": [{"resource": "Turners", "start": 20, "capacity": 1}],
        "stores": [{"name": "Rack", "capacity": 60}],
        **sections,
    }


WORKSHOP_RUNS = (
    Run("Lathe", "Shaft", 10, 11, 14, 20, step=10),
    Run("Furnace", "Shaft", 17, 17, 21, 25, step=20),
    Run("Lathe", "Shaft", 25.5, 26, 27.25, 25, step=30),
)


def workshop_in_shifts():
    """The clock runs from 06:00 to 22:00, and the lathe stops at 20:00."""
    days = WEEKDAYS["shifts"][0]["days"]
    draft = workshop(
        calendar={
            **WEEKDAYS,
            "shifts": [{"days": days, "start": "06:00", "end": "22:00"}],
            "holidays": ["2027-03-26"],
            "shift_patterns": [{"name": "Days", "days": days, "start": "06:00", "end": "20:00"}],
            "extra_shifts": [
                {"date": "2027-03-06", "start": "06:00", "end": "12:00", "machines": ["Lathe", "Furnace"]},
                {"date": "2027-03-13", "start": "06:00", "end": "12:00"},
            ],
            "resource_shifts": [{"resource": "Turners", "days": days, "start": "14:00", "end": "22:00", "capacity": 1}],
        }
    )
    draft["machines"][0] |= {"shift_pattern": "Days", "set_up_for": "Shaft", "set_up_for_step": 30}
    return draft
