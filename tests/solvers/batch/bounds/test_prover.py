import math
import time
from dataclasses import replace
from itertools import count, islice

import numpy as np
import pytest

from lotsched import audit
from lotsched.plan import SavedSchedule
from lotsched.solvers.batch.bounds import Prover, find_obstacles
from lotsched.solvers.batch.bounds.lot_sizing.dual import LagrangianDual, Relaxed
from lotsched.solvers.batch.bounds.lot_sizing.model import LotModel
from lotsched.solvers.batch.bounds.lot_sizing.subgradient import lot_bounds
from lotsched.solvers.batch.bounds.methods import bounds_of, until_stalled
from lotsched.solvers.batch.bounds.parameters import DEFAULTS, BoundParams, NetworkParams
from lotsched.solvers.batch.bounds.periods import period_bounds
from lotsched.solvers.batch.bounds.plan_data import PlanData, StoppedError
from lotsched.solvers.batch.bounds.proof import Proof
from lotsched.solvers.job import Job
from tests.solvers.batch.bounds.plans import batch_plan, pinned
from tests.support import case

WHOLE = {"lot_multiple": 1, "setup_hours": 1, "setup_cost": 10}


def finished(plan, offered=math.inf, params=DEFAULTS):
    prover = Prover(plan, Job(plan, time_limit=600), params)
    prover.offer(offered)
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


def test_surplus_that_saves_holding_lowers_the_bound_but_is_not_proposed():
    # Turning dear paste into cheap jars pays, though nobody ordered them.
    products = {"Paste": {"holding_cost": 5, "opening_stock": 3}}
    components = [{"product": "Jar", "component": "Paste", "quantity": 1}]
    routings = [("Jar", "Line", {"lot_multiple": 1}), ("Paste", "Mixer", WHOLE)]
    plan = batch_plan(routings, [], products=products, components=components, horizon=10)
    prover = finished(plan)
    assert prover.lower_bound == pytest.approx(25.5)
    assert prover.schedule is None
    assert max(islice(lot_bounds(PlanData(plan)), 5)) <= 25.5


def test_the_period_bound_prices_lateness_and_the_choice_of_machine():
    routings = [("Jam", "Slow", {"running_cost": 1}), ("Jam", "Dear", {"running_cost": 3})]
    products = {"Jam": {"late_cost": 1}}
    plan = batch_plan(routings, [("Jam", 10, 25)], products=products, horizon=20, settings={"stock_count_hours": 10})
    # 10 and 10 on time; the last 5 are late at one count, and made on the cheap machine.
    assert max(period_bounds(PlanData(plan))) == pytest.approx(10 + 30 + 5 * 10 + 5)


def test_a_pinned_run_raises_the_bound():
    routings = [("Jam", "Line", {"running_cost": 2, "setup_cost": 7})]
    plan = batch_plan(routings, [], products={"Jam": {"holding_cost": 0}}, schedule=pinned("Jam", "Line", 5, 15))
    assert finished(plan).lower_bound == pytest.approx(27)
    assert finished(replace(plan, schedule=SavedSchedule(()))).lower_bound == 0


@pytest.mark.parametrize(("name", "best", "share"), [("batch-six-01", 4064, 0.97), ("plant-20", 35964.35, 0.8)])
def test_reference_plans_soon_get_a_near_bound(name, best, share):
    bounds = islice(bounds_of(PlanData(case(name)), Proof(), lambda: 600), 250)
    assert share * best < next(bound for bound in bounds if bound > share * best) <= best


def test_a_stopped_prover_leaves_no_thread_behind():
    plan = case("plant-200")
    prover = Prover(plan, Job(plan, time_limit=600))
    prover.start()
    while not prover.lower_bound:
        assert prover.busy
        time.sleep(0.01)
    prover.stop()
    for _ in range(2000):
        time.sleep(0.01 * prover.busy)
    assert not prover.busy
    assert prover.lower_bound < 618_782


