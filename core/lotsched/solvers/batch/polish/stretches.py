"""A machine's time between its pauses. Plan hours are linear in net hours while each moment stays in its stretch."""

import math
from bisect import bisect_left, bisect_right
from itertools import accumulate
from typing import NamedTuple

from lotsched.plan import HOUR_TOLERANCE
from lotsched.schedule.pauses import Pauses
from lotsched.solvers.batch.polish.program import Program, Terms, constant


class Moment(NamedTuple):
    """`now` is the value that `hour` has in the known schedule."""

    now: float
    hour: Terms


def fixed(hour: float) -> Moment:
    return Moment(hour, constant(hour))


class Stretches:
    def __init__(self, program: Program, pauses: list[tuple[float, float]]) -> None:
        self._program, self._spans, self.pauses = program, pauses, Pauses(pauses)
        self._starts, self._ends = [start for start, _ in pauses], [end for _, end in pauses]
        self._paused = list(accumulate((end - start for start, end in pauses), initial=0.0))
        self._net_starts = [self.net(start) for start in self._starts]

    def net(self, hour: float) -> float:
        """The hour less the pauses before it."""
        return float(self.pauses.net(hour)) if self._spans else hour

    def moment(self, net: Terms, *, is_end: bool = False) -> Moment:
        """The plan hour of a net hour, which is held in its stretch. Work ends before a pause, and starts after."""
        now = self._program.value(net)
        if not self._spans:
            return Moment(now, net)
        stretch = bisect_right(self._net_starts, now + (-HOUR_TOLERANCE if is_end else HOUR_TOLERANCE))
        self._keep_between(net, self._net_starts, stretch)
        return Moment(now + self._paused[stretch], net + constant(self._paused[stretch]))

    def net_of(self, moment: Moment) -> Terms:
        """The net hour of a plan hour, which is held in its stretch or its pause."""
        if not self._spans:
            return moment.hour
        over = bisect_right(self._ends, moment.now)
        start, end = self._spans[over] if over < len(self._spans) else (math.inf, math.inf)
        if moment.now > start:
            self._program.keep_within(moment.hour, start, end)
            return constant(self._net_starts[over])
        self._program.keep_within(moment.hour, self._ends[over - 1] if over else -math.inf, start)
        return moment.hour + constant(-self._paused[over])

    def keep_unbroken(self, start: Moment, end: Moment, breaks: list[float]) -> None:
        """Work that lies between two breaks in the plan's clock stays between them."""
        stretch = bisect_right(breaks, (start.now + end.now) / 2)
        for moment in (start, end):
            self._keep_between(moment.hour, breaks, stretch)

    def pieces(self, start: Moment, end: Moment) -> list[tuple[Moment, Moment]]:
        """The parts of a span that lie outside the pauses."""
        inside = self._spans[bisect_right(self._ends, start.now) : bisect_left(self._starts, end.now)]
        edges = [start, *(fixed(hour) for pause in inside for hour in pause), end]
        pieces = zip(edges[::2], edges[1::2], strict=True)
        return [(first, last) for first, last in pieces if last.now > first.now + HOUR_TOLERANCE]

    def _keep_between(self, hour: Terms, edges: list[float], stretch: int) -> None:
        lower, upper = (
            edges[stretch - 1] if stretch else -math.inf,
            edges[stretch] if stretch < len(edges) else math.inf,
        )
        self._program.keep_within(hour, lower, upper)
