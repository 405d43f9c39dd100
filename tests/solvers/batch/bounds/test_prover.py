import threading
import time
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from lotsched import audit
from lotsched.plan import SavedSchedule
from lotsched.solvers.batch.bounds import Prover, find_obstacles
from lotsched.solvers.batch.bounds.facts import Facts
from lotsched.solvers.batch.bounds.lot_ascent import lot_bounds
from lotsched.solvers.batch.bounds.lot_model import LotModel
from lotsched.solvers.batch.bounds.lot_prices import Market
from lotsched.solvers.batch.bounds.methods import bounds_of, period_bounds
from lotsched.solvers.job import Job
from tests.solvers.batch.bounds.plans import batch_plan, pinned
from tests.support import case

WHOLE = {"lot_multiple": 1, "setup_hours": 1, "setup_cost": 10}


def finished(plan):
    prover = Prover(plan, Job(plan, time_limit=600))
    prover.start()
    while prover.busy:
        time.sleep(0.01)
    prover.stop()
    return prover


def test_a_small_plan_gets_its_best_schedule_and_the_proof():
    # One run of 4 up to hour 10 holds 8 while it runs and 2 for 2 h. That beats a second setup.
    plan = batch_plan([("Jam", "Line", WHOLE)], [("Jam", 10, 2), ("Jam", 12, 2)], horizon=12)
    prover = finished(plan)
    assert prover.lower_bound == pytest.approx(22)
    assert audit(plan, prover.schedule).cost == pytest.approx(22)


def test_setups_that_cannot_all_fit_are_proved_impossible():
    routings = [("Jam", "Line", WHOLE), ("Honey", "Line", WHOLE)]
    plan = batch_plan(routings, [("Jam", 2, 1), ("Honey", 4, 1), ("Jam", 5, 1)], horizon=8)
    assert not find_obstacles(plan)
    assert finished(plan).proved_infeasible


def test_surplus_that_saves_holding_is_allowed_for():
    # Turning dear paste into cheap jars pays, though nobody ordered them.
    products = {"Paste": {"holding_cost": 5, "opening_stock": 3}}
    components = [{"product": "Jar", "component": "Paste", "quantity": 1}]
    routings = [("Jar", "Line", {"lot_multiple": 1}), ("Paste", "Mixer", WHOLE)]
    plan = batch_plan(routings, [], products=products, components=components, horizon=10)
    prover = finished(plan)
    assert prover.lower_bound == pytest.approx(25.5)
    assert max(islice(lot_bounds(Facts(plan)), 5)) <= 25.5


def test_the_period_bound_prices_lateness_and_the_choice_of_machine():
    routings = [("Jam", "Slow", {"running_cost": 1}), ("Jam", "Dear", {"running_cost": 3})]
    products = {"Jam": {"late_cost": 1}}
    plan = batch_plan(routings, [("Jam", 10, 25)], products=products, horizon=20, settings={"stock_count_hours": 10})
    # 10 and 10 on time; the last 5 are late at one count, and made on the cheap machine.
    assert max(period_bounds(Facts(plan))) == pytest.approx(10 + 30 + 5 * 10 + 5)


def test_a_pinned_run_raises_the_bound():
    routings = [("Jam", "Line", {"running_cost": 2, "setup_cost": 7})]
    plan = batch_plan(routings, [], products={"Jam": {"holding_cost": 0}}, schedule=pinned("Jam", "Line", 5, 15))
    assert finished(plan).lower_bound == pytest.approx(27)
    assert finished(replace(plan, schedule=SavedSchedule(()))).lower_bound == 0


@pytest.mark.parametrize(("name", "best", "share"), [("batch-six-01", 4064, 0.97), ("plant-20", 35964.35, 0.8)])
def test_reference_plans_soon_get_a_near_bound(name, best, share):
    plan = case(name)
    bounds = islice(bounds_of(Prover(plan, Job(plan))), 5000)
    assert share * best < next(bound for bound in bounds if bound > share * best) <= best


def test_a_stopped_prover_leaves_no_thread_behind():
    plan = case("plant-200")
    prover = Prover(plan, Job(plan, time_limit=600))
    prover.start()
    while not prover.lower_bound:
        assert prover.busy
        time.sleep(0.01)
    prover.stop()
    for thread in threading.enumerate():
        if thread.name == "lotsched-prover":
            thread.join(20)
    assert not prover.busy
    assert prover.lower_bound < 618_782


def test_rents_under_the_least_that_a_full_charge_needs_are_raised():
    market = Market(LotModel(Facts(case("plant-20")), 2.0))
    model, prices = market.model, {("rent", name): np.zeros(240) for name in market.model.on_hand}
    for machine, line in market.lines.items():
        prices |= {("hour", machine): np.zeros(240), ("setup", machine): np.zeros((len(line.caps), 241))}
    market.open_up(prices)
    assert any(least.any() for least in model.least_rents.values())
    for name, least in model.least_rents.items():
        assert market.unit_worth[name] == pytest.approx(least)