def test_inventory_multipliers_are_raised_to_the_floor_that_the_extra_holding_rate_needs():
    dual = LagrangianDual(model := LotModel(PlanData(case("plant-20")), 240))
    multipliers = {(Relaxed.INVENTORY, name): np.zeros(240) for name in model.stock_with_no_runs}
    for name, machine in dual.machines.items():
        multipliers[Relaxed.CAPACITY, name] = np.zeros(240)
        multipliers[Relaxed.CHANGEOVER, name] = np.zeros((len(machine.caps), 241))
    dual.set_multipliers(multipliers)
    assert any(floor.any() for floor in model.unit_charge_floors.values())
    for name, floor in model.unit_charge_floors.items():
        assert dual.unit_charge[name] == pytest.approx(floor)


@pytest.mark.parametrize(("cells", "least"), [({}, 50), ({"lot_multiple": 10}, 55)])
def test_an_order_at_the_horizon_is_not_dropped_for_free(cells, least):
    # One run ends at the horizon: setup 50, holding 5.
    routings = [("Jam", "Line", {"rate": 10, "setup_hours": 1, "setup_cost": 50} | cells)]
    plan = batch_plan(routings, [("Jam", 100, 100)], products={"Jam": {"holding_cost": 0.01, "late_cost": 1}})
    assert least - 1e-6 <= finished(plan).lower_bound <= 55 + 1e-6


@pytest.mark.parametrize("cells", [{}, {"lot_multiple": 1}])
def test_what_cannot_be_made_is_charged_for_the_unmet_hours_and_a_later_order_not_at_all(cells):
    products = {"Jam": {"holding_cost": 0, "late_cost": 2}}
    plan = batch_plan([("Jam", "Line", cells)], [("Jam", 10, 13), ("Jam", 11, 50)], products=products, horizon=10)
    assert finished(plan).lower_bound == pytest.approx(3 * 2 * 10)


@pytest.mark.parametrize("offered", [22, 22.5, 23, 40])
def test_an_offered_cost_is_proved_only_if_nothing_is_cheaper(offered):
    plan = batch_plan([("Jam", "Line", WHOLE)], [("Jam", 10, 2), ("Jam", 12, 2)], horizon=12)
    prover = finished(plan, offered)
    assert prover.lower_bound == pytest.approx(22)
    assert (prover.schedule is None) == (offered == 22)


def test_a_network_that_is_too_large_gives_way_to_the_relaxations():
    plan = batch_plan([("Jam", "Line", WHOLE)], [("Jam", 10, 2), ("Jam", 12, 2)], horizon=12)
    prover = finished(plan, params=BoundParams(network=NetworkParams(max_entries=10)))
    assert prover.schedule is None
    assert 10 < prover.lower_bound <= 22 + 1e-6


def test_a_plan_with_no_costs_gets_no_work():
    plan = batch_plan([("Jam", "Line", {})], [("Jam", 50, 5)], products={"Jam": {"holding_cost": 0}})
    assert list(bounds_of(PlanData(plan), Proof(), lambda: 600)) == [0]


@pytest.mark.parametrize(
    ("bounds", "best", "taken"),
    [([10] * 20, 100, 5), ([60] * 20, 100, 13), (range(20), 100, 20), ([10] * 20, math.inf, 20)],
)
def test_a_method_is_dropped_when_it_stalls_under_a_known_cost_and_sooner_if_far_under(bounds, best, taken):
    assert len(list(until_stalled(iter(bounds), Proof(offered_cost=best), DEFAULTS.prover))) == taken


@pytest.mark.parametrize("method", [lot_bounds, period_bounds])
def test_a_model_can_be_stopped_while_it_is_built(method):
    looks = count()
    with pytest.raises(StoppedError):
        next(method(PlanData(case("plant-20"), lambda: next(looks) > 10)))
