"""Slack: how late each run may end before an order gets later. It lets forward timing give up on a bad move early.

A delay shows in the objective only once it has reached an order, and by then much of the schedule has been timed
again. With the slack, the first run that is delayed too far gives it away. The figures are worked out
only every few moves, so they are estimates. They can cost a good move, but never let a wrong one through.
"""

import math

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.compiled.records import append, clear
from lotsched.solvers.batch.model.records import GRACE
from lotsched.solvers.batch.rules.needs import end_of_needs, first_need_over
from lotsched.solvers.batch.rules.pauses import hours_between, start_before
from lotsched.solvers.batch.state.records import Run, Search


@inlined
def _late_price(s: Search, run: Run) -> float:
    """Of an hour's lateness of the first order that a lot serves. 0 where that is no simple figure."""
    product, settings = s.products[run.product], s.settings
    j = first_need_over(s, run.product, run.supplied_before)
    if product.is_component or product.has_buffer or j == end_of_needs(s, run.product):
        return 0.0
    if not product.may_be_late:
        return settings.lateness_weight * (1.0 + s.urgencies[run.product].extra)
    if product.is_continuous or s.plan.count_hours > 0.0:
        return 0.0
    return settings.cost_weight * product.late_cost * min(run.quantity, s.needs[j].total - run.supplied_before)


@inlined
def _pass_back(s: Search, r: int, earlier: int, latest_end: float) -> None:
    if s.runs[earlier].is_alive:
        own, other = s.slacks[r], s.slacks[earlier]
        if latest_end < other.latest_end:
            other.latest_end, other.price = latest_end, own.price
        other.waiting_price += own.waiting_price if s.runs[r].waits_for == earlier else 0.0
        other.followers -= 1
        if other.followers == 0:
            append(s.ready_runs, earlier)


@inlined
def _supplier(s: Search, run: Run) -> int:
    """Or the head of its machine."""
    return run.supplier if run.supplier >= 0 and not run.is_kept else 0


@kernel
def work_out_slack(s: Search) -> None:
    """From the last runs to the first, along each machine and to the lot that each run waits for longest."""
    for r in range(s.totals.rows):
        run, slack = s.runs[r], s.slacks[r]
        slack.latest_end, slack.price, slack.waiting_price, slack.followers = math.inf, 0.0, 0.0, 0
        if run.is_alive and not run.is_kept and s.products[run.product].has_targets:
            slack.price = _late_price(s, run)
            if slack.price > 0.0:
                slack.latest_end = max(run.due, run.earliest_end)
                slack.waiting_price = slack.price if run.earliest_end > run.due + GRACE else 0.0
    for r in range(s.plan.first_run, s.totals.rows):
        run = s.runs[r]
        if run.is_alive and not run.is_kept:
            s.slacks[run.before].followers += 1
            s.slacks[_supplier(s, run)].followers += 1
    clear(s.ready_runs)
    for r in range(s.plan.first_run, s.totals.rows):
        if s.runs[r].is_alive and s.slacks[r].followers == 0:
            append(s.ready_runs, r)
    i = 0
    while i < len(s.ready_runs):
        r = s.ready_runs[i]
        run, start, setup_start = s.runs[r], math.inf, math.inf
        i += 1
        if run.is_kept:
            continue
        if s.slacks[r].latest_end < math.inf:
            start = start_before(s, run.machine, s.slacks[r].latest_end, run.hours)
            setup_start = start_before(s, run.machine, start, run.setup_hours)
        supplier = _supplier(s, run)
        _pass_back(s, r, run.before, setup_start)
        _pass_back(s, r, supplier, start - run.ready + s.runs[supplier].earliest_end)


@inlined
def note_shift(s: Search, r: int, old_end: float) -> None:
    """Keeps the greatest loss and the greatest gain that the runs timed so far stand for."""
    run, slack, work = s.runs[r], s.slacks[r], s.work
    if run.earliest_end < old_end:
        work.likely_gain = max(work.likely_gain, slack.waiting_price * (old_end - run.earliest_end))
    elif not run.is_touched and run.earliest_end > slack.latest_end:
        loss = slack.price * hours_between(s, run.machine, max(slack.latest_end, old_end), run.earliest_end)
        work.likely_loss = max(work.likely_loss, loss)
