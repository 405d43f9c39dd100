"""Which runs feed which, and which orders they serve. Each item's stock is used first in, first out."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Literal, NamedTuple

from lotsched.plan import Run, Shop
from lotsched.schedule.buying import Purchase


class _Need(NamedTuple):
    """`row` is that of an order, or of the run that draws a component."""

    hour: float
    is_draw: bool
    row: int
    quantity: float


class Supply(NamedTuple):
    """`row` is that of a run, of a receipt in the plan, or of a purchase."""

    kind: Literal["run", "receipt", "purchase"]
    row: int


class Pegging:
    """Runs and orders are named by their rows. An item is worked out when it is first asked about.

    `purchases` are those of the runs' audit.
    """

    def __init__(self, shop: Shop, runs: Sequence[Run], purchases: Sequence[Purchase] = ()) -> None:
        self._shop, self._runs = shop, [shop.as_item_run(run) for run in runs]
        self._feeders: dict[int, set[Supply]] = defaultdict(set)
        self._users: dict[Supply, set[int]] = defaultdict(set)
        self._orders: dict[Supply, set[int]] = defaultdict(set)
        self._makers: dict[int, set[Supply]] = defaultdict(set)
        self._done: set[str] = set()
        self._lots = _rows_by(run.product for run in self._runs)
        self._used_in = _rows_by(use.component for use in shop.components)
        self._made_from = _rows_by(use.product for use in shop.components)
        self._from_outside: dict[str, list[tuple[float, Supply, float]]] = defaultdict(list)
        for name, hour, quantity, row in shop.receipts:
            self._from_outside[name].append((hour, Supply("receipt", row), quantity))
        for row, purchase in enumerate(purchases):
            self._from_outside[purchase.product].append((purchase.needed, Supply("purchase", row), purchase.quantity))

    def feeders_of(self, rows: Iterable[int]) -> set[int]:
        """The runs, at any earlier stage, whose output goes into these."""
        return _reached(rows, lambda row: _runs_among(self._direct_feeders(row)))

    def users_of(self, rows: Iterable[int]) -> set[int]:
        """The runs, at any later stage, that use the output of these."""
        return _reached(rows, self._direct_users)

    def orders_of(self, rows: Sequence[int]) -> set[int]:
        """The orders that these runs serve, directly or through later stages."""
        return {order for row in {*rows, *self.users_of(rows)} for order in self._orders[Supply("run", row)]}

    def runs_for(self, order: int) -> set[int]:
        """The runs of the ordered product that go to an order."""
        self._peg(self._shop.due_orders[order].product)
        return _runs_among(self._makers[order])

    def supplies_for(self, order: int) -> set[Supply]:
        """The runs, receipts and purchases, at any stage, that go into an order."""
        rows = list(self.runs_for(order))
        return self._makers[order] | self.supplies_of(rows)

    def supplies_of(self, rows: Sequence[int]) -> set[Supply]:
        """The runs, receipts and purchases, at any earlier stage, that go into these runs."""
        return {supply for row in {*rows, *self.feeders_of(rows)} for supply in self._direct_feeders(row)}

    def orders_from(self, product: str, supply: Supply) -> set[int]:
        """The orders that a receipt or a purchase of an item serves, directly or through runs."""
        self._peg(product)
        return self._orders[supply] | self.orders_of(list(self._users[supply]))

    def _direct_feeders(self, row: int) -> set[Supply]:
        for use in self._made_from[self._runs[row].product]:
            self._peg(self._shop.components[use].component)
        return self._feeders[row]

    def _direct_users(self, row: int) -> set[int]:
        self._peg(self._runs[row].product)
        return self._users[Supply("run", row)]

    def _peg(self, product: str) -> None:
        shop, runs = self._shop, self._runs
        if product in self._done or product not in shop.items:
            return
        self._done.add(product)
        needs = [
            _Need(shop.due_orders[row].due, False, row, shop.due_orders[row].quantity)
            for row in shop.order_rows.get(product, ())
        ]
        for use in (shop.components[row] for row in self._used_in[product]):
            needs += [
                _Need(max(0.0, runs[row].start - use.lead_hours), True, row, use.quantity * runs[row].counted_quantity)
                for row in self._lots[use.product]
            ]
        item = shop.items[product]
        lots = [
            (runs[row].end + item.transport_hours, Supply("run", row), runs[row].output) for row in self._lots[product]
        ]
        supplies = sorted([*self._from_outside[product], *lots], key=lambda supply: supply[0])
        self._match(item.opening_stock, [supply[1:] for supply in supplies], sorted(needs))

    def _match(self, opening: float, supplies: list[tuple[Supply, float]], needs: list[_Need]) -> None:
        rounding = 1e-7 * max(1.0, sum(need.quantity for need in needs))
        queue = iter(supplies)
        lot, left = None, opening
        for _, is_draw, row, quantity in needs:
            while quantity > rounding:
                if left <= rounding:
                    if (supply := next(queue, None)) is None:
                        return
                    lot, left = supply
                if lot is not None:
                    (self._users if is_draw else self._orders)[lot].add(row)
                    (self._feeders if is_draw else self._makers)[row].add(lot)
                taken = min(left, quantity)
                left, quantity = left - taken, quantity - taken


def _runs_among(supplies: Iterable[Supply]) -> set[int]:
    return {row for kind, row in supplies if kind == "run"}


def _rows_by(names: Iterable[str]) -> dict[str, list[int]]:
    rows: dict[str, list[int]] = defaultdict(list)
    for row, name in enumerate(names):
        rows[name].append(row)
    return rows


def _reached(rows: Iterable[int], links: Callable[[int], set[int]]) -> set[int]:
    found: set[int] = set()
    waiting = list(rows)
    while waiting:
        fresh = links(waiting.pop()) - found
        found |= fresh
        waiting += fresh
    return found
