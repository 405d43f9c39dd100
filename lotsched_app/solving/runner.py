"""Runs one solve at a time for the document, and drops the answers that an edit has superseded."""

import threading
import time
from contextlib import suppress
from typing import NamedTuple

from PySide6.QtCore import QEventLoop, QObject, QTimer, Signal

from lotsched import PlanError, Progress, Result, solve
from lotsched.plan import Plan
from lotsched.plan.wording import counted
from lotsched.schedule.changes import Changes, changes_between
from lotsched_app.model.document import Document, SolveMode
from lotsched_app.solving import time_limit
from lotsched_app.solving.kernels import Kernels
from lotsched_app.system.background import Task, run_in_background

# A plan that solves within this many seconds is solved again after each edit.
BLINK = 1.0
_PREPARING = "Preparing the batch planner. This happens only once"


class _Answer(NamedTuple):
    result: Result
    changes: Changes | None


class Runner(QObject):
    finished = Signal(object)  # the Result

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.kernels = Kernels(self)
        self._task: Task | None = None
        # A superseded solve may take a moment to stop, and the next waits for it instead of competing with it.
        self._turn = threading.Lock()
        self._asked = False
        self._mode, self._is_own_step = SolveMode.FURTHER, False
        self._began = 0.0
        self._as_opened = True
        self._schedule_before = document.schedule
        self.kernels.settled.connect(self._start_if_ready)
        document.superseded.connect(self.drop)
        document.loaded.connect(self._welcome)
        document.draft_changed.connect(self._note_edit)
        document.plan_changed.connect(self._follow_plan)
        document.solve_requested.connect(lambda completes_edit: self.solve(completes_edit=completes_edit))

    def solve(self, mode: SolveMode | None = None, *, asked: bool = True, completes_edit: bool = False) -> None:
        """With no `mode`, a schedule is updated if the planner asked and it can be. Pinned runs stay in any mode."""
        document = self._document
        if document.plan is None and not document.checking:
            self._point_at_problems()
            return
        self._cancel()
        self._mode = mode or (SolveMode.UPDATE if asked and document.can_update else SolveMode.FURTHER)
        self._asked, self._schedule_before = asked, document.schedule
        self._is_own_step = asked and document.can_update and not completes_edit
        document.set_solving(True)
        if document.is_searched:
            self.kernels.prepare()
            if self.kernels.compiling:
                document.progress.emit(Progress(0.0, _PREPARING, paused=True))
        self._start_if_ready()

    def stop(self) -> None:
        """Keeps the best schedule so far."""
        if self._task:
            self._task.stop.set()
        else:
            self._document.set_solving(False)

    def drop(self) -> None:
        if self._task and self._document.solving and time.perf_counter() - self._began > BLINK:
            self._document.solves_itself &= not time_limit.applies(self._document.draft)
        self._cancel()
        self._document.set_solving(False)

    def settle(self) -> None:
        """Gives the solve that follows an edit a moment to end, so that the plan is saved with its answer."""
        if self._document.solving and self._document.solves_itself:
            loop = QEventLoop()
            self._document.solving_changed.connect(loop.quit)
            QTimer.singleShot(round(1000 * BLINK), loop, loop.quit)
            loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)

    def _cancel(self) -> None:
        if self._task:
            self._task.cancel()
            self._task = None

    def _point_at_problems(self) -> None:
        problems = self._document.problems
        self._document.flash(f"The plan cannot be solved yet: it has {counted(len(problems), 'problem')}.")
        if place := next((finding.place for finding in problems if finding.place), None):
            self._document.go_to(place)

    def _welcome(self) -> None:
        self._as_opened = True
        self._document.solves_itself = not self._document.is_searched
        self._follow_plan()

    def _note_edit(self) -> None:
        self._as_opened = False

    def _follow_plan(self) -> None:
        document = self._document
        if document.checking:
            return
        if document.plan is None or document.problems:
            self.drop()
        elif document.solving:
            self._start_if_ready()
        elif document.solves_itself and not document.edited_by_hand and document.version.notes is None:
            if document.schedule is None or (document.schedule.out_of_date and not self._as_opened):
                self.solve(asked=False)
            elif not document.schedule.out_of_date:
                self._explain(document.plan)

    def _start_if_ready(self) -> None:
        document = self._document
        awaits_kernels = document.is_searched and self.kernels.compiling
        if not document.solving or self._task or awaits_kernels or (plan := document.plan_with_schedule) is None:
            return
        start = plan.schedule if document.is_searched and self._mode is not SolveMode.AFRESH else None
        seconds, repair, basis = time_limit.time_limit(), self._mode is SolveMode.UPDATE, document.basis

        def work(task: Task) -> _Answer | None:
            with self._turn:
                if task.stop.is_set():
                    return None
                _ = plan.fingerprint  # slow for a large plan, and the window's thread will ask for it
                result = solve(
                    plan, time_limit=seconds, start=start, repair=repair, stop=task.stop, on_progress=task.report
                )
            if plan.IS_CYCLIC or not (basis and basis.runs and result.schedule):
                return _Answer(result, None)
            return _Answer(result, changes_between(basis, result))

        self._began = time.perf_counter()
        self._task = run_in_background(work, self._finish, on_progress=self._stream, on_error=self._fail)

    def _explain(self, plan: Plan) -> None:
        """A file keeps only runs. If a quick solve arrives at the same ones, its advice and details hold for them."""
        if self._document.is_searched:
            return

        def work(task: Task) -> Result | None:
            with self._turn, suppress(PlanError):
                return None if task.stop.is_set() else solve(plan, time_limit=BLINK, stop=task.stop)
            return None

        self._cancel()
        self._task = run_in_background(work, self._adopt_notes)

    def _adopt_notes(self, found: Result | None) -> None:
        self._task = None
        if found and self._document.schedule and found.runs == self._document.schedule.runs:
            self._document.take_result(found)

    def _stream(self, progress: Progress) -> None:
        """An update shows only its end, since the planner is watching for what moves."""
        if progress.result and self._mode is not SolveMode.UPDATE:
            self._take(progress.result)
        self._document.progress.emit(progress)

    def _take(self, result: Result, changes: Changes | None = None) -> None:
        document, before = self._document, self._schedule_before
        # Another search may end worse than the last, whose schedule must then be one undo away.
        replaces_search = before is not None and not before.out_of_date and time_limit.applies(document.draft)
        is_step = before is document.schedule and (replaces_search or self._is_own_step)
        document.take_result(result, changes, step=self._mode if is_step else None)
        # A schedule that was asked for is work to be saved, even where it is no undo step.
        if self._asked and not document.modified and result.runs != (before.runs if before else ()):
            document.undo_stack.resetClean()

    def _finish(self, answer: _Answer | None) -> None:
        document, was_stopped = self._document, bool(self._task and self._task.stop.is_set())
        self._task = None
        if answer is None:
            document.solves_itself = False
            document.set_solving(False)
            return
        result, is_update = answer.result, self._mode is SolveMode.UPDATE
        if is_update and not document.out_of_date and document.result and result.runs == document.result.runs:
            document.flash("The schedule is up to date, so nothing changed.")
        elif result.schedule or not was_stopped:
            self._take(*answer)
        is_quick = result.seconds < BLINK or not time_limit.applies(document.draft)
        # A schedule that is being kept up to date is in use, and must not be planned again behind the planner's back.
        document.solves_itself = is_quick and not (was_stopped or is_update)
        document.set_solving(False)
        self.finished.emit(result)
        if not was_stopped:
            document.solved.emit(self._mode)

    def _fail(self, error: Exception) -> None:
        self._task = None
        if not isinstance(error, PlanError):
            self._document.solves_itself = False
            self._document.set_solving(False)
            raise error
        self._document.refuse(error.findings)
        if self._asked:
            self._point_at_problems()
