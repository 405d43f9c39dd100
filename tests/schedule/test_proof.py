"""The audit checks a solver's claims, and a saved claim counts only for what it was made about."""

import json
import math
from dataclasses import replace

import pytest

from lotsched import Schedule, audit, make_plan, solve
from lotsched.plan import Shop
from lotsched.plan.findings import Finding
from lotsched.schedule import Proposal, judge, judge_saved
from lotsched.schedule.proof import has_free_setups
from lotsched.studies.roll_forward import roll_forward
from lotsched.studies.scenarios import result_of, scenario_of
from tests.schedule.one_line import line, lot
from tests.support import case

PRICED = {"setup_cost": 50}
PINNED, FROZEN, FREE = lot(60, 10, pinned=True), lot(10, 10), lot(40, 10)


def judged(draft, *runs, **claims):
    return judge(make_plan(draft), Proposal(Schedule(runs), **claims))


def with_kept_runs():
    return line([(90, 30)], frozen_until=20) | {"schedule": Schedule((FROZEN, FREE, PINNED)).to_dict()}


@pytest.mark.parametrize(
    ("runs", "fault"),
    [
        ((FROZEN, lot(70, 10), PINNED), None),
        ((FROZEN, lot(40, 20)), "changed or left out: A on Line at hour 59"),
        ((FROZEN, FREE, lot(61, 10, pinned=True)), "changed or left out"),
        ((FROZEN, FREE, PINNED._replace(pinned=False)), "changed or left out"),
        ((lot(40, 20), PINNED), "changed or left out: A on Line at hour 9"),
        ((FROZEN, lot(21.5, 10), PINNED), "begun in the frozen time"),
    ],
)
def test_a_solver_must_keep_pinned_and_frozen_runs_and_a_planner_need_not(runs, fault):
    result = judged(with_kept_runs(), *runs)
    assert [fault in finding.message for finding in result.findings] == [True] * bool(fault)
    assert (result.status, result.account.rank.violations) == (("unresolved", 1) if fault else ("feasible", 0))
    assert audit(make_plan(with_kept_runs()), Schedule(runs)).keeps_rules


@pytest.mark.parametrize(
    ("routing", "runs", "claims", "status"),
    [
        (PRICED, [lot(50, 40)], {"lower_bound": 50}, "optimal"),
        (PRICED, [lot(50, 40)], {"proved_best": True}, "feasible"),
        (PRICED, [lot(50, 40)], {"lower_bound": 49, "proved_best": True}, "feasible"),
        (PRICED, [lot(50, 60)], {"lower_bound": 50}, "feasible"),
        ({}, [lot(50, 40)], {"lower_bound": 0}, "feasible"),
        ({}, [lot(50, 40)], {"lower_bound": 0, "setup_hours_bound": 1}, "optimal"),
        ({}, [lot(50, 40)], {"lower_bound": 0, "setup_hours_bound": 2}, "feasible"),
        ({}, [lot(20, 20), lot(50, 20)], {"lower_bound": 0, "setup_hours_bound": 1}, "feasible"),
        ({"setup_hours": 0}, [lot(20, 20), lot(50, 20)], {"lower_bound": 0}, "optimal"),
        ({"running_cost": 1}, [lot(50, 40)], {"lower_bound": 4}, "feasible"),
    ],
)
def test_a_batch_schedule_is_optimal_only_if_the_whole_ranking_is_proved(routing, runs, claims, status):
    assert judged(line([(50, 40)], routing=routing), *runs, **claims).status == status


@pytest.mark.parametrize(
    ("opening", "run", "status"),
    [
        (0, lot(6, 50), "feasible"),
        (0, lot(2, 10), "optimal"),
        (10, lot(60, 40), "feasible"),
        (10, lot(50, 40), "optimal"),
    ],
)
def test_a_dip_into_safety_stock_is_optimal_only_if_it_cannot_be_helped(opening, run, status):
    orders = [(50, quantity)] if (quantity := opening + run.quantity - 10) else []
    draft = line(orders, {"safety_stock": 10, "opening_stock": opening, "late_cost": 0}, PRICED)
    assert judged(draft, run, lower_bound=50).status == status


@pytest.mark.parametrize(
    ("set_up_for", "rows", "is_free"),
    [
        (None, [("F", "F", 1, 5)], True),
        ("A", [("F", "F", 1, 5)], False),
        ("A", [("F", "F", 1, 5), ("C", "B", 1, 0)], True),
        ("A", [("F", "F", 1, 5), ("C", "C", 1, 0)], False),
        ("A", [("F", "A", 1, 5), ("F", "B", 0, 0)], True),
    ],
)
def test_only_a_setup_that_can_occur_counts_as_free(set_up_for, rows, is_free):
    draft = line([], machine={"set_up_for": set_up_for, "keeps_setup": True})
    draft["products"] = [{"name": name, "family": "F"} for name in "ABC"]
    draft["routings"] = [draft["routings"][0] | {"product": name} for name in "ABC"]
    draft["changeovers"] = [dict(zip(("from", "to", "hours", "cost"), row, strict=True)) for row in rows]
    assert has_free_setups(Shop(make_plan(draft))) == is_free


