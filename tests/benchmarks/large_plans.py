"""Batch plans that are large in one way each."""

from random import Random


def _draft(horizon, machines, products, routings, orders, components=()):
    return {
        "format": 1,
        "kind": "batch",
        "settings": {"horizon_hours": horizon},
        "machines": [{"name": f"M{m}"} for m in range(machines)],
        "products": [{"name": f"P{p}", "holding_cost": 0.01} for p in range(products)],
        "routings": [
            {"product": f"P{p}", "machine": f"M{m}", "rate": rate, "setup_hours": 0.1, "setup_cost": 20}
            for p, m, rate in routings
        ],
        "orders": [{"product": f"P{p}", "due": due, "quantity": quantity} for p, due, quantity in orders],
        "components": [{"product": f"P{p}", "component": f"P{c}", "quantity": 1} for p, c in components],
    }


def many_orders(count=100_000, products=50):
    dice = Random(0)
    orders = [(dice.randrange(products), round(dice.uniform(100, 2000), 2), dice.randint(1, 20)) for _ in range(count)]
    return _draft(2000, 5, products, [(p, p % 5, 500) for p in range(products)], orders)


def many_products(count=5_000, machines=50):
    dice = Random(0)
    orders = [(p, dice.randint(100, 2000), dice.randint(10, 200)) for p in range(count) for _ in range(3)]
    rate = count / machines
    return _draft(2000, machines, count, [(p, p % machines, rate) for p in range(count)], orders)


def long_chain(count=3_000):
    routings, orders = [(p, p % 10, 100) for p in range(count)], [(0, count, 10), (0, 2 * count, 10)]
    return _draft(2 * count, 10, count, routings, orders, [(p, p + 1) for p in range(count - 1)])
