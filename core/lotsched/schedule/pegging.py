"""Which runs feed which, and which orders they serve. Each product's stock is used first in, first out."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from lotsched.plan import Run, Shop


class _Need(NamedTuple):
    """`row` is that of an order, or of the run that draws a component."""

    hour: float
    is_draw: bool
    row: int
    quantity: float


class Pegging:
    """Runs and orders are named by their rows. A product is worked out when it is first asked about."""

    def __init__(self, shop: Shop, runs: Sequence[Run]) -> None:
        self._shop, self._runs = shop, runs
        self._feeders: dict[int, set[int]] = defaultdict(set)
        self._users: dict[int, set[int]] = defaultdict(set)
        self._orders: dict[int, set[int]] = defaultdict(set)
        self._makers: dict[int, set[int]] = defaultdict(set)
        self._done: set[str] = set()
        self._lots = _rows_by(run.product for run in runs)
        self._used_in = _rows_by(use.component for use in shop.components)
        self._made_from = _rows_by(use.product for use in shop.components)

    def feeders_of(self, rows: Iterable[int]) -> set[int]:
        """The runs, at any earlier stage, whose output goes into these."""
        return _reached(rows, self._direct_feeders)

    def users_of(self, rows: Iterable[int]) -> set[int]:
        """The runs, at any later stage, that use the output of these."""
        return _reached(rows, self._direct_users)

    def orders_of(self, rows: Sequence[int]) -> set[int]:
        """The orders that these runs serve, directly or through later stages."""
        return {order for row in {*rows, *self.users_of(rows)} for order in self._orders[row]}

    def runs_for(self, order: int) -> set[int]:
        """The runs of the ordered product that go to an order."""
        self._peg(self._shop.due_orders[order].product)
        return set(self._makers[order])

    def _direct_feeders(self, row: int) -> set[int]:
        for use in self._made_from[self._runs[row].product]:
            self._peg(self._shop.components[use].component)
        return self._feeders[row]

    def _direct_users(self, row: int) -> set[int]:
        self._peg(self._runs[row].product)
        return self._users[row]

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
                _Need(max(0.0, runs[row].start - use.lead_hours), True, row, use.quantity * runs[row].quantity)
                for row in self._lots[use.product]
            ]
        supplies = [(row, runs[row].quantity) for row in sorted(self._lots[product], key=lambda row: runs[row].end)]
        self._match(shop.items[product].opening_stock, supplies, sorted(needs))

    def _match(self, opening: float, supplies: list[tuple[int, float]], needs: list[_Need]) -> None:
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
