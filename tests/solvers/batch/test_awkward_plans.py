"""Plans at the edges of what can be typed. Each must end, with a schedule that the floor can work."""

from random import Random

import pytest

from lotsched import solve
from tests.benchmarks.large_plans import long_chain, many_orders, many_products
from tests.solvers.batch.plans import solved, unworkable
from tests.solvers.batch.random_plans import mixed_draft
from tests.support import case


@pytest.mark.parametrize("name", ["ends-1", "ends-2"])
def test_plans_of_large_lots_in_odd_multiples_end(name):
    assert solve(case(name), max_moves=100_000, threads=1).keeps_rules


@pytest.mark.parametrize("draft", [many_orders(3000), many_products(300), long_chain(300)])
def test_plans_that_are_large_in_one_way_are_on_time(draft):
    assert solved(draft, 2_000).keeps_rules


@pytest.mark.parametrize("seed", range(40))
def test_extreme_sizes_and_dates_give_a_workable_schedule(seed):
    draft, dice = mixed_draft(seed), Random(seed)
    horizon, factor = draft["settings"]["horizon_hours"], dice.choice([1e-3, 1, 1 / 3, 1e4])
    for order in draft["orders"]:
        order["due"] = dice.choice([0, order["due"], horizon, 2 * horizon])
        order["quantity"] *= factor * dice.choice([0, 1, 1, 1, 30])
    for routing in draft["routings"]:
        routing |= {
            key: routing[key] * factor for key in ("rate", "min_lot", "max_lot", "lot_multiple") if key in routing
        }
    draft["settings"]["frozen_until"] = dice.choice([None, None, horizon / 3, horizon])
    result = solved(draft, 4_000, seed=seed)
    assert not unworkable(result) and not result.account.surplus
