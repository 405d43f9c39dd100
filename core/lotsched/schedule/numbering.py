"""Run numbers. A number stays with its run, and is never used again."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from math import inf
from operator import attrgetter
from typing import NamedTuple, TypeVar

from lotsched.plan import HOUR_TOLERANCE, Run, Schedule

_AnySchedule = TypeVar("_AnySchedule", bound=Schedule)
_SIGNIFICANT_DIGITS = 9
# How many runs on each side of a start are tried as its match.
_NEIGHBOURS = 3


class _Likeness(NamedTuple):
    """Two runs of one product and step are alike if they agree in `key`, and start within `hours` of each other."""

    key: Callable[[Run], Hashable]
    hours: float


def _lot(run: Run) -> str:
    return f"{run.quantity:.{_SIGNIFICANT_DIGITS}g}"


# The closest likeness comes first.
_LIKENESSES = (
    _Likeness(lambda run: (run.machine, _lot(run)), HOUR_TOLERANCE),
    _Likeness(lambda run: (run.machine, _lot(run)), 4.0),
    _Likeness(attrgetter("machine"), HOUR_TOLERANCE),
    _Likeness(_lot, 24.0),
    _Likeness(attrgetter("machine"), 24.0),
    _Likeness(_lot, inf),
    _Likeness(lambda run: None, 24.0),
)


def numbered(schedule: _AnySchedule, earlier: Schedule | None = None) -> _AnySchedule:
    """The schedule with a number on each run.

    A run that has none, or repeats one, takes that of the `earlier` run that it resembles, or else a new one.
    """
    runs, taken, bare = list(schedule.runs), set[int | None](), list[int]()
    for row, run in enumerate(runs):
        if run.number is None or run.number in taken:
            bare.append(row)
        else:
            taken.add(run.number)
    earlier = numbered(earlier) if earlier else Schedule(())
    last = max(schedule.last_number, earlier.last_number)
    if not bare:
        return schedule if last == schedule.last_number else replace(schedule, last_number=last)
    # Reports count from a run's first unit, so another run must not take the number of one that has begun.
    begun = {run for run in runs if run.has_begun}
    unclaimed = [run for run in earlier.runs if run.number not in taken and (not run.has_begun or run in begun)]
    bare.sort(key=lambda row: runs[row].start)
    matches = matched(unclaimed, [runs[row] for row in bare])
    for position, row in enumerate(bare):
        last += position not in matches
        runs[row] = runs[row]._replace(number=unclaimed[matches[position]].number if position in matches else last)
    return replace(schedule, runs=tuple(runs), last_number=last)


def matched(old: Sequence[Run], new: Sequence[Run]) -> dict[int, int]:
    """For each position in `new` that has one, the position of the old run that is recognisably the same."""
    matches: dict[int, int] = {}
    for key, hours in _LIKENESSES:
        used = set(matches.values())
        if len(used) == min(len(old), len(new)):
            break
        groups: dict[Hashable, tuple[list[tuple[float, int]], ...]] = defaultdict(lambda: ([], []))
        for side, (runs, done) in enumerate(((old, used), (new, matches))):
            for position, run in enumerate(runs):
                if position not in done:
                    groups[run.product, run.step, key(run)][side].append((run.start, position))
        for olds, news in groups.values():
            matches.update(_nearest_pairs(sorted(olds), sorted(news), hours))
    return matches


def _nearest_pairs(
    olds: list[tuple[float, int]], news: list[tuple[float, int]], hours: float
) -> Iterator[tuple[int, int]]:
    """Takes (start, position) in order, and gives (new position, old position)."""
    if len(olds) == len(news) and all(abs(old[0] - new[0]) <= hours for old, new in zip(olds, news, strict=True)):
        # Like runs that have all shifted keep their order, even where each now lies nearer to its neighbour's place.
        yield from ((new[1], old[1]) for old, new in zip(olds, news, strict=True))
        return
    pairs: list[tuple[float, int, int]] = []
    for start, new in news:
        place = bisect_left(olds, (start, 0))
        near = olds[max(0, place - _NEIGHBOURS) : place + _NEIGHBOURS]
        pairs += [(abs(old_start - start), new, old) for old_start, old in near if abs(old_start - start) <= hours]
    paired_new, paired_old = set(), set()
    for _, new, old in sorted(pairs):
        if new not in paired_new and old not in paired_old:
            paired_new.add(new)
            paired_old.add(old)
            yield new, old
