from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lotsched import PlanError, Run, Schedule, audit, load, make_plan, roll, solve
from lotsched.examples import example_paths
from lotsched.plan import Shop
from lotsched.studies.roll_forward import roll_forward
from tests.plans import BAKERY_RUNS, WEEKDAYS, WORKSHOP_RUNS, bakery, bakery_schedule, workshop, workshop_in_shifts
from tests.solvers.batch.random_plans import plant_draft
from tests.support import case


def rolled(hour, draft=None, schedule=None):
    return make_plan(roll_forward(audit(make_plan(draft or bakery()), schedule or bakery_schedule()), hour).draft)


def opening(plan):
    return {product.name: product.opening_stock for product in plan.products}


def test_what_was_made_and_delivered_becomes_opening_stock():
    plan = rolled(12)
    assert opening(plan) == {"Dough": 0, "Bread": 0, "Rolls": 0}
    assert [(order.reference, order.due) for order in plan.orders] == [("B", 18)]
    assert [machine.set_up_for for machine in plan.machines] == ["Dough", "Bread"]
    assert [(run.product, run.start) for run in plan.schedule.runs] == [("Dough", 12), ("Rolls", 14)]


def test_an_order_due_at_that_very_hour_is_delivered():
    assert [order.reference for order in rolled(10).orders] == ["B"]
    assert opening(rolled(10))["Bread"] == 0


def test_a_run_under_way_carries_on_with_what_is_left_and_its_components():
    plan = rolled(9)
    assert opening(plan) == {"Dough": 0, "Bread": 5, "Rolls": 0}
    assert plan.schedule.runs[0] == Run("Oven", "Bread", 0, 0, 1, 10, made_before=10)
    assert [(row.product, row.due, row.quantity, row.run) for row in plan.receipts] == [
        ("Dough", 0, 20, 2), ("Bread", 1, 10, 2)
    ]  # fmt: skip
    assert audit(plan).keeps_rules


def test_a_run_under_way_needs_no_new_setup_even_where_setups_are_not_kept():
    result = audit(rolled(6))
    assert result.keeps_rules and opening(result.plan)["Dough"] == 0
    assert (result.account.machines["Mixer"].setups, result.account.machines["Mixer"].setup_cost) == (1, 10)


def test_a_setup_under_way_takes_only_the_time_that_is_left_and_is_not_paid_again():
    result = audit(rolled(25.5))
    assert result.runs == (Run("Oven", "Rolls", 0, 0.5, 4.5, 20),)
    assert result.keeps_rules and (result.account.costs.setup, result.account.rank.setup_hours) == (0, 0.5)
    assert not audit(result.plan, Schedule((Run("Oven", "Rolls", 0, 0.25, 4.25, 20),))).keeps_rules
    assert Shop(result.plan).setup_after("Oven", None, "Bread") == (1.5, 20)


