import pytest

from lotsched import PlanError, Run, make_plan, solve
from lotsched.studies.disruptions import machine_down, rush_order
from tests.plans import BAKERY_RUNS, WEEKDAYS, bakery
from tests.schedule.one_line import line, lot


def scheduled(draft, *runs):
    numbered = [run._replace(number=number).to_dict() for number, run in enumerate(runs, 1)]
    return make_plan(draft | {"format": 2, "schedule": {"runs": numbered}})


def repaired(plan, edit):
    result = solve(edit.applied_to(plan), repair=True, max_moves=20_000, threads=1)
    assert result.account.rank.violations == 0
    return result


@pytest.mark.parametrize("state", [{"pinned": True}, {"made": 30.0}])
def test_a_run_that_is_under_way_pauses_and_carries_on(state):
    plan = scheduled(line([(50, 100)]), lot(11, 100)._replace(**state))
    edit = machine_down(plan, "Line", 4, 9)
    [run] = repaired(plan, edit).runs
    assert (run.start, run.end, run.number) == (1, 16, 1) and run._replace(end=11) == plan.schedule.runs[0]
    assert edit.notes == ("The run of A pauses, and now ends at hour 16.",)


def test_a_stop_during_the_setup_delays_the_start():
    plan = scheduled(line([(50, 100)]), lot(11, 100, pinned=True))
    assert repaired(plan, machine_down(plan, "Line", 0.5, 3)).runs[0][2:5] == (0, 3.5, 13.5)


def test_a_run_that_may_not_pause_starts_again():
    plan = scheduled(line([(20, 100)], routing={"can_pause": False}), lot(11, 100, pinned=True))
    result = repaired(plan, machine_down(plan, "Line", 4, 9))
    assert result.keeps_rules and [run[2:5] for run in result.runs] == [(9, 10, 20)]


def test_pins_are_released_where_the_stop_delays_the_run_or_what_it_uses():
    plan = scheduled(bakery(), *(run._replace(pinned=True) for run in BAKERY_RUNS))
    edit = machine_down(plan, "Mixer", 20, 27)
    result = repaired(plan, edit)
    assert [run.number for run in result.runs if run.pinned] == [1, 2]
    assert result.keeps_rules and edit.notes == ("No longer pinned, since the stop delays them: 2 runs.",)


def test_the_frozen_time_ends_before_the_first_run_that_must_move():
    plan = scheduled(bakery(settings={"horizon_hours": 40, "frozen_until": 30}), *BAKERY_RUNS)
    result = repaired(plan, machine_down(plan, "Mixer", 22, 27))
    assert result.plan.settings.frozen_until == 23
    assert result.runs[:2] == BAKERY_RUNS[:2] and result.runs[2].setup_start >= 27


def test_nothing_is_moved_into_the_past():
    plan = scheduled(line([(30, 100)]), lot(30, 100))
    assert repaired(plan, machine_down(plan, "Line", 18, 25)).keeps_rules
    assert repaired(plan, machine_down(plan, "Line", 18, 25, now=18)).runs == (Run("Line", "A", 25, 26, 36, 100),)
    assert repaired(plan, rush_order(plan, "A", 10, 12)).keeps_rules
    assert min(run.setup_start for run in repaired(plan, rush_order(plan, "A", 10, 12, now=11)).runs) == 11


def test_with_a_calendar_the_stop_is_written_as_dates():
    edit = machine_down(make_plan(bakery(calendar=WEEKDAYS)), "Oven", 8, 16)
    assert edit.sections == {"downtime": [{"machine": "Oven", "start": "2027-03-02T06:00", "end": "2027-03-02T14:00"}]}


def test_a_rush_order_is_added_and_made():
    plan = scheduled(bakery(), *BAKERY_RUNS)
    result = repaired(plan, rush_order(plan, "Bread", 30, 20, "C"))
    assert result.keeps_rules and [order.reference for order in result.plan.orders] == ["A", "B", "C"]


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda plan: machine_down(plan, "oven", 1, 2), 'Did you mean "Oven"'),
        (lambda plan: machine_down(plan, "Oven", 5, 5), "Enter a later end"),
        (lambda plan: machine_down(plan, "Oven", 40, 50), "within the plan"),
        (lambda plan: rush_order(plan, "Bread", -1, 20), "quantity above 0"),
        (lambda plan: rush_order(plan, "Bread", 5, 41), "after the plan ends"),
        (lambda plan: rush_order(plan, "Bread", 5, "soon"), "is not a time"),
    ],
)
def test_what_makes_no_sense_is_refused(edit, words):
    with pytest.raises(PlanError, match=words):
        edit(make_plan(bakery()))
