"""Wheels in which products may run several times."""

from collections import Counter
from itertools import pairwise
from random import Random
from threading import Event

import numpy as np
import pytest
from pytest import approx

from lotsched import PlanError, make_plan, solve
from lotsched.solvers.wheel.line import lines_of
from lotsched.solvers.wheel.runs.timing import Guess, Timing
from lotsched.solvers.wheel.turn import Wheel
from tests.solvers.wheel.plans import errors_of, lots_of, plain_products, plan_of
from tests.support import case, case_draft

BEST = {"cycle": "lowest_cost", "runs_per_cycle": "best", "sequence": "best"}
FAST = {"demand_rate": 30, "setup_hours": 0.5, "setup_cost": 20, "holding_cost": 0.05, "unit_value": 1}
SLOW = {"demand_rate": 2, "setup_hours": 0.5, "setup_cost": 200, "holding_cost": 0.05, "unit_value": 1}


def counts_of(result):
    return Counter(run.product for run in result.runs)


def test_bombergers_press_costs_under_31_9_a_day_against_a_bound_of_31_62():
    result = solve(case("best-bomberger-88"), max_moves=700)
    assert 8 * result.cost / result.cycle_hours < 31.9
    assert 8 * result.lower_bound / result.cycle_hours == approx(31.62, abs=0.005)
    assert 8 * result.details.once_cost_per_hour == approx(41.17, abs=0.005)
    assert result.details.saving == approx(0.227, abs=0.003)
    assert {p.name: p.runs_per_cycle for p in result.details.products} == counts_of(result)


def test_no_other_gaps_are_cheaper_than_those_timed():
    (line,) = lines_of(plan_of(plain_products(Random(3), 4, 0.7), **BEST))
    timing, random = Timing(line, np.array([0, 1, 2, 0, 3, 1, 0, 2]), lambda: False), np.random.default_rng(0)
    wheel = timing.exact(Guess(100, 10))
    for _ in range(5):
        wheel = timing.exact(Guess(wheel.cycle, wheel.cost_per_hour))
    for _ in range(300):
        gaps = np.maximum(wheel.gaps + random.normal(0, 0.3, 8), timing.least)
        assert Wheel(line, wheel.order, wheel.hours_by_gaps @ gaps, gaps).cost_per_hour > wheel.cost_per_hour - 1e-5
    quick = timing.quick(Guess(wheel.cycle, wheel.cost_per_hour), np.ones(8, dtype=bool))
    assert quick.cost_per_hour == approx(wheel.cost_per_hour)


@pytest.mark.parametrize("seed", range(5))
def test_dear_changes_of_family_raise_the_bound_but_never_over_the_cost(seed):
    random = Random(seed)
    products = plain_products(random, random.randint(2, 6), random.choice((0.1, 0.5, 0.9)))
    products = [product | {"family": "AB"[row % 2]} for row, product in enumerate(products)]

    def solved(between):
        steps = [(a, b, 1 if a == b else between) for a in "AB" for b in "AB"]
        changeovers = [{"from": a, "to": b, "hours": 0.1 * size, "cost": 10 * size} for a, b, size in steps]
        return solve(plan_of(products, changeovers=changeovers, **BEST), max_moves=120)

    cheap, dear = solved(1), solved(20)
    assert 1.3 * cheap.lower_bound / cheap.cycle_hours < dear.lower_bound / dear.cycle_hours
    assert dear.lower_bound <= dear.cost


def test_products_that_are_nearly_alike_keep_the_simple_wheel():
    result = solve(plan_of([FAST, FAST | {"setup_cost": 21}, FAST | {"setup_cost": 19}], **BEST))
    assert len(result.runs) == 3


def test_the_planner_can_fix_how_often_a_product_runs():
    result = solve(plan_of([FAST | {"runs_per_cycle": 2}, SLOW | {"runs_per_cycle": 3}, SLOW], **BEST), max_moves=200)
    assert result.keeps_rules
    assert (counts_of(result)["P0"], counts_of(result)["P1"]) == (2, 3)


def test_fixed_runs_are_kept_with_no_time_to_search():
    result = solve(plan_of([FAST | {"runs_per_cycle": 2}, SLOW], **BEST), time_limit=1e-6)
    assert counts_of(result)["P0"] == 2


def test_more_fixed_runs_than_can_be_timed_are_refused():
    with pytest.raises(PlanError, match="Lower the runs per cycle"):
        solve(plan_of([FAST | {"runs_per_cycle": 5000}, SLOW], **BEST))


def test_a_product_cannot_run_more_often_than_its_carrier():
    products = [FAST | {"runs_per_cycle": 3, "transport": "kit", "ships_with": "P1"}, SLOW | {"runs_per_cycle": 1}]
    result = solve(plan_of(products, **BEST), max_moves=50)
    assert not result.keeps_rules
    assert "P0" in errors_of(result)[0].message


@pytest.mark.parametrize("settings", [{"max_cycle_hours": 400}, {"cycle": 400}, {"max_stock_value": 56_000}])
def test_limits_on_the_cycle_and_the_stock_still_leave_a_saving(settings):
    result = solve(case("best-bomberger-88", **settings), max_moves=80)
    assert result.keeps_rules
    assert result.details.saving > 0.1


@pytest.mark.parametrize("fast", [{"max_lot": 300}, {"min_lot": 300, "max_lot": 300}])
def test_repeated_runs_reconcile_lot_limits_that_conflict(fast):
    products = [FAST | fast, SLOW | {"min_lot": 70}]
    assert solve(plan_of(products, cycle="lowest_cost")).status == "infeasible"
    result = solve(plan_of(products, **BEST), max_moves=200)
    assert result.keeps_rules
    assert len(lots_of(result, "P0")) >= 4


def test_largest_lots_that_leave_no_time_for_their_setups_are_proved_infeasible():
    result = solve(plan_of([FAST | {"max_lot": 20}, SLOW], **BEST))
    assert result.status == "infeasible"
    assert "setups take 75 % of the machine, and demand leaves 68 %" in errors_of(result)[0].message


def test_a_full_machine_can_repeat_runs():
    products = [{"demand_rate": d, "setup_cost": c, "holding_cost": 0.1} for d, c in ((50, 5), (45, 5), (5, 900))]
    result = solve(plan_of(products, **BEST), max_moves=60)
    assert result.keeps_rules
    assert result.details.saving > 0.1


def test_a_listed_order_is_kept_in_each_pass():
    result = solve(case("best-bomberger-88", sequence="listed"), max_moves=400)
    rows = [int(run.product.split()[1]) for run in result.runs]
    assert 1 + sum(after <= before for before, after in pairwise(rows)) <= max(counts_of(result).values())
    assert result.details.saving > 0.2


def test_a_seed_and_a_count_of_moves_give_the_same_wheel():
    first, again = (solve(case("best-grades-20"), seed=5, max_moves=30) for _ in range(2))
    assert first.runs == again.runs


def test_stop_keeps_the_last_schedule_that_was_shown():
    stop, shown = Event(), []

    def on_progress(progress):
        if progress.result:
            shown.append(progress.result)
            stop.set()

    result = solve(make_plan(case_draft("best-grades-20")), time_limit=600, stop=stop, on_progress=on_progress)
    assert len(shown) == 1
    assert result.keeps_rules and result.cost == approx(shown[0].cost)
