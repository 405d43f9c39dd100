"""What is left to make once the opening stock has served the earliest orders."""

import math
from collections import defaultdict
from dataclasses import dataclass

from lotsched.plan import ParallelPlan
from lotsched.plan.shop import shop_of

_ROUNDING = 1e-12


@dataclass(frozen=True)
class Demand:
    """`quantities[j]` are needed at `dues[j]`, which rise. No order takes the `spare` opening stock.

    `stock_cost` is what holding the opening stock costs, whatever is made. What is never made is late until
    `charged_until`. A plan that is to be as punctual as possible has an infinite `late_cost`.
    """

    dues: list[float]
    quantities: list[float]
    holding_cost: float
    late_cost: float
    spare: float
    stock_cost: float
    charged_until: float

    @property
    def is_punctual(self) -> bool:
        return self.late_cost == math.inf


def demand_of(plan: ParallelPlan) -> Demand:
    product, horizon = plan.products[0], plan.settings.horizon_hours
    ordered: dict[float, float] = defaultdict(float)
    for order in shop_of(plan).due_orders:
        ordered[float(min(max(order.due, 0.0), horizon))] += order.quantity
    stock, held, dues, quantities = product.opening_stock, 0.0, [], []
    for due, quantity in sorted(ordered.items()):
        taken = min(stock, quantity)
        stock, held = stock - taken, held + taken * due
        if quantity - taken > _ROUNDING * quantity:
            dues.append(due)
            quantities.append(quantity - taken)
    stock_cost = product.holding_cost * (held + stock * horizon)
    charged_until = horizon + plan.settings.unmet_hours
    late_cost = math.inf if product.late_cost is None else product.late_cost
    return Demand(dues, quantities, product.holding_cost, late_cost, stock, stock_cost, charged_until)
