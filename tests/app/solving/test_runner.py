import sys
import threading
from dataclasses import replace

import pytest

import lotsched
from lotsched_app.solving import PREPARE_KERNELS, kernels, runner
from lotsched_app.system import background
from tests.app.driver import notice, open_case, pause, press, settle, solve_until_on_time, type_in, wait_until
from tests.support import case, case_draft

JUICE = "parallel-juice-30000"


@pytest.fixture
def slow_solves(monkeypatch):
    """Each solve offers its answer and then runs until it is stopped. Gives the plans that were begun."""
    begun = []

    def solve(plan, *, stop, on_progress, **options):
        begun.append(plan)
        result = lotsched.solve(plan)
        on_progress(lotsched.Progress(0.1, "Searching", result.cost, None, result))
        stop.wait()
        return result

    monkeypatch.setattr(runner, "solve", solve)
    return begun


def test_a_quick_plan_is_solved_on_opening_and_after_each_edit(window):
    document = open_case(window, JUICE)
    assert document.result.status == "optimal" and not document.modified
    type_in(window, "orders", 0, "quantity", "24000")
    settle(window)
    assert document.result.cost == pytest.approx(lotsched.solve(case("parallel-juice-24000")).cost)
    assert not document.out_of_date and document.undo_stack.count() == 1


def test_hand_edits_are_not_solved_over_until_the_planner_says_so(window):
    document = open_case(window, JUICE)
    document.edit_schedule("Delete", replace(document.result.schedule, runs=document.result.runs[1:]))
    edited = document.result.runs
    type_in(window, "orders", 0, "quantity", "24000")
    assert not document.solving and document.result.runs == edited
    assert "hand edits are kept" in notice(window).text
    window.view.notices.button.click()
    settle(window)
    assert document.result.status == "optimal" and notice(window) is None


def test_results_stream_in_and_stop_keeps_the_best(window, slow_solves):
    window.document.load(case_draft(JUICE))
    wait_until(lambda: window.commands.stop.isEnabled() and "best so far" in window.status.text.text())
    assert window.document.solving and window.document.result.keeps_rules
    press("Shift+F5")
    settle(window)
    assert window.document.result.keeps_rules and window.commands.solve.isEnabled()
    type_in(window, "orders", 0, "quantity", "24000")
    assert window.document.out_of_date and not window.document.solving, "a solve that had to be stopped is no blink"


def test_an_edit_during_a_solve_drops_its_answer(window, slow_solves):
    document = window.document
    document.load(case_draft(JUICE))
    for quantity in (100, 200, 300):
        document.edit("Edit", {"orders": [document.draft["orders"][0] | {"quantity": quantity}]})
    taken = []
    document.result_changed.connect(lambda: taken.append(sum(run.quantity for run in document.result.runs)))
    wait_until(lambda: taken)
    window.runner.stop()
    wait_until(lambda: not background.is_busy())
    assert taken == pytest.approx([300] * len(taken))


def test_solving_twice_and_closing_leaves_no_thread(window, slow_solves):
    threads = threading.active_count()
    window.document.load(case_draft(JUICE))
    wait_until(lambda: slow_solves)
    wait_until(lambda: window.document.result)
    window.runner.solve()
    window.runner.solve()
    assert window.close()
    assert threading.active_count() == threads


def test_what_only_solving_finds_is_marked_like_any_problem(window):
    document = open_case(
        window, "wheel-tyres-repeating", settings={}, products=[{"name": "A", "rate": 5, "demand_rate": 1}]
    )
    assert document.problems[0].place == lotsched.Place("settings", None, "cycle")
    type_in(window, "products", 0, "setup_hours", "1")
    settle(window)
    assert not document.problems and document.result.keeps_rules


def test_a_batch_plan_waits_for_solve_and_then_keeps_its_pins(window):
    document = open_case(window, "batch-table1")
    assert document.result is None
    solve_until_on_time(window)
    assert document.modified, "a schedule that took a search is worth saving"
    runs = document.result.runs
    pinned = runs[-1]._replace(pinned=True)
    document.edit_schedule("Pin", lotsched.Schedule((*runs[:-1], pinned)), by_hand=False)
    type_in(window, "products", 0, "holding_cost", "9")
    assert document.out_of_date and not document.solving
    solve_until_on_time(window)
    assert pinned in document.result.runs


def test_searching_again_can_be_undone(window):
    document = open_case(window, "best-colour-sequence")
    first = document.schedule
    press("F5")
    settle(window)
    assert document.schedule is not first and document.undo_stack.count() == 1
    press("Ctrl+Z")
    assert document.schedule is first and not document.modified


def test_a_batch_solve_waits_for_the_child_that_compiles(window, monkeypatch, slow_solves):
    monkeypatch.setattr(kernels, "kernels_ready", lambda: False)
    monkeypatch.setattr(kernels, "compile_command", lambda: [sys.executable, "-c", "input()"])
    open_case(window, "batch-table1")
    press("F5")
    wait_until(lambda: "Preparing" in window.status.text.text())
    pause(20)
    assert window.document.solving and not slow_solves
    assert window.close() and not window.runner.kernels.compiling


def test_a_standalone_build_compiles_with_its_own_executable(monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    assert kernels.compile_command() == [sys.executable, PREPARE_KERNELS]
