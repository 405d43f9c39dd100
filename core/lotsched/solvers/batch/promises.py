"""Plans in which nothing may be late. The search is at its best on these, since each run's need holds it in place."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from lotsched.plan import HOUR_TOLERANCE, BatchPlan
from lotsched.plan.shared_rows import Order
from lotsched.schedule import Account
from lotsched.schedule.stock import Stock
from lotsched.solvers.batch.model import Model


def all_firm(plan: BatchPlan) -> BatchPlan:
    """The plan without its late costs."""
    if all(product.late_cost is None for product in plan.products):
        return plan
    return replace(plan, products=tuple(product.model_copy(update={"late_cost": None}) for product in plan.products))


def without_safety_stock(plan: BatchPlan) -> BatchPlan:
    """Whether a schedule keeps the rules does not depend on safety stock, and one is found sooner without."""
    if not any(product.safety_stock for product in plan.products):
        return plan
    return replace(plan, products=tuple(product.model_copy(update={"safety_stock": 0.0}) for product in plan.products))


def as_promised(model: Model, account: Account) -> BatchPlan:
    """The plan that asks for just what a schedule delivers, when it delivers it.

    That schedule is on time for it, and any that is cheaper for it is also cheaper, and no later, for the real plan.
    """
    plan = model.plan
    late = {order.product for order, fate in zip(plan.orders, account.deliveries, strict=True) if not fate.on_time}
    if not late and account.keeps_rules:
        return all_firm(plan)
    orders, late_orders = list[Order](), defaultdict[str, list[Order]](list)
    for order in plan.orders:
        (late_orders[order.product] if order.product in late else orders).append(order)
    for name, own in late_orders.items():
        orders += _deliveries(own, account.stocks[name], model.demands[name].grain)
    products = []
    for product in plan.products:
        stock, grain = account.stocks[product.name], model.demands[product.name].grain
        left = max(0.0, float(np.floor(stock.on_hand.after[-1] / grain + 1e-6)) * grain)
        unmet = stock.usable.after[-1] < -stock.tolerance
        changes = {"closing_stock": min(product.closing_stock, left), "late_cost": None}
        products.append(product.model_copy(update=changes | ({"safety_stock": 0.0} if unmet else {})))
    return replace(plan, products=tuple(products), orders=tuple(orders))


def _deliveries(orders: list[Order], stock: Stock, grain: float) -> list[Order]:
    dues, quantities = np.array(sorted((order.due, order.quantity) for order in orders)).T
    hours = np.minimum(stock.usable.hours, stock.on_hand.hours[-1])
    due = np.append(0.0, np.cumsum(quantities))[np.searchsorted(dues, hours + HOUR_TOLERANCE, side="right")]
    served = due + np.minimum(stock.usable.settled_at(hours, HOUR_TOLERANCE), 0.0)
    grains = np.floor(np.maximum(served, 0.0) / grain + 1e-4)
    steps = np.diff(np.minimum.accumulate(grains[::-1])[::-1], prepend=0.0)
    return [
        orders[0].model_copy(update={"due": hour, "quantity": step * grain})
        for hour, step in zip(hours.tolist(), steps.tolist(), strict=True)
        if step
    ]