@given(st.lists(st.integers(1, 60), min_size=1, max_size=4), st.booleans())
def test_rolling_in_steps_ends_where_one_roll_does_and_the_schedule_stays_valid(quarters, dated):
    quarters = [min(quarter, 160 // len(quarters)) for quarter in quarters]
    draft = bakery(calendar=WEEKDAYS if dated else None)
    plan, schedule = make_plan(draft), bakery_schedule()
    for quarter in quarters:
        plan = make_plan(roll_forward(audit(plan, schedule), quarter / 4).draft)
        schedule = plan.schedule
        assert audit(plan).keeps_rules
    at_once = rolled(sum(quarters) / 4, draft)
    assert opening(plan) == opening(at_once)
    assert (plan.orders, plan.machines, plan.calendar) == (at_once.orders, at_once.machines, at_once.calendar)
    assert plan.schedule.runs == at_once.schedule.runs


def test_dates_stay_and_the_calendar_starts_later():
    draft = bakery(calendar=WEEKDAYS, downtime=[{"machine": "Oven", "start": "2027-03-05", "end": "2027-03-05"}])
    draft["orders"][1]["due"] = "2027-03-04"
    plan = rolled(16, draft)
    assert plan.to_dict()["calendar"]["start"] == "2027-03-03T06:00"
    assert plan.name == "Bakery (from 2027-03-03)"
    assert plan.to_dict()["orders"][0]["due"] == "2027-03-04"
    assert (plan.orders[0].due, plan.downtime[0].start, plan.downtime[0].end) == (16, 16, 24)


def test_a_late_order_keeps_what_is_still_owed():
    draft = bakery()
    draft["products"][1]["late_cost"] = 1
    plan = rolled(12, draft, bakery_schedule(1, setup_start=13, start=14, end=16))
    assert [(order.reference, order.due, order.quantity) for order in plan.orders] == [("A", -2, 20), ("B", 18, 20)]
    assert opening(plan) == {"Dough": 40, "Bread": 0, "Rolls": 0}


def test_pins_come_along():
    assert [run.pinned for run in rolled(12, schedule=bakery_schedule(3, pinned=True)).schedule.runs] == [False, True]


@pytest.mark.parametrize("hour", [0, -1, 41])
def test_a_time_outside_the_plan_is_refused(hour):
    with pytest.raises(PlanError, match="outside the plan"):
        rolled(hour)


def test_a_run_that_had_no_components_has_not_begun():
    new = roll_forward(audit(make_plan(bakery()), Schedule(BAKERY_RUNS[1:])), 12)
    assert "Not begun, for want of Dough: run 1 (Bread)." in new.notes
    assert make_plan(new.draft).schedule.runs[0] == Run("Oven", "Bread", 0, 1, 3, 20)


@pytest.mark.parametrize("share", [0.2, 0.55, 0.9])
def test_parallel_machines_carry_on_where_they_were(share):
    result = solve(case("parallel-juice-four-orders"))
    hour = share * result.account.span
    plan = make_plan(roll_forward(result, hour).draft)
    carried = audit(plan)
    assert carried.keeps_rules
    [before], [after] = result.account.stocks.values(), carried.account.stocks.values()
    assert after.on_hand.at([0.5, 1.0]) == pytest.approx(before.on_hand.at([hour + 0.5, hour + 1.0]), abs=1e-3)


def test_a_report_in_the_file_of_a_parallel_plan_counts():
    draft = solve(case("parallel-juice-four-orders")).to_plan().to_dict()
    first = draft["schedule"]["runs"][0]
    planned = roll_forward(audit(make_plan(draft)), first["end"]).made
    first |= {"made": first["quantity"] - 100, "finished": True}
    short = roll_forward(audit(make_plan(draft)), first["end"]).made
    assert sum(planned.values()) - sum(short.values()) == pytest.approx(100)


@pytest.mark.parametrize("example", ["sauce-plant", "moulding-shop"])
def test_a_solved_plant_rolls_forward_and_is_planned_again(example):
    result = solve(load(example_paths()[example]), max_moves=100_000, threads=1)
    assert result.keeps_rules
    plan = make_plan(roll_forward(result, 0.4 * result.account.span).draft)
    assert 0 < len(plan.orders) < len(result.plan.orders)
    assert solve(plan, max_moves=100_000, threads=1, start=plan.schedule).keeps_rules


def rolled_workshop(hour):
    return roll_forward(audit(make_plan(workshop()), Schedule(WORKSHOP_RUNS)), hour)


def receipts(plan):
    return [(row.product, row.step, row.due, row.quantity) for row in plan.receipts]


def test_receipts_move_and_a_purchase_that_was_due_to_be_ordered_joins_them():
    assert receipts(make_plan(rolled_workshop(6).draft)) == [("Shaft", 10, 0, 5), ("Bar", None, 3, 3)]
    plan = make_plan(rolled_workshop(8).draft)
    assert receipts(plan) == [("Shaft", 10, 0, 5), ("Bar", None, 1, 3), ("Bar", None, 3, 12)]
    assert [(step.start, step.capacity) for step in plan.resource_steps] == [(12, 1)]
    assert not audit(plan).purchases


def test_work_between_steps_becomes_a_receipt():
    plan = make_plan(rolled_workshop(22).draft)
    assert (receipts(plan), opening(plan)) == ([("Shaft", 20, 0, 25)], {"Shaft": 0, "Bar": 0})
    assert [machine.set_up_for_step for machine in plan.machines] == [10, 20]
    assert [(step.start, step.capacity) for step in plan.resource_steps] == [(0, 1)]
    assert [run.step for run in plan.schedule.runs] == [30]


@pytest.mark.parametrize("draft", [workshop(), workshop_in_shifts()], ids=["hours", "shifts"])
def test_a_plan_with_every_rule_stays_valid_and_needs_no_more_material(draft):
    result = audit(make_plan(draft), Schedule(WORKSHOP_RUNS))
    assert result.keeps_rules
    for half_hours in range(1, 80):
        new = roll_forward(result, half_hours / 2)
        carried = audit(make_plan(new.draft))
        assert carried.keeps_rules, half_hours
        to_come = [row for row in (*carried.plan.receipts, *carried.purchases) if row.product == "Bar"]
        bought = sum(row.quantity for row in to_come if getattr(row, "run", None) is None)
        assert new.made["Bar"] + bought == 3 + 12, half_hours


def near(value):
    """For comparing drafts, whose numbers may differ by rounding."""
    if isinstance(value, dict):
        return {key: near(item) for key, item in value.items()}
    if isinstance(value, list):
        return [near(item) for item in value]
    return pytest.approx(value, abs=1e-5) if type(value) in (int, float) else value


def check_rolls(plan, dice, pairs):
    """At the edges and in the middle of setups and runs, to the second."""
    runs, horizon = plan.schedule.runs, plan.settings.horizon_hours
    hours = [hour for run in runs for hour in (run.setup_start, run.start, run.end)]
    hours += [(run.start + edge) / 2 for run in runs for edge in (run.setup_start, run.end)]
    hours = sorted({round(3600 * hour) / 3600 for hour in (*hours, horizon / 3, horizon / 2) if 0.1 < hour < horizon})
    # Output that flows and travels is carried as single receipts, so it is exact again only once they have arrived.
    gap = max([0.0, *(row.transport_hours for row in plan.products if row.transport == "continuous")])
    for first, second in (sorted(dice.sample(hours, 2)) for _ in range(pairs)):
        halfway = roll(plan, first)
        errors = [finding for finding in audit(halfway).findings if finding.severity == "error"]
        # Past the old horizon lie hours that the schedule was not made for.
        broken = [f for f in errors if (f.hour or 0) < horizon - first - 0.1 and f.place.table != "orders"]
        assert not broken, first
        if second - first > gap:
            assert roll(halfway, second - first).to_dict() == near(roll(plan, second).to_dict()), (first, second)


@pytest.mark.parametrize("dated", [False, True], ids=["hours", "calendar"])
def test_rolling_twice_equals_rolling_once_under_any_mix_of_rules(dated):
    checked = 0
    for seed in range(24 * dated, 24 * dated + 24):
        draft = plant_draft(seed) | {"calendar": workshop_in_shifts()["calendar"] if dated else None}
        if dated:
            draft["calendar"] |= {"extra_shifts": [], "resource_shifts": [], "start": "2027-03-24T06:00"}
            draft["machines"][0]["shift_pattern"] = "Days"
        result = solve(make_plan(draft), max_moves=2_000, threads=1)
        if not result.account.rank.violations:
            check_rolls(result.to_plan(), Random(seed), 4)
            checked += 1
    assert checked >= 18


@pytest.mark.parametrize("example", ["yoghurt-dairy", "moulding-shop", "machine-shop"])
def test_rolling_a_whole_plant_twice_equals_rolling_it_once(example):
    result = solve(load(example_paths()[example]), max_moves=30_000, threads=1)
    assert result.keeps_rules
    check_rolls(result.to_plan(), Random(0), 8)
