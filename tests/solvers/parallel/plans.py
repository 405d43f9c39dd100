"""Parallel plans for tests and benchmarks."""

import random

from lotsched import make_plan


def parallel_plan(machines, orders, steps=(), horizon=100, **product):
    """Machines are (rate, running cost, resource use), orders (due, quantity) and steps (start, capacity)."""
    return make_plan(
        {
            "format": 1,
            "kind": "parallel",
            "settings": {"horizon_hours": horizon},
            "products": [{"name": "Juice", "holding_cost": 0.01, "late_cost": 0.05, **product}],
            "machines": [
                {"name": f"M{row}", "rate": rate, "running_cost": cost, "resource_use": use}
                for row, (rate, cost, use) in enumerate(machines)
            ],
            "orders": [{"product": "Juice", "due": due, "quantity": quantity} for due, quantity in orders],
            "resource_steps": [{"start": start, "capacity": capacity} for start, capacity in steps],
        }
    )


def random_plan(seed):
    """Half of the plans draw from a few round numbers, so that ties and zeros are common."""
    rng = random.Random(seed)
    round_numbers = rng.random() < 0.5

    def draw(*choices):
        return rng.choice(choices) if round_numbers or rng.random() < 0.2 else rng.uniform(min(choices), max(choices))

    machines = [(draw(10, 20, 30, 60), draw(0, 1, 2, 3, 6), draw(0, 1, 1, 1, 2, 3)) for _ in range(rng.randint(1, 7))]
    orders = [(draw(*range(0, 101, 10)), draw(0, 100, 200, 600, 1500)) for _ in range(rng.randint(0, 9))]
    starts = {0, *(draw(*range(0, 100, 10)) for _ in range(rng.randint(0, 8)))} if rng.random() < 0.85 else ()
    return parallel_plan(
        machines,
        orders,
        [(start, draw(0, 0, 0.5, 1, 2, 3, 6)) for start in sorted(starts)],
        holding_cost=draw(0, 0.001, 0.01, 0.02),
        late_cost=draw(0.002, 0.01, 0.05, 0.5),
        opening_stock=draw(0, 0, 0, 200, 1000),
    )


def large_plan(seed, machines, steps, orders, load=0.6, **product):
    """A hall whose orders take `load` of what its resource allows."""
    rng = random.Random(seed)
    horizon = 2000
    return parallel_plan(
        [(rng.uniform(40, 160), rng.uniform(2, 30), rng.uniform(0.5, 2)) for _ in range(machines)],
        [(rng.uniform(0, horizon), rng.uniform(0, 2) * load * 50 * machines * horizon / orders) for _ in range(orders)],
        [(horizon * step / steps, rng.uniform(0.2, 1) * machines * (rng.random() > 0.05)) for step in range(steps)],
        horizon,
        **{"holding_cost": 0.001, "late_cost": 0.004, **product},
    )
