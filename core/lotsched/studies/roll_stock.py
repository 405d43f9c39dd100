"""The stock of a batch plan that is rolled forward: what is on hand, what is on its way, and how old it is.

Each item has a ledger of what comes in and what goes out. What has come in by the hour, less what has gone out, is the
new opening stock. What is still on its way becomes receipts.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from lotsched.plan import HOUR_TOLERANCE, BatchPlan, Draft, Run, Shop
from lotsched.plan.shop import Item
from lotsched.plan.stock_ages import AgedLot, in_turn, newest, opening_lots, unused_parts
from lotsched.plan.wording import counted, figure, listed
from lotsched.schedule import Account
from lotsched.schedule.pauses import Pauses
from lotsched.studies.roll_progress import Floor, RunProgress, Stage
from lotsched.studies.roll_rows import Row, moved, served, tidy

_USE_BY_DIGITS = 6


class _Supply(NamedTuple):
    """A lot that arrives at `hour`. `row` is the receipt that stands for it until then."""

    hour: float
    lot: AgedLot
    row: Row


@dataclass
class _Ledger:
    """`draws` are (hour, quantity), those of the runs that have yet to start included; `drawn` have taken place.

    It `is_off_plan` if a run has made or used another quantity of it than was planned.
    """

    item: Item
    tolerance: float
    opening: list[AgedLot]
    supplies: list[_Supply] = field(default_factory=list)
    draws: list[tuple[float, float]] = field(default_factory=list)
    drawn: float = 0.0
    is_off_plan: bool = False
    issued: list[tuple[Run, float]] = field(default_factory=list)
    on_hand: list[AgedLot] = field(default_factory=list)


class RolledStock:
    """Takes the plan's own supplies. `follow` then adds the runs, and `write` puts the outcome into the draft.

    `owed` has, by row, what is left of each order that is due by the hour.
    """

    def __init__(
        self, shop: Shop, plan: BatchPlan, draft: Draft, runs: Sequence[Run], account: Account, hour: float
    ) -> None:
        self._shop, self._plan, self._hour, self._span = shop, plan, hour, account.span
        self._components = {use.component for use in shop.components}
        self.owed: dict[int, float] = {}
        self.written_off: dict[str, float] = {}
        self.notes: list[str] = []
        ages, self._ledgers = opening_lots(plan), dict[str, _Ledger]()
        for name, item in shop.items.items():
            stated = plan.products[item.row].opening_stock if name == item.product else 0.0
            opening = ages.get(name, [AgedLot(-math.inf, math.inf, stated)])
            self._ledgers[name] = _Ledger(item, account.stocks[name].tolerance, opening)
        # A run under way books its whole lot when it is done, so the receipt for its first part is set aside.
        self._parts: dict[tuple[str, int | None], float] = defaultdict(float)
        self._add_receipts(draft.get("receipts", ()), runs)
        ordered = [purchase for purchase in account.purchases if purchase.order_by <= hour + HOUR_TOLERANCE]
        for product, quantity, needed, _ in ordered:
            row = {"product": product, "due": moved(needed, hour), "reference": "Ordered as planned"}
            self._add_undated(product, needed, quantity, row)
        if ordered:
            self.notes.append(
                f"Taken as ordered, and now in stock or in Receipts: {counted(len(ordered), 'purchase')}."
            )

    def _add_receipts(self, rows: Iterable[Row], runs: Iterable[Run]) -> None:
        shop, hour = self._shop, self._hour
        carried = {(shop.as_item_run(run).product, run.number) for run in runs if run.is_carried_over and run.number}
        for receipt, row in zip(self._plan.receipts, rows, strict=True):
            name, arrives = shop.item_name(receipt.product, receipt.step), max(0.0, receipt.due)
            row = row | {key: moved(row[key], hour, may_be_past=True) for key in ("due", "use_by") if key in row}
            if (name, receipt.run) in carried and _moves_whole(shop.items[name]):
                self._parts[name, receipt.run] += receipt.quantity
            elif receipt.use_by is None:
                self._add_undated(name, arrives, receipt.quantity, row)
            else:
                lot = AgedLot(receipt.use_by, receipt.use_by, receipt.quantity)
                self._ledgers[name].supplies.append(_Supply(arrives, lot, row))

    def _add_undated(self, name: str, hour: float, quantity: float, row: Row) -> None:
        """It takes its turn like a lot that was made as it arrived."""
        turn = self._use_by(name, hour) if hour > 0 else -math.inf
        self._ledgers[name].supplies.append(_Supply(hour, AgedLot(turn, math.inf, quantity), row))

    def _use_by(self, name: str, end: float) -> float:
        life, clock = self._shop.items[name].max_wait_hours, self._plan.clock
        if life is not None and clock and name in self._components:
            return clock.last_start_within(end, life)
        return self._shop.expires_at(name, end)

    def totals(self) -> dict[str, float]:
        """By item, the opening stock and all that has arrived."""
        return {name: sum(lot.quantity for lot in self._arrived(ledger)) for name, ledger in self._ledgers.items()}

    def _arrived(self, ledger: _Ledger) -> list[AgedLot]:
        return in_turn([*ledger.opening, *(supply.lot for supply in ledger.supplies if self._is_past(supply.hour))])

    def _is_past(self, hour: float) -> bool:
        return hour <= self._hour + HOUR_TOLERANCE

    def follow(self, floor: Floor, remaining: Mapping[RunProgress, Run]) -> None:
        for progress in floor.runs:
            self._add_draws(floor, progress, remaining.get(progress))
            if not math.isclose(progress.made + progress.left, progress.run.quantity):
                for name in (progress.run.product, *(use.component for use in floor.uses_of[progress.run.product])):
                    self._ledgers[name].is_off_plan = True
        for progress in (progress for progress in floor.runs if progress.has_started):
            is_done = progress.stage is Stage.DONE
            end = min(progress.run.end, self._hour) if is_done else self._hour + remaining[progress].end
            self._add_output(progress, end)
        self.written_off = {name: lost for name, ledger in self._ledgers.items() if (lost := self._close(ledger))}
        if self.written_off:
            lots = listed([f"{figure(quantity)} of {name}" for name, quantity in self.written_off.items()])
            self.notes.append(f"Written off, since nothing uses it within its shelf life: {lots}.")

    def _add_draws(self, floor: Floor, progress: RunProgress, later: Run | None) -> None:
        """What a run has drawn for the part that it has yet to make is issued to it, and drawn again at hour 0."""
        for use in floor.uses_of[progress.run.product]:
            ledger, hour = self._ledgers[use.component], max(0.0, progress.run.start - use.lead_hours)
            quantity = use.quantity * (progress.made + progress.left)
            ledger.draws.append((min(hour, self._hour) if progress.has_started else hour, quantity))
            ledger.drawn += quantity * progress.has_started
            is_drawn_ahead = later and hour < self._hour - HOUR_TOLERANCE and later.start < use.lead_hours
            if later and (progress.has_started or is_drawn_ahead):
                ledger.issued.append((later, use.quantity * later.quantity))

    def _add_output(self, progress: RunProgress, end: float) -> None:
        run = progress.run
        ledger, use_by = self._ledgers[run.product], self._use_by(run.product, end)
        item = ledger.item
        if _moves_whole(item):
            parts = [(end + item.transport_hours, progress.made + self._parts[run.product, run.number])]
        else:
            parts = list(self._flow_of(progress, ledger))
        for hour, quantity in parts:
            row = _receipt(item, hour - self._hour, run.number, f"Made by run {run.number}")
            if use_by < math.inf:
                row["use_by"] = tidy(use_by - self._hour)
            if quantity > 0:
                ledger.supplies.append(_Supply(hour, AgedLot(use_by, use_by, quantity), row))
            else:  # a report has corrected what an earlier roll took to be made
                ledger.drawn -= quantity

    def _flow_of(self, progress: RunProgress, ledger: _Ledger) -> Iterator[tuple[float, float]]:
        """Output that can be used as it is made. What is still travelling arrives in parts, each in time for a need."""
        run, lag = progress.run, ledger.item.transport_hours
        end, pauses = min(run.end, self._hour), Pauses(self._shop.pauses_of(run.machine))
        worked = float(pauses.hours_between(run.start, end))
        if self._is_past(end + lag) or worked <= 0 or progress.made <= 0:
            yield (end + lag if progress.made > 0 else end), progress.made
            return
        needs = [*(hour for hour, _ in ledger.draws), *(due for due, _ in self._orders_of(ledger.item.name))]
        arrived = 0.0
        for hour in sorted({self._hour, end + lag, *(hour for hour in needs if self._hour < hour < end + lag)}):
            total = progress.made * max(0.0, float(pauses.hours_between(run.start, hour - lag))) / worked
            yield hour, total - arrived
            arrived = total

    def _orders_of(self, name: str) -> list[tuple[float, int]]:
        """The due hours and the rows in the plan, the oldest first."""
        shop = self._shop
        return sorted((shop.due_orders[row].due, shop.due_rows[row]) for row in shop.order_rows.get(name, ()))

    def _close(self, ledger: _Ledger) -> float:
        """Works out what is on hand, and returns what is written off. Runs draw first, and orders take what is left."""
        name, lots, orders = ledger.item.name, self._arrived(ledger), self._orders_of(ledger.item.name)
        needs = [*ledger.draws, *((due, self._plan.orders[row].quantity) for due, row in orders)]
        # A component that the reports leave over would force a solve to make something of it, so it goes at once.
        lost = unused_parts(
            lots,
            lambda hour: sum(quantity for time, quantity in needs if time <= max(0.0, hour) + HOUR_TOLERANCE),
            self._span if ledger.is_off_plan and name in self._components else self._hour,
        )
        lots = [lot._replace(quantity=lot.quantity - part) for lot, part in zip(lots, lost, strict=True)]
        stock = sum(lot.quantity for lot in lots) - ledger.drawn
        if ledger.drawn < 0:  # a report has corrected what an earlier roll took to be used
            lots.insert(0, AgedLot(-math.inf, math.inf, -ledger.drawn))
        if stock < -ledger.tolerance:
            self._cover(ledger, -stock)
        for position, (run, quantity) in enumerate(ledger.issued):
            if not run.is_carried_over:
                ledger.issued[position] = run, (taken := min(quantity, max(stock, 0.0)))
                stock -= taken
        for row in (row for due, row in orders if self._is_past(due)):
            self.owed[row], stock = served(self._plan.orders[row].quantity, max(stock, 0.0), ledger.tolerance)
        ledger.on_hand = newest(lots, stock if stock > ledger.tolerance else 0.0)
        return sum(lost)

    def _cover(self, ledger: _Ledger, lacking: float) -> None:
        """Reported runs used more than there was. They took it from a lot on its way, or the stock was wrong."""
        ledger.supplies.sort(key=attrgetter("hour"))
        for position, supply in enumerate(ledger.supplies):
            if not self._is_past(supply.hour) and "run" in supply.row:
                taken = min(lacking, supply.lot.quantity)
                ledger.supplies[position] = supply._replace(
                    lot=supply.lot._replace(quantity=supply.lot.quantity - taken)
                )
                lacking -= taken
        if lacking > ledger.tolerance:
            self.notes.append(
                f"The runs used {figure(lacking)} more {ledger.item.name} than the plan had. It opens with none: "
                "check its stock."
            )

    def write(self, draft: Draft) -> None:
        receipts = self._what_stores_cannot_hold()
        draft["stock_ages"] = []
        for name, ledger in self._ledgers.items():
            item, stock = ledger.item, tidy(sum(lot.quantity for lot in ledger.on_hand))
            if name == item.product:
                draft["products"][item.row]["opening_stock"] = stock
                draft["stock_ages"] += self._ages(name, ledger.on_hand)
            elif stock:
                receipts.append((0.0, item, _receipt(item, 0.0, None, "Work in progress"), stock))
            for run, quantity in ledger.issued:
                receipts.append((0.0, item, _receipt(item, 0.0, run.number, f"Issued to run {run.number}"), quantity))
            coming = (supply for supply in ledger.supplies if not self._is_past(supply.hour))
            receipts += [(supply.hour - self._hour, item, supply.row, supply.lot.quantity) for supply in coming]
        receipts.sort(key=lambda entry: (round(entry[0], _USE_BY_DIGITS), entry[1].index, entry[2].get("run", 0)))
        draft["receipts"] = [row | {"quantity": tidy(quantity)} for _, _, row, quantity in receipts if tidy(quantity)]

    def _what_stores_cannot_hold(self) -> list[tuple[float, Item, Row, float]]:
        """A plan cannot open with an overfull store, so the newest of it arrives at hour 0, when runs can draw it."""
        receipts = []
        for store in () if self._shop.stock_count_hours else self._shop.stores.values():
            ledgers = [self._ledgers[name] for name in store.items if self._shop.items[name].space]
            excess = sum(own.item.space * lot.quantity for own in ledgers for lot in own.on_hand) - store.capacity
            for ledger in ledgers:
                while ledger.on_hand and excess > ledger.item.space * ledger.tolerance:
                    lot = ledger.on_hand.pop()
                    part = min(lot.quantity, excess / ledger.item.space)
                    ledger.on_hand += [lot._replace(quantity=lot.quantity - part)] * (part < lot.quantity)
                    row = _receipt(ledger.item, 0.0, None, "No room in its store") | self._date_of(lot)
                    receipts.append((0.0, ledger.item, row, part))
                    excess -= part * ledger.item.space
        return receipts

    def _ages(self, name: str, lots: Sequence[AgedLot]) -> list[Row]:
        """Stock that does not expire needs no row, unless it is younger than some that does."""
        rows: list[Row] = []
        for _, group in groupby(lots, lambda lot: round(lot.use_by, _USE_BY_DIGITS)):
            same = list(group)
            if rows or same[0].use_by < math.inf:
                quantity = tidy(sum(lot.quantity for lot in same))
                rows.append({"product": name, "quantity": quantity} | self._date_of(same[0]))
        return rows

    def _date_of(self, lot: AgedLot) -> Row:
        if lot.use_by == math.inf:
            return {}
        return {"use_by": moved(getattr(lot.use_by, "text", lot.use_by), self._hour, may_be_past=True)}


def _moves_whole(item: Item) -> bool:
    return item.phases[0].transport == "lot"


def _receipt(item: Item, due: float, run: int | None, reference: str) -> Row:
    row: Row = {"product": item.product, "due": tidy(due), "reference": reference}
    return row | ({} if item.name == item.product else {"step": item.step}) | ({} if run is None else {"run": run})
