"""No bound may exceed the cost of a schedule that keeps the rules. Each method is tried on its own."""

import math
from dataclasses import replace
from itertools import islice

import pytest

from lotsched import audit, make_plan, solve
from lotsched.plan import SavedSchedule
from lotsched.solvers.batch.bounds import find_obstacles, setup_hours_bound
from lotsched.solvers.batch.bounds.lot_sizing.subgradient import lot_bounds
from lotsched.solvers.batch.bounds.parameters import DEFAULTS, BoundParams, LotParams, SetupParams
from lotsched.solvers.batch.bounds.periods import period_bounds
from lotsched.solvers.batch.bounds.plan_data import PlanData
from lotsched.solvers.batch.bounds.proof import Proof
from lotsched.solvers.batch.bounds.time_indexed.exact import exact_bounds
from lotsched.solvers.batch.bounds.time_indexed.grid import grid_of
from lotsched.solvers.batch.bounds.time_indexed.network import Network
from tests.solvers.batch.brute_force import brute_force
from tests.solvers.batch.random_plans import mixed_draft, mixed_plan, tiny_plan

# What a very large plan gets: no setup tables, and a coarse grid.
AS_IF_LARGE = BoundParams(setups=SetupParams(max_cells=0), lots=LotParams(max_slots=50, max_steps=2))


def searched(plan):
    return solve(plan, max_moves=20_000, threads=1)


def assert_no_bound_exceeds(plan, result, evaluations=4):
    """Returns the lot-sizing bound."""
    assert not find_obstacles(plan)
    assert setup_hours_bound(plan, result.cost) <= result.account.rank.setup_hours + 1e-6
    for params in (AS_IF_LARGE, DEFAULTS):
        data = PlanData(plan, params=params)
        assert max(islice(period_bounds(data), 6)) <= result.cost * (1 + 1e-6) + 1e-6
        bound = max(islice(lot_bounds(data), evaluations))
        assert bound <= result.cost * (1 + 1e-6) + 1e-6
    return bound


@pytest.mark.parametrize("seed", range(40))
def test_no_bound_exceeds_brute_force_and_the_exact_one_meets_it(seed):
    plan = tiny_plan(seed)
    best = brute_force(plan, allow_surplus=True)
    cost = best.cost if best else math.inf
    if best:
        assert_no_bound_exceeds(plan, best)
    else:
        assert not searched(plan).keeps_rules
    if grid := grid_of(PlanData(plan), DEFAULTS.network.max_runs):
        # The model leaves out the minimum lot of a kept setup, and knows more surplus than brute force tries.
        is_exact = not plan.components and not any(routing.min_lot for routing in plan.routings)
        for offered in (math.inf, cost + 1, cost):
            bound = max(exact_bounds(Network(grid), Proof(offered), lambda: 600))
            assert bound == pytest.approx(cost) if is_exact else bound <= cost + 1e-6


@pytest.mark.parametrize("seed", range(14))
def test_no_bound_exceeds_a_searched_schedule_with_or_without_pins(seed):
    plan = mixed_plan(seed, products=3)
    result = searched(plan)
    if not result.keeps_rules:
        # Without the orders that it misses, the same schedule keeps the rules.
        plan, result = without_missed_orders(plan, result)
    assert_no_bound_exceeds(plan, result)
    runs = tuple(run._replace(pinned=row % 3 == 0) for row, run in enumerate(result.runs))
    settings = plan.settings.model_copy(update={"frozen_until": plan.settings.horizon_hours * (seed % 3) / 4})
    assert_no_bound_exceeds(replace(plan, schedule=SavedSchedule(runs), settings=settings), result, evaluations=1)


def without_missed_orders(plan, result):
    account = result.account
    orders = tuple(
        order for order, delivery in zip(account.orders, account.deliveries, strict=True) if delivery.on_time
    )
    products = tuple(product.model_copy(update={"closing_stock": 0.0}) for product in plan.products)
    plan = replace(plan, orders=orders, products=products)
    result = audit(plan, result.schedule)
    assert result.keeps_rules
    return plan, result


def test_the_lot_bound_stays_under_searched_schedules_and_comes_near_some():
    shares = []
    for seed in range(14):
        draft = mixed_draft(seed, products=3)
        for product in draft["products"]:
            product.update(late_cost=None, transport="lot", safety_stock=0)
        result = searched(plan := make_plan(draft))
        if not result.keeps_rules:
            plan, result = without_missed_orders(plan, result)
        shares.append(assert_no_bound_exceeds(plan, result, evaluations=7) / max(result.cost, 1e-9))
    assert max(shares) > 0.9
