"""The cause of each late order."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from lotsched.plan import Run
from lotsched.plan.wording import figure
from lotsched.schedule.account import Account
from lotsched.schedule.causes.hold import CauseKind, Hold
from lotsched.schedule.causes.runs import NEAR, RunHolds
from lotsched.schedule.causes.unmet import Unmet
from lotsched.schedule.orders import order_findings

# A solver delays a run until its two costs balance, which it meets only roughly.
_BALANCED_SHARE = 0.95


class LateCause(NamedTuple):
    """`order` is a position in the account's orders, and `row` is the order's row in the plan.

    `thing` names the product, machine, resource or store at the root, which holds the order until `hour`. `text` says
    it all with no full stop, to follow the order's name or to fill a cell.
    """

    order: int
    row: int
    kind: CauseKind
    thing: str
    hour: float
    text: str


class LateCauses(Mapping[int, LateCause]):
    """By position in the account's orders, for those that are late. Each is worked out when it is looked up."""

    def __init__(self, runs: Sequence[Run], account: Account) -> None:
        self._runs, self._account, self._shop = runs, account, account.times.shop
        self._late = frozenset(account.late_orders)
        self._holds = RunHolds(runs, account)
        self._unmet = Unmet(account, self._holds)
        self._arrivals: dict[tuple[str, float], Hold | None] = {}

    def __iter__(self) -> Iterator[int]:
        return iter(self._account.late_orders)

    def __len__(self) -> int:
        return len(self._late)

    def __contains__(self, order: object) -> bool:
        return order in self._late

    def __getitem__(self, order: int) -> LateCause:
        if order not in self._late:
            raise KeyError(order)
        hold = self._hold(order)
        return LateCause(order, self._shop.due_rows[order], hold.kind, hold.thing, hold.hour, hold.text)

    def _hold(self, position: int) -> Hold:
        order, delivery = self._account.orders[position], self._account.deliveries[position]
        name, complete, when = order.product, delivery.complete, self._shop.plan.when
        if complete is None:
            return self._unmet.of_product(name)
        if not delivery.is_short:
            return Hold(0.0, "overdue", name, 0.0, "was due before the plan starts, and stock covers it")
        if (name, complete) not in self._arrivals:
            self._arrivals[name, complete] = self._holds.of_arrival(name, complete)
        if (hold := self._arrivals[name, complete]) is None:
            return Hold(
                complete, "none", name, complete, f"runs draw the stock of {name} first, until {when(complete)}"
            )
        if hold.earliest <= order.due + NEAR:
            if self._is_late_between_counts(name, order.due, complete):
                text = "being late costs nothing, since it is complete by the next stock count"
                return Hold(complete, "cost", name, complete, text)
            if lot := self._lot_too_dear_to_hold(name, order.due, complete):
                text = f"its late cost is less than the cost of holding the rest of the lot of {figure(lot)} for longer"
                return Hold(complete, "cost", name, complete, text)
            text = f"no rule holds it: its runs could be early enough to complete it by {when(hold.earliest)}"
            return Hold(hold.earliest, "none", name, hold.earliest, text)
        return hold

    def _is_late_between_counts(self, name: str, due: float, complete: float) -> bool:
        every = self._shop.stock_count_hours
        if not every or self._shop.items[name].late_cost is None:
            return False
        return complete <= max(1, math.ceil((due - NEAR) / every)) * every + NEAR

    def _lot_too_dear_to_hold(self, name: str, due: float, complete: float) -> float | None:
        """The lot that completes an order, if making it sooner would add as much holding cost as it saves late cost."""
        item, row = self._shop.items[name], self._holds.run_arriving(name, complete)
        if item.late_cost is None or row is None:
            return None
        run = self._runs[row]
        if item.phases[0].transport == "continuous":
            worked = self._holds.pauses(run.machine).hours_between
            late = worked(max(run.start, due - item.transport_hours), complete - item.transport_hours)
            owed = run.quantity * float(late / max(float(worked(run.start, run.end)), NEAR))
        else:
            owed = min(run.quantity, -float(self._account.stocks[name].usable.at(complete - NEAR)))
        is_dearer = item.holding_cost * (run.quantity - owed) >= _BALANCED_SHARE * item.late_cost * owed
        return run.quantity if item.holding_cost and is_dearer else None


def with_causes(runs: Sequence[Run], account: Account) -> Account:
    """The account with a cause in each finding that names a late order."""
    if not account.late_orders:
        return account
    causes, facts = LateCauses(runs, account), (account.times.shop, account.deliveries, account.late_orders)
    fuller = dict(zip(order_findings(*facts), order_findings(*facts, lambda order: causes[order].text), strict=True))
    return replace(account, findings=tuple(fuller.get(finding, finding) for finding in account.findings))
