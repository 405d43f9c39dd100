"""The runs that wait to be timed: a binary heap, lowest key first."""

from lotsched.solvers.batch.compiled.kernels import inlined
from lotsched.solvers.batch.state.journal import save_run
from lotsched.solvers.batch.state.records import Search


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
    i = work.queued
    work.queued += 1
    while i > 0 and queue[(i - 1) >> 1].key > key:
        queue[i] = queue[(i - 1) >> 1]
        i = (i - 1) >> 1
    queue[i].key, queue[i].run = key, r


@inlined
def dequeue(s: Search) -> int:
    work, queue = s.work, s.queue
    r = queue[0].run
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
    work.timed_runs += 1.0
    run.is_queued = run.may_gain = False
    run.visits += 1
    return r
