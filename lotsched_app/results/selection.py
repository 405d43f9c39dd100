"""The runs or orders that the planner has selected or typed to find, shared by all charts and tables."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, Signal

from lotsched.plan.wording import counted, figure, listed
from lotsched.schedule.pegging import Pegging
from lotsched_app.charts.bars import Bars
from lotsched_app.charts.gantt_painter import Emphasis


class Selection(QObject):
    """Holds rows: of `runs`, or else of `orders`. `bars` is the result that they belong to."""

    changed = Signal()
    search_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.bars: Bars | None = None
        self.runs: list[int] = []
        self.orders: list[int] = []
        self.search = ""
        self._pegging: Pegging | None = None

    def move_to(self, bars: Bars | None, *, keep: bool) -> None:
        """Takes a new result, without a signal. Edits leave runs in their rows, so those can be kept."""
        old, self.bars, self._pegging = self.bars, bars, None
        if not (keep and old and bars):
            self.runs, self.orders = [], []
            return
        before, after = old.result.runs, bars.result.runs
        self.runs = [row for row in self.runs if row < len(after) and after[row].product == before[row].product]
        self.orders = self.orders if old.shop.due_orders is bars.shop.due_orders else []

    def select_runs(self, rows: Iterable[int]) -> None:
        self._select(sorted(rows), [])

    def select_orders(self, rows: Iterable[int]) -> None:
        self._select([], sorted(rows))

    def pick(self, row: int, adds: bool = False) -> None:
        """A click on a run, or with -1 beside any."""
        clicked = {row} - {-1}
        self.select_runs(clicked ^ set(self.runs) if adds else clicked)

    def find(self, text: str) -> None:
        self.search = text.strip().casefold()
        self.search_changed.emit()

    def matches(self, *texts: str | None) -> bool:
        return any(self.search in text.casefold() for text in texts if text) or not self.search

    def found_runs(self) -> list[int]:
        """The runs whose product or machine holds the text, or that serve an order whose reference does."""
        if self.bars is None:
            return []
        runs, shop = self.bars.result.runs, self.bars.shop
        if not self.search:
            return list(range(len(runs)))
        names = set(filter(self.matches, (*shop.items, *shop.machines)))
        orders = [row for row, order in enumerate(shop.due_orders) if self.matches(order.reference)]
        serving = self._making(self.bars, orders)
        return [row for row, run in enumerate(runs) if run.product in names or run.machine in names or row in serving]

    def products(self) -> set[str]:
        """Those of the selected runs and orders, or else those that were found."""
        if self.bars is None:
            return set()
        runs, shop = self.bars.result.runs, self.bars.shop
        chosen = {runs[row].product for row in self.runs} | {shop.due_orders[row].product for row in self.orders}
        return chosen or (set(filter(self.matches, shop.items)) if self.search else set())

    def emphasis(self) -> Emphasis:
        if (bars := self.bars) is None:
            return Emphasis()
        if self.runs:
            return self._of_runs(bars)
        if self.orders:
            making = self._making(bars, self.orders)
            note = f"{_named(bars, self.orders)} · served by {counted(len(making), 'run') if making else 'no run'}"
            return Emphasis((), making, self.orders, note, dims=True)
        if self.search:
            found = self.found_runs()
            return Emphasis((), found, (), f"{counted(len(found), 'run')} found", dims=True)
        return Emphasis()

    def _select(self, runs: list[int], orders: list[int]) -> None:
        if (runs, orders) != (self.runs, self.orders):
            self.runs, self.orders = runs, orders
            self.changed.emit()

    def _pegged(self, bars: Bars) -> Pegging:
        self._pegging = self._pegging or Pegging(bars.shop, bars.result.runs)
        return self._pegging

    def _making(self, bars: Bars, orders: list[int]) -> set[int]:
        """The runs, at all stages, whose output goes to these orders."""
        last = {row for order in orders for row in self._pegged(bars).runs_for(order)}
        return last | self._pegged(bars).feeders_of(last) if last else last

    def _of_runs(self, bars: Bars) -> Emphasis:
        runs = [bars.result.runs[row] for row in self.runs]
        names = listed(list(dict.fromkeys(run.product for run in runs)), most=2)
        notes = [f"{figure(sum(run.quantity for run in runs))} of {names}"]
        if not (bars.shop.due_orders or bars.shop.components):
            return Emphasis(self.runs, note=notes[0])
        pegging = self._pegged(bars)
        feeders, users = pegging.feeders_of(self.runs), pegging.users_of(self.runs)
        orders = sorted(pegging.orders_of(self.runs))
        notes += [
            f"{link} {counted(len(rows), 'run')}" for link, rows in (("fed by", feeders), ("feeds", users)) if rows
        ]
        notes.append(f"serves {_named(bars, orders)}" if orders else "goes to stock")
        return Emphasis(self.runs, feeders | users, orders, " · ".join(notes), dims=bool(feeders or users))


def _named(bars: Bars, orders: list[int]) -> str:
    references = [reference for row in orders if (reference := bars.shop.due_orders[row].reference)]
    return listed(references, most=3) if len(references) == len(orders) else counted(len(orders), "order")
