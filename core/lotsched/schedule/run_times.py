"""When each run is set up, and when it works."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lotsched.plan import Shop
from lotsched.schedule.curve import Floats
from lotsched.schedule.pauses import Pauses, Spans
from lotsched.schedule.run_columns import Indices, RunColumns


@dataclass(frozen=True, eq=False)
class RunTimes:
    """`runs` are those that the audit could use, in the order of their starts. All else goes by a schedule's rows.

    `setup_hours` is what each run's setup needs, and `previous` is the row of its machine's run before it, or -1.
    """

    shop: Shop
    runs: RunColumns
    setup_hours: Floats
    previous: Indices

    @cached_property
    def work(self) -> Spans:
        """The spans between pauses in which runs work, by row and then by time."""
        return self._spans(lambda pauses, runs: pauses.spans(runs.start, runs.end))

    @cached_property
    def setups(self) -> Spans:
        """The spans in which setups are done: the hours that each needs, from its start. The run may start later."""

        def spans_of(pauses: Pauses, runs: RunColumns) -> Spans:
            hours = self.setup_hours[runs.row]
            done = np.where(hours > 0, pauses.end_at(pauses.net(runs.setup_start) + hours), runs.setup_start)
            return pauses.spans(runs.setup_start, np.minimum(done, runs.start))

        return self._spans(spans_of)

    @cached_property
    def positions(self) -> Indices:
        """Where each row is in `runs`, or -1."""
        positions = np.full(len(self.previous), -1)
        positions[self.runs.row] = np.arange(len(self.runs.row))
        return positions

    @cached_property
    def by_machine(self) -> list[RunColumns]:
        return self.runs.split_by(self.runs.machine, len(self.shop.machines))

    @cached_property
    def by_item(self) -> list[RunColumns]:
        return self.runs.split_by(self.runs.product, len(self.shop.items))

    def work_of(self, row: int) -> list[tuple[float, float]]:
        return _spans_of(self.work, row)

    def setup_of(self, row: int) -> list[tuple[float, float]]:
        return _spans_of(self.setups, row)

    def output(self) -> RunColumns:
        """The runs cut at their pauses, each part with its share of the lot. A run that never works stays whole."""
        rows, starts, ends = self.work
        worked = np.bincount(rows, ends - starts, len(self.previous))
        parts = self.runs.take(self.positions[rows])
        parts = parts._replace(start=starts, end=ends, quantity=parts.quantity * ((ends - starts) / worked[rows]))
        idle = self.runs.take(worked[self.runs.row] == 0)
        return RunColumns._make(map(np.concatenate, zip(parts, idle, strict=True)))

    def _spans(self, spans_of: Callable[[Pauses, RunColumns], Spans]) -> Spans:
        parts = []
        for machine, runs in zip(self.shop.machines, self.by_machine, strict=True):
            spans = spans_of(Pauses(self.shop.pauses_of(machine)), runs)
            parts.append(spans._replace(owner=runs.row[spans.owner]))
        rows, starts, ends = map(np.concatenate, zip(*parts, strict=True))
        order = np.argsort(rows, kind="stable")
        return Spans(rows[order], starts[order], ends[order])


def _spans_of(spans: Spans, row: int) -> list[tuple[float, float]]:
    low, high = spans.owner.searchsorted([row, row + 1])
    return list(zip(spans.start[low:high].tolist(), spans.end[low:high].tolist(), strict=True))
