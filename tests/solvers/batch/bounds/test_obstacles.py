import pytest

from lotsched import Run, Schedule
from lotsched.plan import Place
from lotsched.schedule import account_for
from lotsched.solvers.batch.bounds import find_obstacles, likely_causes
from tests.solvers.batch.bounds.plans import batch_plan, pinned
from tests.support import case

LINE = [("Jam", "Line", {"setup_hours": 2}), ("Honey", "Line", {"setup_hours": 1})]
TWO_STAGES = [("Jar", "Line", {}), ("Paste", "Mixer", {})]


def uses(**cells):
    return [{"product": "Jar", "component": "Paste", "quantity": 1, **cells}]


def only_message(plan):
    (finding,) = find_obstacles(plan)
    assert finding.severity == "error"
    return finding.message


def test_an_overload_names_the_machine_the_hours_and_the_date():
    (finding,) = find_obstacles(batch_plan(LINE, [("Jam", 20, 15), ("Honey", 20, 6), ("Jam", 90, 5)]))
    assert "Line lacks at least 4 h by hour 20: making Jam (17 h) and Honey (7 h)" in finding.message
    assert (finding.place, finding.hour) == (Place("machines", 0, "name"), 20)


@pytest.mark.parametrize(
    "change",
    [
        {"downtime": [{"machine": "Line", "start": 0, "end": 1}]},
        {"settings": {"frozen_until": 1}},
        {"products": {"Jam": {"transport_hours": 1}, "Honey": {"transport_hours": 1}}},
    ],
)
def test_a_machine_that_is_exactly_full_fails_only_when_it_loses_an_hour(change):
    orders = [("Jam", 20, 11), ("Honey", 20, 6)]
    assert not find_obstacles(batch_plan(LINE, orders))
    assert "lacks at least 1 h" in only_message(batch_plan(LINE, orders, **change))


def test_a_pinned_run_takes_hours_but_its_output_counts():
    orders = [("Jam", 20, 18)]
    assert not find_obstacles(batch_plan(LINE, orders, schedule=pinned("Jam", "Line", 2, 12)))
    assert "lacks at least 10 h" in only_message(batch_plan(LINE, orders, schedule=pinned("Honey", "Line", 2, 12)))


def test_an_order_that_may_be_late_is_no_obstacle():
    assert not find_obstacles(batch_plan(LINE, [("Jam", 5, 500)], products={"Jam": {"late_cost": 1}}))


def test_machines_that_share_a_product_are_counted_together():
    routings = [("Jam", "East", {}), ("Jam", "West", {}), ("Honey", "West", {})]
    assert not find_obstacles(batch_plan(routings, [("Jam", 10, 15), ("Honey", 10, 5)]))
    message = only_message(batch_plan(routings, [("Jam", 10, 15), ("Honey", 10, 8)]))
    assert "East and West together lack at least 3 h by hour 10" in message


def test_a_component_that_cannot_keep_up_is_named_with_its_user():
    message = only_message(batch_plan(TWO_STAGES, [("Jar", 30, 20)], components=uses(quantity=2)))
    assert "Mixer lacks" in message
    assert "Paste" in message
    assert "needed for Jar" in message


def test_a_component_that_is_needed_at_once_is_named():
    plan = batch_plan(TWO_STAGES, [("Jar", 30, 20)], components=uses(lead_hours=40))
    assert "Paste, needed for Jar, is 20 short by hour 0" in only_message(plan)


def test_an_overloaded_stage_does_not_blame_its_components():
    assert "Line lacks at least 20 h" in only_message(batch_plan(TWO_STAGES, [("Jar", 30, 50)], components=uses()))


def test_a_minimum_lot_that_fits_between_no_downtime_is_named():
    stops = [{"machine": "Line", "start": hour, "end": hour + 1} for hour in range(10, 100, 10)]
    plan = batch_plan([("Jam", "Line", {"min_lot": 12})], [("Jam", 90, 5)], downtime=stops)
    assert "minimum lot of Jam takes 12 h" in only_message(plan)


@pytest.mark.parametrize("name", ["batch-table1", "batch-six-13", "plant-20", "plant-200"])
def test_reference_plans_have_no_obstacle(name):
    assert not find_obstacles(case(name))


def test_a_late_schedule_points_to_its_full_machine():
    runs = (Run("Line", "Jam", 0, 2, 17, 15), Run("Line", "Honey", 17, 18, 22, 4))
    (finding,) = likely_causes(batch_plan(LINE, [("Jam", 20, 15), ("Honey", 20, 4)]), Schedule(runs))
    assert "Line is the likely bottleneck for Honey: up to hour 20 it is 100 % full" in finding.message


def test_a_late_schedule_with_idle_machines_points_to_the_component():
    plan = batch_plan(TWO_STAGES, [("Jar", 30, 12)], components=uses(lead_hours=8))
    runs = (Run("Mixer", "Paste", 0, 0, 12, 12), Run("Line", "Jar", 20, 20, 32, 12))
    (finding,) = likely_causes(plan, Schedule(runs))
    assert "Jar may be waiting for Paste" in finding.message


def test_any_other_late_schedule_gets_the_tightest_machine_and_a_punctual_one_nothing():
    plan = batch_plan(LINE, [("Jam", 20, 5)])
    (finding,) = likely_causes(plan, Schedule((Run("Line", "Jam", 28, 30, 35, 5),)))
    assert "The tightest spot is Line up to hour 20" in finding.message
    assert not likely_causes(plan, Schedule((Run("Line", "Jam", 8, 10, 15, 5),)))


def test_an_order_past_the_horizon_is_no_obstacle():
    assert find_obstacles(batch_plan(LINE, [("Jam", 100, 500)]))
    assert not find_obstacles(batch_plan(LINE, [("Jam", 101, 500)]))


def test_a_chain_of_shared_machines_is_counted_as_a_whole():
    routings = [(f"P{p}", f"M{m}", {}) for p in range(4) for m in (p, p + 1)]
    assert not find_obstacles(batch_plan(routings, [(f"P{p}", 10, 12) for p in range(4)]))
    assert "together lack at least 2 h" in only_message(batch_plan(routings, [(f"P{p}", 10, 13) for p in range(4)]))


def test_the_checks_can_be_stopped_and_can_reuse_an_account():
    plan, late = batch_plan(LINE, [("Jam", 20, 25)]), Schedule((Run("Line", "Jam", 0, 2, 27, 25),))
    assert find_obstacles(plan)
    assert not find_obstacles(plan, should_stop=lambda: True)
    assert likely_causes(plan, late, account_for(plan, late)) == likely_causes(plan, late) != []
    assert not likely_causes(plan, late, should_stop=lambda: True)
