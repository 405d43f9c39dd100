"""Steps, fixed batches, pauses and the cost of setup hours."""

import pytest

from lotsched.plan import Run
from tests.plans import WEEKDAYS
from tests.schedule.plant import FILL, MIX, audited, errors, rule


def test_work_in_progress_is_held_between_steps():
    result = audited(rule("steps"), MIX, FILL)
    assert result.keeps_rules
    assert {name: stock.holding_cost for name, stock in result.account.stocks.items()} == pytest.approx(
        {"A (step 10)": 0.01 * 500 * 5 / 2, "A": 0.01 * 500 * 10 / 2}
    )
    assert result.cost == pytest.approx(137.5)


def test_a_step_cannot_start_before_the_lot_of_the_step_before_is_done():
    result = audited(rule("steps"), MIX._replace(setup_start=25, start=26, end=31), FILL)
    assert errors(result)[0].startswith("A (step 10) runs out at hour 30, and is 500 short")
    assert result.account.rank.violations == 1


def test_a_step_runs_only_on_its_own_machines():
    result = audited(rule("steps"), MIX._replace(machine="Filler"), FILL)
    assert errors(result)[0].startswith("A (step 10) on Filler cannot be made there")


def test_a_receipt_with_a_step_is_work_that_has_passed_it():
    result = audited(rule("work-in-progress"), Run("Mixer", "A", 28, 29, 30, 100, step=10), FILL)
    assert (result.keeps_rules, result.cost) == (True, pytest.approx(100 + 120 + 0.5 + 25))
    assert audited(rule("work-in-progress"), MIX, FILL).account.surplus == {"A (step 10)": 400}


def test_a_part_of_a_batch_takes_as_long_as_a_full_one():
    result = audited(rule("batches"), Run("Oven", "A", 10, 11, 20, 900))
    assert (result.keeps_rules, result.cost) == (True, pytest.approx(50 + 90 + 40.5))
    short = audited(rule("batches"), Run("Oven", "A", 10, 11, 17.75, 900))
    assert "takes 9 h in batches, but works for 6.75 h" in errors(short)[0]


def test_a_rate_adds_to_the_hours_of_the_batches():
    draft = rule("batches")
    draft["routings"][0]["rate"] = 300
    assert audited(draft, Run("Oven", "A", 7, 8, 20, 900)).keeps_rules


def test_a_batch_that_flows_out_too_slowly_when_cut_is_no_surplus():
    # Half of the batch is out at hour 1.5 after its start, so all 400 are needed to have 200 by then.
    draft = rule("batches", orders=[{"product": "A", "due": 12.5, "quantity": 200}])
    draft["products"][0]["transport"] = "continuous"
    run = Run("Oven", "A", 10, 11, 14, 400)
    assert audited(draft, run).account.surplus == {}
    draft["orders"][0]["quantity"] = 150
    assert audited(draft, run).account.surplus == {"A": pytest.approx(100)}


def test_a_run_carries_on_after_a_pause():
    result = audited(rule("pause"), Run("Line", "A", 1, 2, 28, 100))
    assert (result.keeps_rules, result.cost) == (True, pytest.approx(50 + 0.01 * (180 + 60 * 16 + 320)))
    assert result.account.times.work_of(0) == [(2, 8), (24, 28)]
    use = result.account.machines["Line"]
    assert (use.run_hours, use.down_hours, use.load) == (10, 16, pytest.approx(11 / 12))


def test_a_setup_carries_on_after_a_pause_and_gains_no_time_in_it():
    draft = rule("pause", orders=[{"product": "A", "due": 28, "quantity": 30}])
    result = audited(draft, Run("Line", "A", 7.5, 25, 28, 30))
    assert result.keeps_rules
    assert result.account.times.setup_of(0) == [(7.5, 8), (24, 24.5)]
    assert "has 0.5 h for a setup of 1 h" in errors(audited(draft, Run("Line", "A", 9, 24.5, 27.5, 30)))[0]


def test_a_run_that_may_not_pause_works_in_one_stretch():
    result = audited(rule("no-pause"), Run("Line", "A", 1, 2, 8, 100))
    assert (result.keeps_rules, result.cost) == (True, pytest.approx(73))
    parted = audited(rule("no-pause"), Run("Line", "A", 5, 6, 28, 100))
    assert "may not pause, but work stops at hour 8" in errors(parted)[0]
    assert parted.account.rank.violations == 1


@pytest.mark.parametrize(("start", "fits"), [(2, True), (3, False), (7.5, False), (8, True)])
def test_a_run_that_may_not_pause_does_not_span_the_night(start, fits):
    draft = rule("no-pause", downtime=[], calendar=WEEKDAYS)
    assert audited(draft, Run("Line", "A", start - 1, start, start + 6, 100)).keeps_rules == fits


def test_setup_hours_are_charged_as_needed_and_not_as_allowed():
    result = audited(rule("setup-cost-per-hour"), Run("Line", "A", 10, 20, 40, 200))
    assert (result.account.costs.setup, result.cost) == (120, pytest.approx(180))
