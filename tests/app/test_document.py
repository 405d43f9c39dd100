from dataclasses import replace

import pytest

from lotsched import solve
from lotsched_app.model.document import Document
from tests.support import case_draft


@pytest.fixture
def document():
    solved = Document(case_draft("parallel-juice-30000"))
    solved.take_result(solve(solved.plan))
    return solved


def double_the_order(document):
    document.edit("Edit", {"orders": [row | {"quantity": 2 * row["quantity"]} for row in document.draft["orders"]]})


def drop_a_run(document):
    document.edit_schedule("Delete", replace(document.result.schedule, runs=document.result.runs[1:]))


def test_an_edit_withdraws_the_proof_and_undo_brings_it_back(document):
    solved = document.result
    double_the_order(document)
    assert document.out_of_date and document.result.lower_bound is None and document.result.status != "optimal"
    assert document.result.runs == solved.runs and document.result.cost > solved.cost
    document.undo_stack.undo()
    assert document.result == solved and not document.out_of_date and not document.modified


def test_an_edit_that_changes_nothing_is_no_step(document):
    document.edit("Edit", {"orders": [dict(row) for row in document.draft["orders"]], "calendar": None})
    assert not document.modified


def test_a_hand_edit_is_audited_at_once_against_the_solvers_cost(document):
    solved = document.result
    drop_a_run(document)
    assert document.edited_by_hand and document.result.status == "feasible"
    assert document.schedule.solver_cost == solved.cost < document.result.cost


def test_solving_over_hand_edits_can_be_undone(document):
    drop_a_run(document)
    edited = document.result.runs
    document.take_result(solve(document.plan))
    assert not document.edited_by_hand
    document.undo_stack.undo()
    assert document.edited_by_hand and document.result.runs == edited
    document.undo_stack.redo()
    assert document.result.status == "optimal"


@pytest.mark.parametrize("change", [drop_a_run, double_the_order, lambda document: None])
def test_its_contents_open_as_they_were(document, change):
    change(document)
    again = Document(document.contents())
    assert (again.result.runs, again.result.cost) == (document.result.runs, document.result.cost)
    assert (again.result.status, again.out_of_date) == (document.result.status, document.out_of_date)
    assert again.edited_by_hand == document.edited_by_hand


def test_the_last_result_stays_in_view_but_cannot_be_edited_while_the_plan_has_problems(document):
    solved = document.result
    document.edit("Edit", {"machines": None})
    assert document.result is solved and document.out_of_date and not document.can_edit_schedule


def test_a_plan_does_not_inherit_the_units_or_calendar_of_the_one_before():
    plain = case_draft("wheel-week")
    document = Document(plain | {"display": {"demand_per": "week"}, "calendar": {"start": "2027-03-01T06:00"}})
    assert document.units != Document(plain).units
    document.load(plain)
    assert document.units == Document(plain).units