@pytest.mark.parametrize("bound", [51, math.inf, math.nan])
def test_a_bound_above_the_cost_is_dropped(bound):
    result = judged(line([(50, 40)], routing=PRICED), lot(50, 40), lower_bound=bound)
    assert (result.status, result.lower_bound, result.gap) == ("feasible", None, None)


def test_a_schedule_that_keeps_the_rules_refutes_a_proof_that_none_does():
    result = judged(line([(50, 40)]), lot(50, 40), proved_impossible=True, findings=(Finding("error", "No room."),))
    assert (result.status, result.findings) == ("feasible", ())


@pytest.mark.parametrize(("share", "status"), [(1, "optimal"), (0.9, "feasible"), (1.1, "feasible")])
def test_a_wheel_that_is_called_best_must_meet_its_bound(share, status):
    solved = solve(plan := case("wheel-bomberger-common-cycle"))
    assert judge(plan, Proposal(solved.schedule, share * solved.cost, proved_best=True)).status == status


def saved_draft(*runs, **settings):
    """A file with a proved schedule, as it is read back."""
    draft = line([(50, 40)], **settings) | {"schedule": Schedule(runs).to_dict()}
    result = judged(draft, *runs, lower_bound=0, setup_hours_bound=1)
    assert result.status == "optimal"
    return json.loads(json.dumps(draft | {"schedule": result.to_saved().to_dict()}))


def claims(draft):
    plan = make_plan(draft)
    result = judge_saved(plan, plan.schedule)
    assert result_of(scenario_of("Copy", draft, None)) == result
    return result.status, result.lower_bound


def test_a_saved_proof_outlasts_what_leaves_the_problem_as_it_was():
    draft = saved_draft(lot(50, 40))
    assert claims(draft) == ("optimal", 0)
    assert claims(json.loads(json.dumps(draft).replace('"A"', '"Jam"')) | {"name": "Other"}) == ("optimal", 0)
    draft["settings"]["frozen_until"] = 60
    draft["schedule"]["runs"][0]["pinned"] = True
    assert claims(draft) == ("optimal", 0)


@pytest.mark.parametrize(
    ("table", "cells"),
    [("orders", {"due": 51}), ("routings", {"max_lot": 90}), ("products", {"transport": "continuous"})],
)
def test_a_saved_bound_does_not_outlast_an_edit_of_the_plan(table, cells):
    draft = saved_draft(lot(50, 40))
    draft[table][0] |= cells
    assert claims(draft) == ("feasible", None)


def test_a_saved_proof_does_not_outlast_an_edit_of_the_runs_but_the_bound_does():
    draft = saved_draft(lot(50, 40))
    draft["schedule"] |= Schedule((lot(20, 20), lot(50, 20))).to_dict()
    assert claims(draft) == ("feasible", 0)


def test_a_saved_bound_goes_with_the_pin_or_the_frozen_time_that_it_rests_on():
    pinned, frozen = saved_draft(lot(50, 40, pinned=True)), saved_draft(lot(50, 40), frozen_until=10)
    assert claims(pinned) == claims(frozen) == ("optimal", 0)
    del pinned["schedule"]["runs"][0]["pinned"], frozen["settings"]["frozen_until"]
    assert claims(pinned) == claims(frozen) == ("feasible", None)


def test_the_claims_of_an_earlier_release_are_kept_in_the_file_but_not_shown():
    draft = saved_draft(lot(50, 40))
    del draft["schedule"]["solved_for"]
    assert claims(draft) == ("feasible", None)
    assert make_plan(draft).to_dict()["schedule"] == draft["schedule"]


def test_a_repeating_wheel_keeps_its_saved_bound_only_with_its_cycle():
    solved = solve(plan := case("wheel-bomberger-common-cycle"))
    saved = replace(solved, lower_bound=solved.cost / 2, status="feasible").to_saved()
    assert judge_saved(plan, saved).lower_bound == solved.cost / 2
    assert judge_saved(plan, replace(saved, cycle_hours=saved.cycle_hours + 1)).lower_bound is None


def test_rolling_forward_carries_no_claim():
    plan = make_plan(saved_draft(lot(50, 40)))
    rolled = roll_forward(judge_saved(plan, plan.schedule), 10).draft["schedule"]
    assert rolled.keys() == {"runs", "last_number", "out_of_date"}
