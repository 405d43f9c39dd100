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


def plant_draft(seed):
    """A mixed plan with the rules of a real plant. Each is absent from some plans, and common in others."""
    draft, dice = mixed_draft(seed, products=5), Random(-seed - 1)
    horizon, products, routings = draft["settings"]["horizon_hours"], draft["products"], draft["routings"]
    names, machines = [row["name"] for row in products], [row["name"] for row in draft["machines"]]
    draft["format"] = 2
    draft["settings"] |= _sometimes(dice, 0.3, setup_cost_per_hour=20, unmet_hours=50)
    for machine in (machine for machine in machines if dice.random() < 0.5):
        nights = range(dice.randint(4, 20), horizon, 24)
        draft["downtime"] += [{"machine": machine, "start": at, "end": at + 6, "pauses": True} for at in nights]
    for routing in routings:
        routing["rate"] *= 2
        routing |= _sometimes(dice, 0.2, can_pause=False)
        if dice.random() < 0.2:
            routing |= {"batch_size": 40, "batch_hours": 20 / routing["rate"]} | _sometimes(dice, 0.5, rate=None)
    if dice.random() < 0.4:
        last = [routing.update(step=20) or routing for routing in routings if routing["product"] == "P0"]
        routings.append(last[0] | {"step": 10, "machine": dice.choice(machines)})
        draft["receipts"] = [{"product": "P0", "step": 10, "due": dice.uniform(0, horizon / 2), "quantity": 35}]
    if dice.random() < 0.6:
        products.append({"name": "Lid", "holding_cost": 0.01, "opening_stock": dice.choice([0, 60])})
        products[-1] |= _sometimes(dice, 0.7, buy_hours=horizon / 4)
        draft["components"].append({"product": dice.choice(names), "component": "Lid", "quantity": 1})
        arrivals = [(name, dice.uniform(0, horizon)) for name in ("Lid", "Lid", dice.choice(names))]
        draft["receipts"] = [
            *draft.get("receipts", []),
            *({"product": n, "due": at, "quantity": 90} for n, at in arrivals),
        ]
    for during in (during for during in ("run", "setup", "mounted") if dice.random() < 0.5):
        draft.setdefault("resources", []).append({"name": during, "capacity": 1 + (during == "run")})
        scope = {"product": dice.choice(names)} if during == "mounted" and dice.random() < 0.5 else {}
        draft.setdefault("resource_needs", []).append({"resource": during, "during": during, **scope})
        changes = [(at + 12 * half, half) for at in range(10, horizon - 30, 48) for half in (0, 1)]
        steps = [{"resource": during, "start": at, "capacity": capacity} for at, capacity in changes]
        draft.setdefault("resource_steps", []).extend(steps if dice.random() < 0.5 else [])
    if dice.random() < 0.5:
        stored = dice.sample(products[:5], dice.choice([1, 3]))
        draft["stores"] = [{"name": "Store", "capacity": 200 + sum(row.get("opening_stock", 0) for row in stored)}]
        for row in stored:
            row |= {"store": "Store", "space": dice.choice([0.5, 1])}
    for row in products[:5]:
        row |= _sometimes(dice, 0.2, max_wait_hours=dice.choice([24, 72]))
    if dice.random() < 0.3:
        days = ["mon", "tue", "wed", "thu", "fri"]
        shifts = [{"days": days, "start": "06:00", "end": "22:00"}]
        draft["calendar"] = {"start": "2027-03-25T06:00", "timezone": "Europe/Berlin", "shifts": shifts}
    draft["orders"][0]["due"] *= dice.choice([1, 1, -0.1])
    return draft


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
