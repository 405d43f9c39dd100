"""Seeded random batch plans that mix every feature. Some of them are impossible."""

from random import Random

from lotsched import make_plan


def tiny_plan(seed):
    return make_plan(tiny_draft(seed))


def mixed_plan(seed, products=8):
    return make_plan(mixed_draft(seed, products))


def tiny_draft(seed):
    """Whole hours and whole units at one an hour, few enough for `brute_force`."""
    dice = Random(seed)
    horizon = dice.choice([6, 7])
    machines = [f"M{m}" for m in range(dice.choice([1, 2, 2]))]
    names = [f"P{p}" for p in range(dice.choice([2, 2, 3]))]
    components = [
        {"product": user, "component": names[-1], "quantity": 1, "lead_hours": dice.choice([0, 0, 1])}
        for user in names[:-1]
        if dice.random() < 0.4
    ]
    products = []
    for name in names:
        is_component = bool(components) and name == names[-1]
        product = {"name": name, "holding_cost": dice.randint(1, 2 if is_component else 4)}
        product |= _sometimes(dice, 0.3, opening_stock=1, transport="continuous", family="F")
        product |= _sometimes(dice, 0.12, closing_stock=1, transport_hours=1)
        products.append(product | _sometimes(dice, 0 if is_component else 0.35, late_cost=dice.randint(1, 9)))
    routings = [
        {"product": name, "machine": machine, "rate": 1, "lot_multiple": 1, "setup_hours": dice.choice([0, 0, 1])}
        | {"setup_cost": dice.randint(0, 9)}
        | _sometimes(dice, 0.15, running_cost=dice.randint(1, 3), min_lot=2, max_lot=2)
        for name in names
        for machine in dice.sample(machines, len(machines) if dice.random() < 0.25 else 1)
    ]
    ordered = names[:-1] if components else names
    orders = [
        {
            "product": dice.choice(ordered),
            "due": dice.randint(horizon - 4 + 2 * bool(components), horizon),
            "quantity": size,
        }
        for size in dice.choice([(1, 1), (1, 2)] if components else [(1, 2), (1, 1, 1), (1, 1, 2)])
    ]
    down = dice.randrange(horizon)
    return {
        "format": 1,
        "kind": "batch",
        "settings": {"horizon_hours": horizon} | _sometimes(dice, 0.5, stock_count_hours=1),
        "machines": _machines(dice, machines, names),
        "products": products,
        "routings": routings,
        "components": components,
        "orders": orders,
        "changeovers": _changeovers(dice, products, machines, lambda: (dice.randint(0, 1), dice.randint(0, 9))),
        "downtime": [{"machine": machines[0], "start": down, "end": down + 1}] * (dice.random() < 0.3),
    }


def mixed_draft(seed, products=8):
    """Up to three stages with awkward numbers. Each feature is absent from some plans, and common in others."""
    dice = Random(seed)
    horizon = dice.choice([120, 240])

    def share():
        return dice.choice([0, 0.3, 0.7])

    depth = dice.randint(1, 3)
    stages = sorted(dice.randrange(depth) for _ in range(products))
    names = [f"P{p}" for p in range(products)]
    machines = [f"M{m}" for m in range(dice.randint(1, 2 + products // 4))]
    lead = share()
    components = [
        {"product": names[p], "component": names[c], "quantity": dice.choice([0.5, 1, 1, 2])}
        | _sometimes(dice, lead, lead_hours=dice.choice([0.5, 4]))
        for p in range(products)
        for deeper in [[c for c in range(products) if stages[c] > stages[p]]]
        for c in dice.sample(deeper, min(len(deeper), dice.choice([0, 1, 1, 2])))
    ]
    used = {row["component"] for row in components}
    orders = [
        {"product": name, "due": round(dice.uniform(0.2, 1) * horizon, 1), "quantity": dice.randint(5, 120)}
        for name in names
        if name not in used or dice.random() < 0.2
        for _ in range(dice.randint(1, 5))
    ]
    gross = {name: sum(order["quantity"] for order in orders if order["product"] == name) for name in names}
    for row in components:
        gross[row["component"]] += row["quantity"] * gross[row["product"]]
    rate = sum(gross.values()) / (horizon * len(machines) * dice.choice([0.15, 0.3, 0.5]))
    late, stocked, safe, flowing, limited, choice = (share() for _ in range(6))
    rows = [
        {"name": name, "holding_cost": round(dice.uniform(0.002, 0.03), 4)}
        | _sometimes(dice, stocked, opening_stock=dice.randint(1, 150), closing_stock=dice.randint(1, 40))
        | _sometimes(dice, safe / 2, safety_stock=dice.randint(1, 30))
        | _sometimes(dice, flowing, transport="continuous", transport_hours=1.5, family=dice.choice("FG"))
        | _sometimes(dice, 0 if name in used else late, late_cost=dice.choice([0.02, 0.2, 2]))
        for name in names
    ]
    routings = [
        {"product": name, "machine": machine, "rate": round(rate * dice.uniform(0.7, 1.5), 2)}
        | {"setup_hours": dice.choice([0, 0.5, 1.25]), "setup_cost": dice.choice([0, 15, 40, 90])}
        | _sometimes(dice, limited, min_lot=30, max_lot=150, lot_multiple=dice.choice([2.5, 10, 25]), running_cost=3)
        for name in names
        for machine in dice.sample(machines, min(len(machines), 1 + (dice.random() < choice)))
    ]
    stops = [dice.uniform(0, horizon) for _ in range(dice.choice([0, 0, 2, 5]))]
    return {
        "format": 1,
        "kind": "batch",
        "settings": {"horizon_hours": horizon} | _sometimes(dice, 0.3, stock_count_hours=dice.choice([1, 24])),
        "machines": _machines(dice, machines, names),
        "products": rows,
        "routings": routings,
        "components": components,
        "orders": orders,
        "changeovers": _changeovers(dice, rows, machines, lambda: (dice.choice([0, 0.25, 2]), dice.randint(0, 120))),
        "downtime": [{"machine": dice.choice(machines), "start": at, "end": at + dice.uniform(1, 12)} for at in stops],
    }


def _sometimes(dice, share, **fields):
    return {name: value for name, value in fields.items() if dice.random() < share}


def _machines(dice, machines, names):
    return [
        {"name": name} | _sometimes(dice, 0.4, keeps_setup=True, set_up_for=dice.choice(names)) for name in machines
    ]


def _changeovers(dice, products, machines, hours_and_cost):
    groups = sorted({row["name"] for row in products} | {row["family"] for row in products if "family" in row})
    count = dice.choice([0, 1, 2]) * len(products)
    keys = dict.fromkeys(
        (dice.choice(groups), dice.choice(groups), dice.choice([None, *machines])) for _ in range(count)
    )
    return [
        dict(zip(("from", "to", "machine", "hours", "cost"), (*key, *hours_and_cost()), strict=True)) for key in keys
    ]
