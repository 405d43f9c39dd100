"""The runs that wait to be timed: a binary heap, lowest key first."""

from lotsched.solvers.batch.compiled.kernels import inlined
from lotsched.solvers.batch.state.journal import save_run
from lotsched.solvers.batch.state.records import RECEIPT, Run, Search


@inlined
def backward_key(s: Search, run: Run) -> float:
    """Latest first. With resources under both timings, the earliest ends give the order (see `rules/resources.py`)."""
    return -run.earliest_end if len(s.resources) > 0 and s.settings.times_forward else -run.end


@inlined
def _count_on_machine(s: Search, run: Run, change: int) -> None:
    if len(s.resources) > 0 and run.routing != RECEIPT:
        queued = s.queued_on[run.machine]
        queued.runs = change + (queued.runs if queued.move == s.work.move else 0)
        queued.move = s.work.move


@inlined
def enqueue(s: Search, r: int, key: float, may_gain: bool) -> None:
    """While no queued run `may_gain`, the objective can only rise, and timing can give up early."""
    save_run(s, r)
    run, work, queue = s.runs[r], s.work, s.queue
    if may_gain and not run.may_gain:
        run.may_gain = True
        work.may_gain += 1
    if run.is_queued:
        return
    run.is_queued = True
    _count_on_machine(s, run, 1)
    i = work.queued
    work.queued += 1
    while i > 0 and queue[(i - 1) >> 1].key > key:
        queue[i] = queue[(i - 1) >> 1]
        i = (i - 1) >> 1
    queue[i].key, queue[i].run = key, r


@inlined
def dequeue(s: Search) -> int:
    work, queue = s.work, s.queue
    r, work.priority = queue[0].run, queue[0].key
    work.queued -= 1
    last, i, child = work.queued, 0, 1
    while child < last:
        child += queue[child + 1].key < queue[child].key
        if child == last or queue[child].key >= queue[last].key:
            break
        queue[i] = queue[child]
        i, child = child, 2 * child + 1
    if i != last:
        queue[i] = queue[last]
    run = s.runs[r]
    work.may_gain -= run.may_gain
    run.is_queued = run.may_gain = False
    run.visits += 1
    _count_on_machine(s, run, -1)
    return r
