import pytest
from hypothesis import given
from hypothesis import strategies as st

from lotsched.plan import make_plan
from lotsched.schedule import audit
from lotsched.schedule.editing import Editor, Placing
from tests.schedule.editing.plans import DAY_SHIFT, bakery, fillers_draft


def dragged(plan, row, start, machine=None):
    editor = Editor(plan, plan.schedule)
    run = editor.runs[row]
    return Placing(editor, row), editor.moved(run, machine or run.machine, start)


@pytest.mark.parametrize(
    ("row", "start", "snapped"),
    [
        pytest.param(4, 35.4, 35, id="after a neighbour and its own setup"),
        pytest.param(1, 22.7, 23, id="before a neighbour and the changeover to it"),
        pytest.param(4, 68.6, 69, id="after downtime"),
        pytest.param(4, 71.3, 71, id="ending when an order is due"),
        pytest.param(4, 44.13, 44, id="to a round time where nothing is near"),
    ],
)
def test_a_run_snaps(row, start, snapped):
    placing, run = dragged(bakery(), row, start)
    assert placing.snapped_start(run, 0.9) == snapped


def test_a_run_snaps_to_the_start_of_a_shift_only_with_a_calendar():
    for plan, snapped in ((bakery(calendar=DAY_SHIFT), 56), (bakery(), 55.5)):
        placing, run = dragged(plan, 4, 55.6)
        assert placing.snapped_start(run, 0.6) == snapped


@pytest.mark.parametrize(
    ("start", "words"),
    [(0.5, "Begins before the plan does"), (78, "Ends after the horizon"), (62, "Runs into downtime"), (44, None)],
)
def test_an_objection_names_the_rule(start, words):
    placing, run = dragged(bakery(), 4, start)
    assert placing.objection(run) == words


def test_an_overlap_tells_a_run_from_its_setup():
    for start, words in ((32, "Overlaps Rolls"), (34.5, "No time to set up Bread"), (25, "No time to set up Rolls")):
        placing, run = dragged(bakery(), 4, start)
        assert placing.overlap(run) == words


def test_a_run_may_not_take_more_of_the_resource_than_is_left():
    plan = make_plan(fillers_draft())
    placing, run = dragged(plan, 1, 35)
    assert placing.objection(run) == "Needs more of the resource than there is"
    assert placing.objection(dragged(plan, 1, 12)[1]) is None


@given(st.sampled_from([1, 4]), st.sampled_from(["Oven A", "Oven B"]), st.integers(-8, 330))
def test_a_place_is_allowed_exactly_when_the_audit_finds_no_fault_with_the_runs(row, machine, quarter):
    plan = bakery()
    placing, run = dragged(plan, row, quarter / 4, machine)
    findings = audit(plan, Editor(plan, plan.schedule).put(row, run)).findings
    assert bool(placing.objection(run) or placing.overlap(run)) == any(f.place.table == "runs" for f in findings)
