"""Where a run that is being dragged comes to rest, and whether it may stay there."""

import math
from bisect import bisect_left
from collections.abc import Iterable
from datetime import datetime, time, timedelta

from lotsched.plan import HOUR_TOLERANCE, Run
from lotsched.plan.wording import figure, multiple_text
from lotsched.schedule.editing.editor import Editor, fixed_by_progress
from lotsched.schedule.resource import resource_findings, resource_use_of
from lotsched.schedule.run_columns import RunColumns

_ROUND_HOURS = (1 / 60, 1 / 12, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 24.0)
_MOST_DAYS = 1100


class Placing:
    """For the run in one row, or a new one. It looks only at the neighbours, so it can follow the mouse."""

    def __init__(self, editor: Editor, row: int | None) -> None:
        self._editor, self._row, self._shop = editor, row, editor.shop
        self._lanes: dict[str, list[Run]] = {}
        self._boundaries = self._shift_boundaries()
        self._boundaries += [step.start for step in self._shop.resource_steps]
        self._boundaries += {hour for resource in self._shop.resources.values() for hour, _ in resource.steps[1:]}
        if self._shop.frozen_until:
            self._boundaries.append(self._shop.frozen_until)

    def snapped_start(self, run: Run, reach: float, *, either_edge: bool = True) -> float:
        """The nearest start within `reach` hours that puts an edge of the run on a neighbour or a boundary."""
        marks, time = self._marks(run), self._editor.time_on(run.machine)
        setup = self._editor.setup_hours(self._neighbours(run)[0], run)
        starts = [time.pauses.after(other.end, self._editor.setup_hours(other, run)) for other in self._near(run)]
        starts += time.pauses.start_at(time.pauses.net(marks) + setup).tolist()
        # A setup may be done before a break, but not before the plan starts or during downtime.
        starts += [mark for mark in (*self._boundaries, *self._resumptions(run)) if mark >= setup]
        if self._shop.plan.sets_up_before_start:
            starts.append(0.0)
        if either_edge:
            hours = time.hours_between(run.start, run.end)
            starts += time.pauses.start_at(time.pauses.net(self._ends(run)) - hours).tolist()
        return _nearest(run.start, starts, reach)

    def snapped_end(self, run: Run, reach: float) -> float:
        return _nearest(run.end, self._ends(run), reach)

    def with_setup(self, run: Run) -> Run:
        return self._editor.with_setup(self._neighbours(run)[0], run)

    def overlap(self, run: Run) -> str | None:
        """What is in the run's way, and could be pushed aside."""
        run, name = self.with_setup(run), self._editor.item_of
        before, after = self._neighbours(run)
        if before and before.end > run.setup_start + HOUR_TOLERANCE:
            return f"Overlaps {name(before)}" if before.end > run.start else f"No time to set up {name(run)}"
        if after and run.end > self._setup_start(run, after) + HOUR_TOLERANCE:
            return f"Overlaps {name(after)}" if run.end > after.start else f"No time to set up {name(after)}"
        return None

    def objection(self, run: Run) -> str | None:
        """Why else the machine cannot take the run there. What it does beyond the machine is for the audit to say."""
        shop, run = self._shop, self.with_setup(run)
        before, after = self._neighbours(run)
        name = self._editor.item_of
        recipe = self._editor.recipe(name(run), run.machine)
        if self._row is not None and (problem := fixed_by_progress(self._editor.runs[self._row], run)):
            return problem
        if (run.start if shop.plan.sets_up_before_start else run.setup_start) < -HOUR_TOLERANCE:
            return "Begins before the plan does"
        if run.end > (shop.horizon or math.inf) + HOUR_TOLERANCE:
            return "Ends after the horizon"
        for start, end in shop.downtime_of(run.machine):
            if start < run.end - HOUR_TOLERANCE and end > run.setup_start + HOUR_TOLERANCE:
                return "Runs into downtime"
        if not recipe.can_pause and self._editor.time_on(run.machine).interruption(run.start, run.end) is not None:
            return "May not pause, and is too long for one stretch"
        if run.is_carried_over:
            return None
        if run.quantity > recipe.max_lot + 1e-6:
            return f"Over the largest lot of {figure(recipe.max_lot)}"
        joined = run.machine in shop.keeps_setup and any(o and name(o) == name(run) for o in (before, after))
        made = 0.0 if before else shop.campaign_before(run.machine, name(run))
        if made + run.quantity < recipe.min_lot * (1 - 1e-9) and not joined:
            return f"Under the minimum lot of {figure(recipe.min_lot)}"
        if recipe.lot_multiple and abs(math.remainder(run.quantity / recipe.lot_multiple, 1)) > 1e-6:
            return f"No {multiple_text(recipe.lot_multiple)}"
        return "Needs more of the resource than there is" if self._overdraws(run) else None

    def _overdraws(self, run: Run) -> bool:
        if not self._shop.resource_steps:
            return False
        during = [
            other._replace(start=max(other.start, run.start), end=min(other.end, run.end))
            for row, other in enumerate(self._editor.runs)
            if row != self._row and other.start < run.end and other.end > run.start
        ]
        return any(
            resource_findings(self._shop, resource_use_of(self._shop, RunColumns.of([run, *during], self._shop)))
        )

    def _ends(self, run: Run) -> list[float]:
        shop = self._shop
        dues = [shop.due_orders[row].due for row in shop.order_rows.get(self._editor.item_of(run), ())]
        before_others = [self._setup_start(run, other) for other in self._near(run._replace(start=run.end))]
        return [*before_others, *self._marks(run), *dues]

    def _setup_start(self, before: Run, run: Run) -> float:
        """The latest that a run's setup can begin."""
        return self._editor.time_on(run.machine).pauses.before(run.start, self._editor.setup_hours(before, run))

    def _resumptions(self, run: Run) -> list[float]:
        return [end for _, end in self._shop.pauses_of(run.machine)]

    def _marks(self, run: Run) -> list[float]:
        shop = self._shop
        stops = [hour for stop in (*shop.downtime_of(run.machine), *shop.pauses_of(run.machine)) for hour in stop]
        return [0.0, self._shop.horizon or 0.0, *self._boundaries, *stops]

    def _position(self, run: Run) -> tuple[list[Run], int]:
        if run.machine not in self._lanes:
            rows = self._editor.rows_on(run.machine)
            self._lanes[run.machine] = [self._editor.runs[row] for row in rows if row != self._row]
        lane = self._lanes[run.machine]
        return lane, bisect_left(lane, run.start, key=lambda other: other.start)

    def _near(self, run: Run) -> list[Run]:
        lane, index = self._position(run)
        return lane[max(0, index - 3) : index + 3]

    def _neighbours(self, run: Run) -> tuple[Run | None, Run | None]:
        lane, index = self._position(run)
        return lane[index - 1] if index else None, lane[index] if index < len(lane) else None

    def _shift_boundaries(self) -> list[float]:
        clock = self._shop.plan.clock
        if clock is None:
            return []
        first = clock.calendar.start.date()
        days = min((clock.moment_of(self._shop.horizon or 0).date() - first).days + 1, _MOST_DAYS)
        midnights = [datetime.combine(first + timedelta(day), time()) for day in range(-1, days)]
        return [
            clock.hour_of(midnight + timedelta(minutes=minute))
            for midnight in midnights
            for shift in clock.calendar.shifts
            if midnight.weekday() in shift.days
            for minute in (shift.start, shift.start + shift.minutes)
        ]


def _nearest(hour: float, marks: Iterable[float], reach: float) -> float:
    """With no mark in reach, a round time."""
    mark = min(marks, key=lambda mark: abs(mark - hour))
    return mark if abs(mark - hour) <= reach else round_time(hour, reach)


def round_time(hour: float, reach: float) -> float:
    """The roundest time nearby, in steps of at most `reach` hours."""
    step = max((step for step in _ROUND_HOURS if step <= reach), default=0.0)
    return round(hour / step) * step if step else hour
