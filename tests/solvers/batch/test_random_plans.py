import pytest

from lotsched import solve
from lotsched.solvers.batch.model.model import Model
from lotsched.solvers.batch.setup_table import setup_table
from tests.solvers.batch.brute_force import brute_force
from tests.solvers.batch.plans import unworkable
from tests.solvers.batch.random_plans import mixed_plan, tiny_plan


@pytest.mark.parametrize("seed", range(60))
def test_search_equals_brute_force_or_beats_it_between_whole_hours(seed):
    plan = tiny_plan(seed)
    result, best = solve(plan, max_moves=40_000, threads=1, seed=seed), brute_force(plan)
    assert not unworkable(result)
    if result.keeps_rules and all(run.start.is_integer() for run in result.runs):
        assert result.cost == pytest.approx(best.cost)
    elif best:
        assert result.keeps_rules and result.cost <= best.cost + 1e-6


@pytest.mark.parametrize("seed", range(20))
def test_plans_that_mix_every_feature_are_on_time_unless_fifty_times_the_search_is_late_too(seed):
    result = solve(mixed_plan(seed), max_moves=20_000, threads=1, seed=seed)
    assert not unworkable(result)
    assert not result.account.surplus
    if result.status == "unresolved":
        assert not solve(mixed_plan(seed), max_moves=1_000_000, threads=2, seed=seed + 1).keeps_rules


@pytest.mark.parametrize("seed", range(30))
def test_the_setup_table_agrees_with_the_lookup_of_single_changeovers(seed):
    plan = mixed_plan(seed)
    shop = Model(plan).shop
    for machine in shop.machines:
        names = [name for name, on in shop.recipes if on == machine]
        befores = [*names, shop.set_up_for[machine]]
        expected = [[list(shop.setup(machine, before, after)) for after in names] for before in befores]
        assert setup_table(plan, shop, machine, names).tolist() == expected
