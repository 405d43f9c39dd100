"""What a promise must keep: no order that is on time becomes late, and no late one later."""

from dataclasses import replace
from typing import Any

from lotsched.plan import HOUR_TOLERANCE, BatchPlan, Schedule
from lotsched.plan.shared_rows import Order
from lotsched.schedule import Account, account_for
from lotsched.schedule.causes.runs import NEAR
from lotsched.studies.plan_edit import moment_cell

_SHARE_ROUNDING = 1e-6


class Terms:
    """For one further order, given the plan with the schedule in force and that schedule's account."""

    def __init__(self, plan: BatchPlan, account: Account, product: str, quantity: float) -> None:
        self.plan, self.product, self.quantity, self._before = plan, product, quantity, account

    def order_row(self, hour: float) -> dict[str, Any]:
        """The order as the plan's file would hold it."""
        return {"product": self.product, "due": moment_cell(self.plan, hour, "end"), "quantity": self.quantity}

    def with_order(self, hour: float) -> BatchPlan:
        """The plan with the order as its last."""
        order = Order.model_validate(self.order_row(hour), context=self.plan.clock)
        return replace(self.plan, orders=(*self.plan.orders, order))

    def kept_by(self, schedule: Schedule, hour: float) -> Account | None:
        """The account of the plan with the order due at an hour, if the schedule keeps the terms."""
        before, after = self._before, account_for(self.with_order(hour), schedule)
        if (
            after.rank.violations > before.rank.violations
            or after.rank.closing_shortfall > before.rank.closing_shortfall + _SHARE_ROUNDING
            or not after.deliveries[-1].on_time
        ):
            return None
        for order, old, new in zip(before.orders, before.deliveries, after.deliveries, strict=False):
            if new.is_short and not old.is_short:
                return None
            if new.late_hours > old.late_hours + NEAR or new.unmet > old.unmet + after.stocks[order.product].tolerance:
                return None
        return after

    def as_deadlines(self, hour: float) -> BatchPlan:
        """A plan whose rules are the terms: nothing may be late, and a late order is due when it is now complete."""
        before, plan = self._before, self.with_order(hour)
        new, orders = plan.orders[-1], []
        for order, delivery in zip(before.orders, before.deliveries, strict=True):
            due = max(order.due, before.span if delivery.complete is None else delivery.complete)
            quantity = order.quantity - delivery.unmet
            if order.product == self.product and order.due <= new.due + HOUR_TOLERANCE:
                # A product's orders are served as they fall due, so this one comes before the new one, in full.
                due, quantity = min(due, new.due), order.quantity
            orders.append(order.model_copy(update={"due": due, "quantity": quantity}))
        products = [
            product.model_copy(
                update={
                    "late_cost": None,
                    "closing_stock": min(product.closing_stock, _left_at_horizon(before, product.name)),
                }
            )
            for product in plan.products
        ]
        return replace(plan, orders=(*orders, new), products=tuple(products))

    def as_bare_deadlines(self, hour: float) -> BatchPlan:
        """The same without what gives way to any order: safety stock, and the time to spare before due dates."""
        plan = self.as_deadlines(hour)
        products = tuple(product.model_copy(update={"safety_stock": 0.0}) for product in plan.products)
        return replace(plan, products=products, settings=plan.settings.model_copy(update={"due_buffer_hours": 0.0}))


def _left_at_horizon(account: Account, product: str) -> float:
    stock = account.stocks[product]
    return max(0.0, float(stock.on_hand.after[-1]))
