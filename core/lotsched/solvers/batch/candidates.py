"""Audited schedules, and which of two is better."""

from collections.abc import Iterable
from typing import NamedTuple

from lotsched.plan import Run, Schedule
from lotsched.schedule import Account, account_for
from lotsched.schedule.ranking import Rank
from lotsched.solvers.batch.baseline import change_price
from lotsched.solvers.batch.conversion import written_out
from lotsched.solvers.batch.model.model import Model
from lotsched.solvers.batch.rules.shortages import buffer_share_missed


class Candidate(NamedTuple):
    """`rank` is the audit's, with the model's own prices: `dips` into buffers and changes to the baseline are added
    to the cost, and a late cost above the allowed one to the lateness.
    """

    schedule: Schedule
    account: Account
    rank: Rank
    dips: float

    @property
    def is_on_time(self) -> bool:
        return self.account.keeps_rules and not self.account.late_orders

    @property
    def has_late_orders(self) -> bool:
        """An overdue order that stock covers does not count, since it cannot be served any sooner."""
        return any(self.account.deliveries[row].is_short for row in self.account.late_orders)

    @property
    def unmet_products(self) -> set[str]:
        """Those with an order that is not complete at the horizon."""
        account = self.account
        return {account.orders[row].product for row in account.late_orders if account.deliveries[row].unmet}

    @property
    def exceeds_allowed_late_cost(self) -> bool:
        return self.rank.lateness > self.account.rank.lateness

    @property
    def needs_less_lateness(self) -> bool:
        """Whether it breaks a rule that a search for lateness alone may cure. Stores and shelf life are not such."""
        account = self.account
        of_stock = len(account.expiries) + sum(len(store.overflows) for store in account.stores.values())
        return not account.keeps_rules and (any(account.rank[1:3]) or account.rank.violations > of_stock)

    def beats(self, other: "Candidate", margin: float = 0.0) -> bool:
        """Making what nothing calls for is no way to save, so a surplus outweighs any cost."""
        own, others = (rank._replace(cost=0.0, setup_hours=0.0) for rank in (self.rank, other.rank))
        if not (own.beats(others) or others.beats(own)) and len(self.account.surplus) != len(other.account.surplus):
            return len(self.account.surplus) < len(other.account.surplus)
        return self.rank.beats(other.rank) and (not margin or self.rank.beats(other.rank, margin))


def audited(model: Model, runs: Iterable[Run]) -> Candidate:
    """The schedule that some runs make together with the kept ones."""
    schedule = written_out(model, runs)
    return ranked(model, schedule, account_for(model.plan, schedule))


def ranked(model: Model, schedule: Schedule, account: Account) -> Candidate:
    dips = excess = 0.0
    prices = model.products[["safety_stock", "dip_cost", "allowed_late_cost"]].tolist()
    for name, (safety, dip_cost, allowed) in zip(model.names, prices, strict=True):
        stock = account.stocks[name]
        excess += max(0.0, model.late_weight * stock.late_cost - allowed)
        if safety:
            above = stock.usable.raised(stock.tolerance - safety)
            missing_at_horizon = min(max(0.0, -float(above.after[-1])), safety)
            unit_hours = above.area_below_zero() - stock.usable.area_below_zero()
            dips += dip_cost * (max(0.0, unit_hours) + missing_at_horizon * model.horizon)
    dips += _due_buffer_price(model, schedule)
    rank = account.rank
    cost = rank.cost + dips + change_price(model, schedule.runs) + (model.late_weight - 1) * account.costs.late
    lateness = rank.lateness + excess / model.hour_cost
    return Candidate(schedule, account, rank._replace(lateness=lateness, cost=cost), dips)


def _due_buffer_price(model: Model, schedule: Schedule) -> float:
    if not model.products["due_buffer"].any():
        return 0.0
    buffered, price = account_for(model.buffered_plan, schedule), 0.0
    for row in buffered.late_orders:
        order, product = buffered.orders[row], model.products[model.position[buffered.orders[row].product]]
        hours = min(buffered.deliveries[row].late_hours, model.shop.due_orders[row].due - order.due)
        share = buffer_share_missed(hours, product["due_buffer"])
        price += share * (product["buffer_price"] + product["buffer_unit_price"] * order.quantity)
    return float(price)
