"""Machines that are on or off only, and plans with no late cost."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from lotsched import make_plan, solve
from lotsched.plan import Schedule
from lotsched.schedule import audit
from lotsched.solvers.parallel import on_off
from lotsched.solvers.parallel.knapsack import pack
from tests.solvers.parallel.plans import large_plan, parallel_plan, random_plan


def changed(plan, loads="any", **cells):
    draft = plan.to_dict()
    draft["settings"]["loads"] = loads
    draft["products"][0] |= cells
    return make_plan(draft)


def backlog(result):
    return result.account.stocks["Juice"].usable.area_below_zero()


def test_the_knapsack_agrees_with_trying_every_subset():
    chance, subsets = np.random.default_rng(1), np.array(list(product((0, 1), repeat=9)))
    for trial in range(300):
        profits, weights = chance.uniform(-2, 9, 9).round(trial % 3), chance.uniform(0, 4, 9).round(trial % 2)
        capacity = chance.uniform(0, 12)
        chosen, is_best, _ = pack(profits, weights, capacity, 10_000)
        assert is_best and weights @ chosen <= capacity
        assert profits @ chosen == pytest.approx((subsets @ profits)[subsets @ weights <= capacity].max())


@pytest.mark.parametrize("seed", range(40))
def test_the_staircase_earns_what_the_best_set_of_machines_does_at_any_price(seed):
    machines = random_plan(seed).machines
    rates, costs, uses = np.array([(m.rate, m.running_cost, m.resource_use) for m in machines]).T
    sets, choice = np.array(list(product((0, 1), repeat=len(machines)))), on_off.OnOffChoice(machines, lambda: False)
    for capacity, price in product((0, 1, 2.5, 4, 7), np.geomspace(0.005, 50, 40)):
        best = (sets @ (price * rates - costs))[sets @ uses <= capacity].max()
        assert choice.supply(capacity).earning(price) == pytest.approx(best, abs=1e-8)


def test_two_small_machines_beat_the_best_one_that_would_leave_an_operator_idle():
    plan = parallel_plan([(33, 0, 3), (20, 0, 2), (20, 0, 2)], [(10, 400)], [(0, 4)], late_cost=None)
    result = solve(changed(plan, "on_off"))
    assert result.status == "optimal"
    assert [(run.machine, run.quantity, run.load) for run in result.runs] == [
        (name, pytest.approx(200), 1) for name in ("M1", "M2")
    ]
    assert any("part load, the best schedule would cost 18.6" in finding.message for finding in result.findings)


def test_the_audit_refuses_a_part_load_where_machines_are_on_or_off():
    plan = parallel_plan([(10, 1, 2)], [(50, 100)], [(0, 1)])
    runs = solve(plan).runs
    assert audit(plan, Schedule(runs)).keeps_rules
    assert "has a load of 0.5. Use 1." in audit(changed(plan, "on_off"), Schedule(runs)).findings[0].message
    assert any("M0 can never run" in finding.message for finding in solve(changed(plan, "on_off")).findings)


@pytest.mark.parametrize("seed", range(120))
def test_on_or_off_is_proved_best_and_never_cheaper_than_part_load(seed):
    plan = random_plan(seed)
    result = solve(changed(plan, "on_off"))
    assert result.status == "optimal"
    assert all(run.load == 1 for run in result.runs)
    assert result.cost >= solve(plan).cost * (1 - 1e-6) - 1e-9


def test_a_choice_of_machines_that_is_not_proved_has_the_part_load_cost_as_its_bound(monkeypatch):
    monkeypatch.setattr(on_off, "_WORK_BUDGET", 0)
    plan = large_plan(1, 20, 6, 10)
    result = solve(changed(plan, "on_off"))
    assert result.status == "feasible"
    assert result.lower_bound == pytest.approx(solve(plan).cost)


@pytest.mark.parametrize("loads", ["any", "on_off"])
@pytest.mark.parametrize("seed", range(80))
def test_a_punctual_plan_is_the_limit_of_a_rising_late_cost(seed, loads):
    plan = changed(random_plan(seed), loads, late_cost=None)
    result, priced = solve(plan), changed(plan, loads, late_cost=1e4)
    dear = solve(replace(priced, settings=priced.settings.model_copy(update={"unmet_hours": 100.0})))
    assert result.status == ("infeasible" if result.account.late_orders else "optimal")
    assert not result.account.rank.violations
    assert backlog(result) <= backlog(dear) * (1 + 1e-9) + 1e-6
    assert result.cost == pytest.approx(dear.cost - dear.account.costs.late, rel=1e-2, abs=1e-2)


def test_an_order_that_cannot_be_on_time_is_made_flat_out_and_the_next_just_in_time():
    result = solve(parallel_plan([(10, 1, 1)], [(10, 150), (60, 100)], late_cost=None))
    assert [(run.start, run.end) for run in result.runs] == [pytest.approx((0, 15)), pytest.approx((50, 60))]
    assert "need 150 beyond the opening stock, and running flat out from the start makes 100" in str(result.findings)
