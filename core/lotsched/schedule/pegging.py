"""Which runs feed which, and which orders they serve. Each product's stock is used first in, first out."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from lotsched.plan import Plan, Run, Shop


class Pegging:
    """Runs and orders are named by their rows."""

    def __init__(self, plan: Plan, runs: Sequence[Run]) -> None:
        shop = Shop(plan)
        self._feeders: dict[int, set[int]] = defaultdict(set)
        self._users: dict[int, set[int]] = defaultdict(set)
        self._orders: dict[int, set[int]] = defaultdict(set)
        self._makers: dict[int, set[int]] = defaultdict(set)
        lots: dict[str, list[int]] = defaultdict(list)
        for row in sorted(range(len(runs)), key=lambda row: runs[row].end):
            lots[runs[row].product].append(row)
        # A need is its hour, whether it is a component's draw, its row and its quantity.
        needs: dict[str, list[tuple[float, bool, int, float]]] = defaultdict(list)
        for row, order in enumerate(shop.orders):
            needs[order.product].append((order.due, False, row, order.quantity))
        for use in shop.components:
            needs[use.component] += [
                (max(0.0, runs[row].start - use.lead_hours), True, row, use.quantity * runs[row].quantity)
                for row in lots[use.product]
            ]
        for product, wanted in needs.items():
            supplies = [(row, runs[row].quantity) for row in lots[product]]
            self._match(shop.items[product].opening_stock, supplies, sorted(wanted))

    def feeders_of(self, rows: Iterable[int]) -> set[int]:
        """The runs, at any earlier stage, whose output goes into these."""
        return _reached(rows, self._feeders)

    def users_of(self, rows: Iterable[int]) -> set[int]:
        """The runs, at any later stage, that use the output of these."""
        return _reached(rows, self._users)

    def orders_of(self, rows: Sequence[int]) -> set[int]:
        """The orders that these runs serve, directly or through later stages."""
        return {order for row in {*rows, *self.users_of(rows)} for order in self._orders.get(row, ())}

    def runs_for(self, order: int) -> set[int]:
        """The runs of the ordered product that go to an order."""
        return set(self._makers.get(order, ()))

    def _match(
        self, opening: float, supplies: list[tuple[int, float]], needs: list[tuple[float, bool, int, float]]
    ) -> None:
        rounding = 1e-7 * max(1.0, sum(need[3] for need in needs))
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


def _reached(rows: Iterable[int], links: dict[int, set[int]]) -> set[int]:
    found: set[int] = set()
    waiting = list(rows)
    while waiting:
        fresh = links.get(waiting.pop(), set()) - found
        found |= fresh
        waiting += fresh
    return found
