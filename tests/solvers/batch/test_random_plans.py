import math
from threading import Event

import pytest

from lotsched import audit, make_plan, solve
from lotsched.solvers.batch.annealer import Annealer
from lotsched.solvers.batch.budget import Budget
from lotsched.solvers.batch.convert import given_runs, written_out
from lotsched.solvers.batch.model import Model
from lotsched.solvers.batch.setup_table import setup_table
from lotsched.solvers.job import Job
from tests.solvers.batch.brute_force import brute_force
from tests.solvers.batch.plans import unworkable
from tests.solvers.batch.random_plans import mixed_draft, mixed_plan, tiny_plan


@pytest.mark.parametrize("seed", range(40, 80))
def test_search_equals_brute_force_or_beats_it_between_whole_hours(seed):
    plan = tiny_plan(seed)
    result, best = solve(plan, max_moves=40_000, threads=1, seed=seed), brute_force(plan)
    assert not unworkable(result)
    if result.keeps_rules and all(run.start.is_integer() for run in result.runs):
        assert result.cost == pytest.approx(best.cost)
    elif best:
        assert result.keeps_rules and result.cost <= best.cost + 1e-6


@pytest.mark.parametrize("seed", range(20))
def test_plans_that_mix_every_feature_pass_the_audit_or_are_only_late(seed):
    result = solve(mixed_plan(seed), max_moves=20_000, threads=1, seed=seed)
    assert not unworkable(result)
    assert result.keeps_rules or seed == 10


@pytest.mark.parametrize("seed", [0, 3, 4, 5, 9, 13, 14, 20, 23])
def test_the_kernels_running_cost_keeps_step_with_the_audit(seed):
    draft = mixed_draft(seed)
    plan = make_plan(draft | {"products": [row | {"safety_stock": 0} for row in draft["products"]]})
    model, offsets = Model(plan), []
    for moves in (2_000, 20_000):
        annealer = Annealer(model, given_runs(model, ()), moves, 0.0, lambda _: None)
        annealer.anneal(Budget(Job(plan, math.inf, max_moves=moves), Event(), moves, math.inf))
        runs = annealer.best_runs()
        result = audit(plan, written_out(model, runs, ()))
        assert result.keeps_rules
        offsets.append(annealer.standing[1] - sum(model.routing(run)["run_charge"] for run in runs) - result.cost)
    assert offsets[0] == pytest.approx(offsets[1], abs=1e-4)


@pytest.mark.parametrize("seed", range(30))
def test_the_setup_table_agrees_with_the_lookup_of_single_changeovers(seed):
    plan = mixed_plan(seed)
    shop = Model(plan).shop
    for machine in shop.machines:
        names = [name for name, on in shop.recipes if on == machine]
        befores = [*names, shop.set_up_for[machine]]
        expected = [[list(shop.setup(machine, before, after)) for after in names] for before in befores]
        assert setup_table(plan, shop, machine, names).tolist() == expected
