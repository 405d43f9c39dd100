"""What a batch plan's stock gains besides the planned output of its runs: receipts, and what the floor made extra."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from lotsched.plan.batch import BatchPlan
from lotsched.plan.findings import Place
from lotsched.plan.items import Item
from lotsched.plan.runs import HOUR_TOLERANCE, Run
from lotsched.plan.stock_ages import AgedLot, DatedLot, dated_lots, opening_lots, unused_parts


class Arrival(NamedTuple):
    """A receipt. `row` is its row in the plan, or -1 for what a finished run made beyond its quantity."""

    item: str
    hour: float
    quantity: float
    row: int


class Supplies:
    """`written_off` is, by product, the opening stock that expires before any order needs it. It does not count.

    The methods take the runs that have begun, which name items.
    """

    def __init__(self, plan: BatchPlan, items: Mapping[str, Item], receipts: Sequence[Arrival]) -> None:
        self._plan, self._items, self._receipts = plan, items, receipts
        self._horizon = plan.settings.horizon_hours
        self._opening = opening_lots(plan)
        self.written_off: dict[str, float] = {}
        # Whether a component is used in time depends on the schedule, so there it is a rule to keep.
        for name in sorted(self._opening.keys() - {use.component for use in plan.components}):
            self._write_off(name)

    def _write_off(self, name: str) -> None:
        lots, orders = self._opening[name], [order for order in self._plan.orders if order.product == name]
        parts = unused_parts(
            lots, lambda hour: sum(o.quantity for o in orders if o.due <= hour + HOUR_TOLERANCE), self._horizon
        )
        if any(parts):
            self.written_off[name] = sum(parts)
            self._opening[name] = [
                lot._replace(quantity=lot.quantity - part) for lot, part in zip(lots, parts, strict=True)
            ]

    def arrivals(self, begun: Iterable[Run]) -> list[Arrival]:
        """The part of a lot that was made before the plan arrives with the rest, whenever its run now ends."""
        begun = [run for run in begun if run.product in self._items]
        arrivals, run_of = list(self._receipts), self._runs_of_parts(begun)
        for index, arrival in enumerate(arrivals) if run_of else ():
            if run := run_of.get(arrival.row):
                quantity = arrival.quantity
                if run.finished and run.made is not None:
                    quantity = min(quantity, run.made)
                arrivals[index] = arrival._replace(hour=self._arrives(run), quantity=quantity)
        extra = (run for run in begun if run.output > run.quantity)
        arrivals += [Arrival(run.product, self._arrives(run), run.output - run.quantity, -1) for run in extra]
        return [arrival for arrival in arrivals if arrival.hour <= self._horizon + HOUR_TOLERANCE]

    def dated_lots(self, begun: Iterable[Run]) -> list[DatedLot]:
        """Each item's stand together, in order."""
        rows, run_of = self._plan.receipts, self._runs_of_parts(begun)
        names = [*self._opening, *(name for name, _, _, row in self._receipts if rows[row].use_by is not None)]
        lots = {
            name: list(self._opening.get(name, [AgedLot(-math.inf, math.inf, self._items[name].opening_stock)]))
            for name in names
        }
        for name, hour, quantity, row in self._receipts if lots else ():
            if (use_by := rows[row].use_by) is not None:
                rest = run_of[row].counted_quantity if row in run_of else 0.0
                lots[name].append(AgedLot(use_by, use_by, quantity + rest, Place("receipts", row, "use_by")))
            elif hour == 0 and name in lots:
                lots[name].append(AgedLot(-math.inf, math.inf, quantity))
        return [lot for name, own in lots.items() for lot in dated_lots(name, own, self._horizon)]

    def _runs_of_parts(self, begun: Iterable[Run]) -> dict[int, Run]:
        """By the row of a receipt, the run under way that makes the rest of its lot."""
        carried = {(run.number, run.product): run for run in begun if run.is_carried_over and run.number is not None}
        return {
            row: carried[key]
            for name, _, _, row in (self._receipts if carried else ())
            if (key := (self._plan.receipts[row].run, name)) in carried
            and self._items[name].phases[0].transport == "lot"
        }

    def _arrives(self, run: Run) -> float:
        return max(0.0, run.end + self._items[run.product].transport_hours)
