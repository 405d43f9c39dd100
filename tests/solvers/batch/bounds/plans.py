"""Small batch plans, written in a few words."""

from lotsched import make_plan


def batch_plan(routings, orders, *, products=None, horizon=100, settings=None, **tables):
    """Routings are (product, machine, other cells) and orders (product, due, quantity). `products` adds cells."""
    names, machines = (dict.fromkeys(routing[side] for routing in routings) for side in (0, 1))
    return make_plan(
        {
            "format": 1,
            "kind": "batch",
            "settings": {"horizon_hours": horizon, **(settings or {})},
            "machines": [{"name": name} for name in machines],
            "products": [{"name": name, "holding_cost": 1, **(products or {}).get(name, {})} for name in names],
            "routings": [{"product": name, "machine": on, "rate": 1, **cells} for name, on, cells in routings],
            "orders": [{"product": name, "due": due, "quantity": quantity} for name, due, quantity in orders],
            **tables,
        }
    )


def pinned(product, machine, start, end):
    """A saved schedule with one pinned run, at one unit an hour."""
    times = {"setup_start": start, "start": start, "end": end}
    return {"runs": [{"machine": machine, "product": product, **times, "quantity": end - start, "pinned": True}]}
