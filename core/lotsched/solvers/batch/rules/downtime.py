"""Spans that must not be touched. For a run with its setup that is downtime.

The work of a run that may not pause must also keep clear of interruptions: pauses, and the plant's time off.
Both kinds stand in `Search.spans`, and are named by their first row and their number.
"""

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.model.records import TINY
from lotsched.solvers.batch.state.records import Search


@inlined
def _first_ending_after(s: Search, first: int, count: int, time: float) -> int:
    low, high = first, first + count
    while low < high:
        middle = (low + high) >> 1
        if s.spans[middle].end <= time:
            low = middle + 1
        else:
            high = middle
    return low


@inlined
def earliest_clear_start(s: Search, first: int, count: int, start: float, length: float) -> float:
    """The earliest start, from a given one on, of a stretch that touches none of the spans."""
    for i in range(_first_ending_after(s, first, count, start + TINY), first + count):
        if s.spans[i].start >= start + length - TINY:
            break
        start = s.spans[i].end
    return start


@inlined
def latest_clear_end(s: Search, first: int, count: int, end: float, length: float) -> float:
    """The latest end, up to a given one, of a stretch that touches none of the spans."""
    for i in range(min(_first_ending_after(s, first, count, end), first + count - 1), first - 1, -1):
        if s.spans[i].end <= end - length + 2 * TINY:
            break
        if s.spans[i].start < end - 2 * TINY:
            end = s.spans[i].start
    return end


@kernel
def downtime_within(s: Search, m: int, start: float, end: float) -> int:
    """The first of a machine's stops that lies in a stretch, or -1."""
    first, count = s.machines[m].first_downtime, s.machines[m].downtimes
    i = _first_ending_after(s, first, count, start + 2 * TINY)
    return i if i < first + count and s.spans[i].start < end - 2 * TINY else -1
