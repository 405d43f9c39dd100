"""Where a run's setup begins and its work ends, given its machine's pauses."""

import math

from lotsched.plan import HOUR_TOLERANCE, Shop
from lotsched.plan.intervals import merged
from lotsched.schedule.pauses import Pauses


class MachineTime:
    def __init__(self, shop: Shop, machine: str) -> None:
        self._shop, self._machine = shop, machine
        self.pauses = Pauses(shop.pauses_of(machine))

    def hours_between(self, start: float, end: float) -> float:
        return float(self.pauses.hours_between(start, end))

    def interruption(self, start: float, end: float) -> float | None:
        """When work between two hours first has to stop."""
        stop = float(self.pauses.first_interruption(start, end, self._shop.plant_breaks))
        return stop if math.isfinite(stop) else None

    def unbroken_start(self, start: float, hours: float, setup_hours: float, *, only_later: bool = False) -> float:
        """The nearest start from which so many hours of work need no pause. It stays if no stretch is long enough."""
        if self.interruption(start, self.pauses.after(start, hours)) is None:
            return start
        shop, starts = self._shop, []
        downtime = shop.downtime_of(self._machine)
        stops = [*merged([*shop.pauses_of(self._machine), *downtime]), *((hour, hour) for hour in shop.plant_breaks)]
        # A setup may pause, but it cannot begin before the plan does or lie in downtime.
        resumes = {end for _, end in downtime}
        free = max(self.pauses.after(0.0, setup_hours), start if only_later else 0.0)
        for begin, end in [*sorted(stops), (math.inf, math.inf)]:
            latest = min(begin, shop.horizon or math.inf) - hours
            if latest >= free - HOUR_TOLERANCE / 2:
                starts.append(max(free, min(start, latest)))
            free = max(free, self.pauses.after(end, setup_hours) if end in resumes else end)
        return min(starts, key=lambda hour: abs(hour - start), default=start)
