"""Forward timing: each run starts as early as its machine and its components allow.

Any sequence without a cycle then gives a schedule that can be run, however late. It breaks a rule only by passing the
horizon or colliding with a kept run. Runs are taken in the order of their old starts, so most are timed once.
"""

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.model.records import GRACE, TINY
from lotsched.solvers.batch.rules.components import end_of_earlier_lots, requeue_users, update_ready
from lotsched.solvers.batch.rules.downtime import earliest_free_start
from lotsched.solvers.batch.rules.holding import making_cost
from lotsched.solvers.batch.rules.shortages import price_shortages
from lotsched.solvers.batch.state.pending import request_due_dates, touch
from lotsched.solvers.batch.state.queue import dequeue, enqueue
from lotsched.solvers.batch.state.records import NO_RUN, Run, Search
from lotsched.solvers.batch.state.totals import objective, set_cost, set_time_violation


@inlined
def earliest_start(s: Search, m: int, free: float, ready: float, setup_hours: float, hours: float) -> float:
    """On a machine that is `free` from some hour on. The setup may be done before the components are `ready`."""
    setup_start = max(max(free, s.plan.frozen_until), ready - setup_hours)
    return earliest_free_start(s, m, setup_start, setup_hours + hours) + setup_hours


@inlined
def _collision_hours(s: Search, run: Run) -> float:
    """By how much a kept run finds its machine busy, its setup too short or its components missing."""
    hours = max(0.0, s.runs[run.before].earliest_end - run.setup_start - GRACE)
    hours += max(0.0, run.setup_hours - (run.start - run.setup_start) - GRACE)
    return hours + max(0.0, run.ready - run.start - GRACE)


@inlined
def _adopt_earliest_times(s: Search, run: Run) -> None:
    """Without backward timing the earliest times are final, and stock is not charged."""
    product = s.products[run.product]
    if not run.is_kept:
        run.setup_start, run.start, run.end = run.earliest_start - run.setup_hours, run.earliest_start, run.earliest_end
    set_cost(s, run, making_cost(s, run))
    if product.has_targets and (s.stocks[run.product].is_short or run.end > run.due + GRACE):
        price_shortages(s, run.product)
    for i in range(product.first_input, product.first_input + product.inputs):
        if s.products[s.inputs[i].component].has_targets:
            request_due_dates(s, s.inputs[i].component)


@inlined
def _time_run(s: Search, r: int) -> None:
    run = s.runs[r]
    is_edited = run.is_touched and run.visits == 1
    old_start, old_end, old_earlier_end = run.earliest_start, run.earliest_end, run.earlier_lots_end
    if run.ready_is_stale:
        update_ready(s, r)
    free = s.runs[run.before].earliest_end
    run.waits_for = run.supplier if run.ready > free + run.setup_hours else run.before
    if run.waits_for < s.plan.first_run:
        run.waits_for = NO_RUN
    if run.is_kept:
        set_time_violation(s, run, _collision_hours(s, run))
    else:
        run.earliest_start = earliest_start(s, run.machine, free, run.ready, run.setup_hours, run.hours)
        run.earliest_end = run.earliest_start + run.hours
        set_time_violation(s, run, max(0.0, run.earliest_end - s.plan.horizon - TINY))
    is_retimed = is_edited or run.earliest_start != old_start
    is_earlier = is_edited or run.earliest_start < old_start
    if s.products[run.product].is_component:
        run.earlier_lots_end = end_of_earlier_lots(s, run)
        if is_retimed or run.earlier_lots_end != old_earlier_end:
            requeue_users(s, r, is_earlier or run.earlier_lots_end < old_earlier_end)
    if not is_retimed:
        return
    following = s.runs[run.after]
    if following.is_alive and (
        following.waits_for == r or following.is_kept or following.time_violation > 0.0
        or run.earliest_end + following.setup_hours > following.earliest_start
    ):  # fmt: skip
        enqueue(s, run.after, following.earliest_start, is_earlier)
    if not s.settings.times_backward:
        _adopt_earliest_times(s, run)
    elif max(old_end, run.earliest_end) >= run.end - TINY:
        touch(s, r)


@kernel
def time_forward(s: Search, limit: float) -> bool:
    """Times the touched and queued runs, and all that they disturb.

    False means that the sequences have a cycle, or that the objective must end over the limit.
    """
    work = s.work
    for i in range(len(s.touched)):
        run = s.runs[s.touched[i]]
        if run.is_alive:
            enqueue(s, s.touched[i], run.earliest_start, True)
            run.visits = 0
    while work.queued > 0:
        r = dequeue(s)
        if s.runs[r].visits > work.max_visits:
            return False
        _time_run(s, r)
        if work.may_gain == 0 and not s.settings.times_backward and objective(s) > limit:
            return False
    return True
