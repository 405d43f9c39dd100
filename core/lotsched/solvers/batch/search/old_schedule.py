"""What the audit of an old schedule shows about the changes to its plan."""

import math
from dataclasses import replace

from lotsched.plan import BatchPlan
from lotsched.schedule import Account
from lotsched.solvers.batch.candidates import Candidate
from lotsched.solvers.batch.search.parameters import REPAIR


def has_orders_beyond(old: Candidate) -> bool:
    """Whether some product first falls short after the old schedule has ended, as it does after rolling forward."""
    account, first_short = old.account, dict[str, float]()
    for row in account.late_orders:
        if account.deliveries[row].is_short:
            order = account.orders[row]
            first_short[order.product] = min(order.due, first_short.get(order.product, math.inf))
    return max(first_short.values(), default=0.0) > max((run.end for run in old.schedule.runs), default=0.0)


def late_costs_before(account: Account) -> dict[str, float]:
    """By product, before the changes."""
    short = _short_products(account)
    return {name: 0.0 if name in short else stock.late_cost for name, stock in account.stocks.items()}


def late_costs_to_hold(mended: Account, fresh: Account) -> dict[str, float]:
    """By product: the mended schedule's. What a fresh plan has more in all goes to the products that it makes later.

    Each also gets the margin by which a plan still counts as equally punctual, so that late runs can change places.
    """
    own = {name: stock.late_cost for name, stock in mended.stocks.items()}
    more = {name: max(0.0, fresh.stocks[name].late_cost - cost) for name, cost in own.items()}
    share = max(0.0, fresh.costs.late - mended.costs.late) / (sum(more.values()) or 1.0)
    margin = REPAIR.late_cost_margin * mended.costs.late
    return {name: cost + share * more[name] + margin for name, cost in own.items()}


def with_deadlines(plan: BatchPlan, account: Account) -> BatchPlan:
    """The plan in which no order may be late, and one that was late is due when it was complete."""
    short = _short_products(account)
    orders = (
        order if order.product in short else order.model_copy(update={"due": max(order.due, delivery.complete or 0.0)})
        for order, delivery in zip(account.orders, account.deliveries, strict=True)
    )
    products = (product.model_copy(update={"late_cost": None}) for product in plan.products)
    return replace(plan, orders=tuple(orders), products=tuple(products))


def _short_products(account: Account) -> set[str]:
    """Each is taken to have a new order, and to have been on time without it."""
    return {order.product for order, delivery in zip(account.orders, account.deliveries, strict=True) if delivery.unmet}
