"""What holds for any mix of features."""

import re

import pytest
from pytest import approx

from lotsched import PlanError, make_plan, solve
from tests.solvers.wheel.plans import errors_of, random_draft


def solved(seed, moves=40, **settings):
    return solve(make_plan(random_draft(seed, **settings)), max_moves=moves)


@pytest.mark.parametrize("seed", range(50))
def test_a_repeating_wheel_passes_the_audit_or_names_the_limits_in_its_way(seed):
    result = solved(seed)
    assert result.keeps_rules == bool(result.runs) != bool(errors_of(result))
    if result.keeps_rules:
        assert result.details.cost_per_hour * result.cycle_hours == approx(result.cost)
    else:
        assert solved(seed, limits=False).keeps_rules


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("rollout", ["balanced", "backward"])
def test_a_horizon_passes_the_audit_or_says_what_does_not_fit(rollout, seed):
    try:
        result = solved(seed, rollout=rollout, limits=rollout == "balanced")
    except PlanError as error:
        assert rollout == "backward" and "Enter the cycles per period" in str(error)
    else:
        assert result.keeps_rules == bool(result.runs) != bool(errors_of(result))


@pytest.mark.parametrize("seed", range(30))
def test_the_best_runs_pass_the_audit_and_cost_between_the_bound_and_once_a_cycle(seed):
    draft = random_draft(seed, runs_per_cycle="best")
    result = solve(make_plan(draft), max_moves=60)
    once = solve(make_plan({**draft, "settings": {**draft["settings"], "runs_per_cycle": "once"}}), max_moves=15)
    assert result.keeps_rules == bool(result.runs)
    if result.keeps_rules:
        assert result.lower_bound <= result.cost
    if once.keeps_rules and not any(product.get("runs_per_cycle") for product in draft["products"]):
        assert result.cost / result.cycle_hours <= once.cost / once.cycle_hours * (1 + 1e-9)


@pytest.mark.parametrize("seed", range(30))
def test_a_rollout_from_stock_passes_the_audit_or_names_the_shortage(seed):
    result = solved(seed, rollout="from_stock", runs_per_cycle="best" if seed % 5 == 0 else "once")
    told = " ".join(error.message for error in errors_of(result))
    assert result.keeps_rules == (not told)
    assert not told or re.search(r"runs out at .* short by|under its closing stock|over the cap", told)
    assert all(error.place.table != "runs" for error in errors_of(result))


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize(
    "settings", [{"runs_per_cycle": "best"}, {"rollout": "from_stock"}], ids=["repeating", "stock"]
)
def test_the_plans_rates_give_the_wheel_that_their_costs_written_out_give(seed, settings):
    """The rates are chosen so that both sums are exact."""
    by_rates, written = (random_draft(seed, limits=False, **settings) | {"format": 2} for _ in range(2))
    by_rates["settings"] |= {"setup_cost_per_hour": 64, "yearly_holding_percent": 100 * 52 * 168 / 4096}
    for stated, product in zip(by_rates["products"], written["products"], strict=True):
        del stated["holding_cost"]
        product["holding_cost"] = product["unit_value"] / 4096
        product["setup_cost"] += 64 * product["setup_hours"]
    for row in written["changeovers"]:
        row["cost"] += 64 * row["hours"]
    first, second = (solve(make_plan(draft), max_moves=40) for draft in (by_rates, written))
    assert first.runs
    assert (first.runs, first.cost, first.lower_bound) == (second.runs, second.cost, second.lower_bound)
