"""Wheel plans for tests: stated briefly, or drawn at random with any mix of features."""

from random import Random

from lotsched import make_plan


def draft_of(products, changeovers=(), demand_changes=(), **settings):
    return {
        "format": 1,
        "kind": "wheel",
        "settings": settings,
        "machines": [{"name": "Line"}],
        "products": [{"name": f"P{row}", "rate": 100, **cells} for row, cells in enumerate(products)],
        "changeovers": list(changeovers),
        "demand_changes": list(demand_changes),
    }


def plan_of(products, **rest):
    return make_plan(draft_of(products, **rest))


def lots_of(result, product):
    return [run.quantity for run in result.runs if run.product == product]


def errors_of(result):
    return [finding for finding in result.findings if finding.severity == "error"]


def plain_products(random, size, load):
    """Fast and slow movers with setups, costs and values, and nothing else."""
    weights = [random.lognormvariate(0, 0.9) for _ in range(size)]
    products = []
    for weight in weights:
        rate, value = random.choice((50, 120, 450, 900)), round(random.lognormvariate(1, 0.7), 2)
        products.append(
            {
                "rate": rate,
                "demand_rate": round(rate * load * weight / sum(weights), 4),
                "setup_hours": random.choice((0.25, 0.5, 1, 1.5)),
                "setup_cost": random.choice((40, 80, 120, 300)),
                "holding_cost": value * 4e-4,
                "unit_value": value,
            }
        )
    return products


def random_changeovers(random, products):
    """Between all products, or between families with a few exceptions."""
    names = [f"P{row}" for row in range(len(products))]
    if random.random() < 0.5:
        pairs = [(one, other) for one in names for other in names if one != other]
    else:
        families = sorted({product.setdefault("family", random.choice("ABC")) for product in products})
        pairs = [(one, other) for one in families for other in families]
        pairs += sorted({(random.choice(names), random.choice(names + families)) for _ in range(2)})
    return [
        {"from": a, "to": b, "hours": random.randint(1, 8) / 4, "cost": random.randint(0, 9) * 25} for a, b in pairs
    ]


def random_transport(random, products):
    carriers = set()
    for row, product in enumerate(products):
        product["transport"] = random.choice(("continuous", "lot", "kit", "collective"))
        if product["transport"] in ("kit", "collective") and row not in carriers and row + 1 < len(products):
            carriers.add(carrier := random.randrange(row + 1, len(products)))
            product["ships_with"] = f"P{carrier}"


def random_draft(seed, limits=True, **settings):
    """With no `limits`, a repeating wheel always exists."""
    random = Random(seed)
    products = plain_products(random, random.choice((1, 2, 3, 3, 4, 5, 6, 10)), random.uniform(0.2, 0.85))
    cycle = 2.5 * len(products) / (1 - sum(p["demand_rate"] / p["rate"] for p in products)) * random.uniform(1.1, 3)
    chosen = {
        "cycle": random.choice(("shortest", "lowest_cost", round(cycle, 1))),
        "idle": random.choice(("even", "end", "lowest_peak")),
        "sequence": random.choice(("listed", "best")),
        **settings,
    }

    def sometimes(name, draw, chance=0.3):
        if random.random() < chance:
            for product in random.sample(products, random.randint(1, len(products))):
                product[name] = round(draw(product["demand_rate"]), 2) or 0.01

    if random.random() < 0.5:
        random_transport(random, products)
    sometimes("idle_hours", lambda demand: random.uniform(0, 0.5))
    sometimes("transport_hours", lambda demand: random.uniform(0, 0.4 * cycle))
    sometimes("safety_stock", lambda demand: demand * random.uniform(0, 0.3 * cycle))
    changeovers = random_changeovers(random, products) if random.random() < 0.4 else []
    if limits:
        sometimes("min_lot", lambda demand: demand * cycle * random.uniform(0.1, 0.7))
        sometimes("max_lot", lambda demand: demand * cycle * random.uniform(0.9, 3))
        if random.random() < 0.25:
            drain = sum(p["demand_rate"] * p["unit_value"] for p in products)
            chosen.setdefault("max_stock_value", round(drain * cycle * random.uniform(0.5, 2.5)) + 1)
        if random.random() < 0.2:
            chosen.setdefault("max_cycle_hours", round(cycle * random.uniform(1, 3)))
        if chosen.get("runs_per_cycle") == "best" and random.random() < 0.2:
            random.choice(products)["runs_per_cycle"] = random.randint(1, 3)
    changes = []
    if "rollout" in chosen:
        horizon = chosen.setdefault("horizon_hours", round(cycle * random.uniform(1, 8)))
        sometimes("closing_stock", lambda demand: demand * random.uniform(0, 0.5 * cycle), 0.5)
        changes = _random_changes(random, products, horizon) if random.random() < 0.5 else []
    if chosen.get("rollout") == "from_stock":
        sometimes("lot_multiple", lambda demand: demand * cycle * random.uniform(0.01, 0.15), 0.5)
        plenty = random.choice((0.3, 0.7, 1.5))
        for product in products:
            cover = product.get("transport_hours", 0) + cycle * plenty * random.random()
            product["opening_stock"] = round(product["demand_rate"] * cover, 1)
    return draft_of(products, changeovers, changes, **chosen)


def _random_changes(random, products, horizon):
    changes, carriers = [], {product.get("ships_with") for product in products}
    for start in sorted({round(horizon * random.uniform(0.1, 0.9), 1) for _ in range(random.randint(1, 3))}):
        for row in random.sample(range(len(products)), random.randint(1, len(products))):
            factor = random.choice((0.5, 0.8, 1.1, 1.4, 1 if f"P{row}" in carriers else 0))
            change = {"product": f"P{row}", "start": start, "demand_rate": products[row]["demand_rate"] * factor}
            if random.random() < 0.2:
                change["transport"] = random.choice(("continuous", "lot"))
            if random.random() < 0.2:
                change["idle_hours"] = random.choice((0, 0.5))
            changes.append(change)
    return changes
