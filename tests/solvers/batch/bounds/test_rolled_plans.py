"""Runs and setups that are under way break the usual lot rules and setups, which the bounds must allow for."""

from itertools import islice
from random import Random

import pytest

from lotsched import make_plan, roll, solve
from lotsched.solvers.batch.bounds import find_obstacles, setup_hours_bound
from lotsched.solvers.batch.bounds.lot_sizing.model import covered_products
from lotsched.solvers.batch.bounds.lot_sizing.subgradient import lot_bounds
from lotsched.solvers.batch.bounds.periods import period_bounds
from lotsched.solvers.batch.bounds.plan_data import PlanData
from tests.solvers.batch.random_plans import plant_draft, tiny_draft


@pytest.mark.parametrize(("draft_of", "seeds"), [(tiny_draft, 30), (plant_draft, 12)])
def test_no_bound_of_a_rolled_plan_passes_a_schedule_that_keeps_its_rules(draft_of, seeds):
    checked = 0
    for seed in range(seeds):
        first, dice = solve(make_plan(draft_of(seed)), max_moves=2_000, threads=1), Random(seed)
        if not (first.keeps_rules and first.runs):
            continue
        run = dice.choice(first.runs)
        plan = roll(first.to_plan(), dice.uniform(run.setup_start, run.end))
        if not (result := solve(plan, max_moves=2_000, threads=1, start=plan.schedule)).keeps_rules:
            continue
        data, checked = PlanData(plan), checked + 1
        bounds = [*islice(period_bounds(data), 20), *islice(lot_bounds(data) if covered_products(data) else (), 20)]
        assert max(bounds) <= result.cost + 1e-6 * (1 + result.cost), seed
        assert setup_hours_bound(plan) <= result.account.rank.setup_hours + 1e-6, seed
        assert not find_obstacles(plan), seed
    assert checked >= seeds / 2
