"""Downtime: a run and its setup must fit between two stops of their machine."""

from lotsched.solvers.batch.compiled.kernels import inlined
from lotsched.solvers.batch.model.records import TINY
from lotsched.solvers.batch.state.records import Search


@inlined
def _first_ending_after(s: Search, m: int, time: float) -> int:
    low = s.machines[m].first_downtime
    high = low + s.machines[m].downtimes
    while low < high:
        middle = (low + high) >> 1
        if s.downtime[middle].end <= time:
            low = middle + 1
        else:
            high = middle
    return low


@inlined
def earliest_free_start(s: Search, m: int, start: float, length: float) -> float:
    """The earliest start, from a given one on, of a stretch without downtime."""
    machine = s.machines[m]
    for i in range(_first_ending_after(s, m, start + TINY), machine.first_downtime + machine.downtimes):
        if s.downtime[i].start >= start + length - TINY:
            break
        start = s.downtime[i].end
    return start


@inlined
def latest_free_end(s: Search, m: int, end: float, length: float) -> float:
    """The latest end, up to a given one, of a stretch without downtime."""
    machine = s.machines[m]
    last = min(_first_ending_after(s, m, end), machine.first_downtime + machine.downtimes - 1)
    for i in range(last, machine.first_downtime - 1, -1):
        if s.downtime[i].end <= end - length + 2 * TINY:
            break
        if s.downtime[i].start < end - 2 * TINY:
            end = s.downtime[i].start
    return end
