"""The smallest batch plan, for figures that can be checked at a glance."""

from lotsched import Run


def line(orders, product=(), routing=(), machine=(), **settings):
    """One machine makes 10 of A an hour, after a setup of 1 h. `orders` are (due, quantity)."""
    return {
        "format": 1,
        "kind": "batch",
        "settings": {"horizon_hours": 100, **settings},
        "machines": [{"name": "Line", **dict(machine)}],
        "products": [{"name": "A", **dict(product)}],
        "routings": [{"product": "A", "machine": "Line", "rate": 10, "setup_hours": 1, **dict(routing)}],
        "orders": [{"product": "A", "due": due, "quantity": quantity} for due, quantity in orders],
    }


def lot(end, quantity, product="A", machine="Line", pinned=False):
    start = end - quantity / 10
    return Run(machine, product, start - 1, start, end, quantity, pinned=pinned)
