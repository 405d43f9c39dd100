"""A workshop with every plant rule, and a schedule for it that is written out."""

WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]


def run(machine, step, setup_start, start, end, quantity):
    times = {"setup_start": setup_start, "start": start, "end": end}
    return {"machine": machine, "product": "Shaft", "step": step, **times, "quantity": quantity}


def workshop(**sections):
    """The saw pauses from hour 4 to 6. The lathe is set up from hour 2 to 3, and then waits for the saw."""
    draft = {
        "format": 2,
        "kind": "batch",
        "name": "Workshop",
        "settings": {"horizon_hours": 40},
        "products": [
            {"name": "Shaft", "description": "Drive shaft", "unit": "pcs", "store": "Rack"},
            {"name": "Bar", "unit": "kg", "opening_stock": 20, "buy_hours": 1},
        ],
        "machines": [{"name": "Saw"}, {"name": "Lathe"}, {"name": "Mill"}],
        "routings": [
            {"product": "Shaft", "step": 10, "machine": "Saw", "rate": 10, "setup_hours": 1},
            {"product": "Shaft", "step": 10, "machine": "Lathe", "rate": 20},
            {"product": "Shaft", "step": 20, "machine": "Lathe", "rate": 5, "setup_hours": 1},
            {"product": "Shaft", "step": 20, "machine": "Mill", "rate": 10},
        ],
        "components": [{"product": "Shaft", "component": "Bar", "quantity": 1}],
        "orders": [{"product": "Shaft", "due": 30, "quantity": 50, "reference": "SO-1", "customer": "Acme"}],
        "downtime": [{"machine": "Saw", "start": 4, "end": 6, "pauses": True}],
        "resources": [{"name": "Setter"}],
        "resource_needs": [{"resource": "Setter", "during": "setup"}],
        "stores": [{"name": "Rack", "capacity": 60}],
        "schedule": {"runs": [run("Saw", 10, 1, 2, 9, 50), run("Lathe", 20, 2, 9, 19, 50)]},
    }
    return {name: section for name, section in (draft | sections).items() if section is not None}


def workshop_in_shifts(**sections):
    calendar = {
        "start": "2027-03-01T06:00",
        "timezone": "UTC",
        "shifts": [{"days": WEEKDAYS, "start": "06:00", "end": "14:00"}],
        "holidays": [],
        "shift_patterns": [{"name": "Long", "days": WEEKDAYS, "start": "06:00", "end": "22:00"}],
        "extra_shifts": [{"date": "2027-03-06", "start": "06:00", "end": "12:00", "machines": ["Saw"]}],
        "resource_shifts": [{"resource": "Setter", "days": ["fri"], "start": "06:00", "end": "14:00", "capacity": 0}],
    }
    machines = [{"name": name, "shift_pattern": "Long"} for name in ("Saw", "Lathe")] + [{"name": "Mill"}]
    return workshop(**{"calendar": calendar, "machines": machines} | sections)
