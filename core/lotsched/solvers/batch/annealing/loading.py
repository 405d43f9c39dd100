"""Turns given runs into a search's first schedule."""

import math

from lotsched.solvers.batch.annealing.construction import size_lots
from lotsched.solvers.batch.annealing.dispatching import dispatch
from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.compiled.records import clear
from lotsched.solvers.batch.model.records import GRACE, UNPLANNED
from lotsched.solvers.batch.moves.edits import is_free
from lotsched.solvers.batch.rules.due_dates import update_due_dates
from lotsched.solvers.batch.rules.needs import surplus_of
from lotsched.solvers.batch.state.best import keep_as_best
from lotsched.solvers.batch.state.journal import commit, open_move
from lotsched.solvers.batch.state.pending import mark_edited, request_pricing
from lotsched.solvers.batch.state.queue import dequeue
from lotsched.solvers.batch.state.records import Search
from lotsched.solvers.batch.state.totals import add_up
from lotsched.solvers.batch.timing.propagation import check_touched_runs, propagate

# One pass over a whole plan may time a run far more often than a move does.
_MAX_VISITS = 1000


@kernel
def work_out(s: Search) -> bool:
    s.work.max_visits, s.work.displacements_left, s.work.releases_left = _MAX_VISITS, 0, len(s.runs)
    for i in range(len(s.unbalanced_products)):
        p = s.unbalanced_products[i]
        stock = s.stocks[p]
        stock.surplus, stock.is_unbalanced, stock.is_redrawn = surplus_of(s, p), False, False
    clear(s.unbalanced_products)
    check_touched_runs(s)
    return propagate(s, math.inf)


@inlined
def _restore_delays(s: Search) -> None:
    """Gives the given runs the delays that leave them where they were, as far as the rules allow a delay.

    One that stands for a planned run is also kept from going later.
    """
    for p in range(len(s.products)):
        update_due_dates(s, p)
    for _ in range(s.work.queued):
        dequeue(s)
    for i in range(min(len(s.given), s.totals.rows - s.plan.first_run)):
        r = s.plan.first_run + i
        run = s.runs[r]
        if not is_free(s, r):
            continue
        product = s.products[run.product]
        is_forced = s.settings.times_forward and run.end <= run.earliest_end + GRACE
        may_delay = product.may_be_late or product.has_buffer
        is_late = run.end > run.due + GRACE and may_delay and not is_forced
        is_early = product.gains_early and run.end < min(run.due, s.runs[run.after].setup_start) - GRACE
        if is_late or is_early:
            run.delay = run.end - run.due
        if run.planned != UNPLANNED:
            planned_end = s.baseline[run.planned].end
            run.latest_end = planned_end if is_forced else max(planned_end, s.given[i].end)


@inlined
def _take_dispatched_ends(s: Search) -> None:
    """Backward timing goes by the runs' ends. If those were out of sequence, it would time each run many times."""
    for r in range(s.plan.first_run, s.totals.rows):
        if is_free(s, r):
            s.runs[r].end = s.runs[r].earliest_end


@kernel
def load(s: Search) -> None:
    """On memory that holds no schedule yet. `work.failed` says that the sequences have a cycle."""
    open_move(s)
    for p in range(len(s.products)):
        mark_edited(s, p)
        request_pricing(s, p)
        s.stocks[p].surplus = surplus_of(s, p)
    size_lots(s)
    dispatch(s)
    if s.settings.times_backward:
        _restore_delays(s)
    s.work.queued_runs_hold = not (s.settings.times_forward or s.settings.completes or s.settings.keeps_times)
    if s.settings.completes and len(s.resources) == 0:
        _take_dispatched_ends(s)
    s.work.failed = not work_out(s)
    s.work.queued_runs_hold = False
    commit(s)
    add_up(s)
    keep_as_best(s)
