"""Small batch plans whose best schedule can be worked out by hand, and a repeatable way to solve them."""

from lotsched import make_plan, solve


def line_draft(orders, *, horizon=100, products=None, routing=None, machine=None, **sections):
    """Products A, B, … on one line at 10 an hour, with a setup of 1 h and 50. Orders are (product, due, quantity)."""
    products = products or {name: {} for name, _, _ in orders}
    return {
        "format": 1,
        "kind": "batch",
        "machines": [{"name": "Line", **(machine or {})}],
        "products": [{"name": name, "holding_cost": 0.1, **cells} for name, cells in products.items()],
        "routings": [
            {"product": name, "machine": "Line", "rate": 10, "setup_hours": 1, "setup_cost": 50, **(routing or {})}
            for name in products
        ],
        "orders": [{"product": name, "due": due, "quantity": quantity} for name, due, quantity in orders],
        **sections,
        "settings": {"horizon_hours": horizon, **sections.get("settings", {})},
    }


def solved(draft, moves=30_000, **options):
    return solve(make_plan(draft), max_moves=moves, **{"threads": 1, "seed": 1, **options})


def lots(result):
    return [(run.product, round(run.start, 6), run.quantity) for run in result.runs]


def unworkable(result):
    """The errors that lateness does not explain."""
    errors = [finding for finding in result.account.findings if finding.severity == "error"]
    return [f.message for f in errors if f.place.table != "orders" and f.place.column != "closing_stock"]
