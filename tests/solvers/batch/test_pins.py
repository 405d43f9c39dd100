from random import Random

import pytest

from lotsched import Run, Schedule
from tests.solvers.batch.plans import line_draft, lots, solved, unworkable
from tests.solvers.batch.random_plans import mixed_draft
from tests.support import case_draft


def saved(draft, runs, **settings):
    return draft | {"schedule": {"runs": [run.to_dict() for run in runs]}, "settings": draft["settings"] | settings}


@pytest.mark.parametrize("seed", range(8))
def test_pinned_runs_come_back_unchanged_and_the_plan_is_no_worse(seed):
    draft, dice = mixed_draft(seed), Random(seed)
    first = solved(draft, 5_000)
    runs = [run._replace(pinned=dice.random() < 0.3) for run in first.runs]
    again = solved(saved(draft, runs), 15_000, start=Schedule(tuple(runs)))
    assert [run for run in again.runs if run.pinned] == [run for run in runs if run.pinned]
    assert again.keeps_rules
    assert again.cost <= first.cost * 1.001 or any("safety_stock" in row for row in draft["products"])


def test_the_search_works_around_a_pin_without_a_schedule_to_start_from():
    pin = Run("Line", "A", 45, 46, 49, 30, pinned=True)
    result = solved(saved(line_draft([("A", 80, 30), ("B", 50, 20)]), [pin]))
    assert result.keeps_rules and lots(result) == [("B", 43, 20), ("A", 46, 30)] and pin in result.runs


def test_runs_before_the_frozen_hour_stay_and_no_other_begins_before_it():
    draft = case_draft("batch-table1")
    first = solved(draft)
    frozen = [run for run in first.runs if run.setup_start < 20]
    again = solved(saved(draft, first.runs, frozen_until=20), 100_000, seed=2)
    assert [run for run in again.runs if run.setup_start < 20] == frozen
    assert again.keeps_rules and again.cost <= first.cost


def test_nothing_begins_before_the_frozen_hour_even_if_that_makes_an_order_late():
    result = solved(line_draft([("A", 10, 10)], settings={"frozen_until": 30}))
    assert lots(result) == [("A", 31, 10)] and not unworkable(result)


@pytest.mark.parametrize("pin", [Run("Gone", "A", 0, 1, 2, 10, 1, True), Run("Line", "Gone", 0, 1, 2, 10, 1, True)])
def test_a_pin_that_the_plan_no_longer_allows_is_kept_and_reported(pin):
    result = solved(saved(line_draft([("A", 50, 20)]), [pin]))
    assert pin in result.runs and ("A", 48, 20) in lots(result)
    assert any("cannot be made there" in finding.message for finding in result.findings)


def test_a_search_of_one_move_keeps_the_schedule_that_it_starts_from():
    draft = case_draft("batch-table1")
    first = solved(draft, 100_000)
    assert solved(draft, 1, start=first.schedule).cost == first.cost


def test_a_start_that_is_out_of_date_is_mended():
    old = solved(line_draft([("A", 50, 20), ("B", 60, 20)]))
    draft = line_draft([("A", 30, 40), ("C", 60, 20)])
    assert lots(solved(draft, start=old.schedule)) == [("A", 26, 40), ("C", 58, 20)]


@pytest.mark.parametrize("seed", range(6))
def test_pins_that_overlap_or_lie_outside_the_plan_come_back_unchanged(seed):
    draft, dice, pins = mixed_draft(seed), Random(seed), []
    for routing in dice.choices(draft["routings"], k=12):
        start, hours = dice.uniform(-10, 130), dice.uniform(0.1, 30)
        place = (routing["machine"], routing["product"], start - 1, start, start + hours)
        pins.append(Run(*place, hours * routing["rate"], pinned=True))
    assert {run for run in solved(saved(draft, pins), 8_000).runs if run.pinned} == set(pins)
