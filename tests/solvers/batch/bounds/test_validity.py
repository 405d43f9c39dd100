"""No bound may exceed the cost of a schedule that keeps the rules. Each method is tried on its own."""

import math
from dataclasses import replace
from itertools import islice

import pytest

from lotsched import make_plan, solve
from lotsched.plan import SavedSchedule
from lotsched.solvers.batch.bounds import Prover, find_obstacles
from lotsched.solvers.batch.bounds.facts import Facts
from lotsched.solvers.batch.bounds.grid import grid_of
from lotsched.solvers.batch.bounds.lot_ascent import lot_bounds
from lotsched.solvers.batch.bounds.methods import exact_bounds, period_bounds
from lotsched.solvers.batch.bounds.network import Network
from lotsched.solvers.job import Job
from tests.solvers.batch.brute_force import brute_force
from tests.solvers.batch.random_plans import mixed_draft, mixed_plan, tiny_plan


def relaxed_bounds(plan, rounds=60):
    facts = Facts(plan)
    return {
        "obstacles": math.inf if find_obstacles(plan) else 0,
        "periods": max(islice(period_bounds(facts), 6)),
        "lots": max(islice(lot_bounds(facts), (rounds + 1) * (len(plan.products) + 1))),
    }


def searched(plan):
    return solve(plan, max_moves=20_000, threads=1)


def assert_no_bound_exceeds(plan, cost, rounds=60):
    bounds = relaxed_bounds(plan, rounds)
    assert all(bound <= cost * (1 + 1e-6) + 1e-6 for bound in bounds.values()), (bounds, cost)
    return bounds


@pytest.mark.parametrize("seed", range(40))
def test_no_bound_exceeds_brute_force_and_the_exact_one_meets_it(seed):
    plan = tiny_plan(seed)
    best = brute_force(plan)
    cost = best.cost if best else math.inf
    assert_no_bound_exceeds(plan, cost)
    if grid := grid_of(Facts(plan)):
        prover = Prover(plan, Job(plan))
        bound = max(exact_bounds(Network(grid), prover))
        assert bound <= cost + 1e-6
        if not any(routing.min_lot for routing in plan.routings):
            assert bound == pytest.approx(prover.best_cost)


@pytest.mark.parametrize("seed", range(14))
def test_no_bound_exceeds_a_searched_schedule_with_or_without_pins(seed):
    plan = mixed_plan(seed, products=3)
    result = searched(plan)
    if not result.keeps_rules:
        assert result.status == "unresolved" or result.findings[0].severity == "error"
        return
    assert_no_bound_exceeds(plan, result.cost)
    runs = tuple(run._replace(pinned=row % 3 == 0) for row, run in enumerate(result.runs))
    settings = plan.settings.model_copy(update={"frozen_until": plan.settings.horizon_hours * (seed % 3) / 4})
    assert_no_bound_exceeds(replace(plan, schedule=SavedSchedule(runs), settings=settings), result.cost, rounds=0)


def test_the_lot_bound_stays_under_searched_schedules_and_comes_near_some():
    shares = []
    for seed in range(14):
        draft = mixed_draft(seed, products=3)
        for product in draft["products"]:
            product.update(late_cost=None, transport="lot", safety_stock=0)
        result = searched(plan := make_plan(draft))
        if result.keeps_rules and result.cost:
            shares.append(assert_no_bound_exceeds(plan, result.cost, rounds=90)["lots"] / result.cost)
    assert max(shares) > 0.9
