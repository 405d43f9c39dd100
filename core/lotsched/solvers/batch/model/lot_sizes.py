"""The sizes that a routing's lots can have."""

import math
from collections import defaultdict
from typing import NamedTuple

from lotsched.plan import Shop
from lotsched.plan.shop import Recipe

# A product without a lot multiple is counted in at least so many steps, of no less than this share of its demand.
_STEPS_A_PRODUCT = 500
_FINEST_SHARE = 1e-8


class Demand(NamedTuple):
    """All that is needed of a product, the part that must be made, and the unit in which a planner would count it."""

    gross: float
    net: float
    grain: float


def demands_of(shop: Shop) -> dict[str, Demand]:
    gross: dict[str, float] = defaultdict(float)
    figures, uses, recipes = defaultdict(set), defaultdict(list), defaultdict(list)
    for order in shop.due_orders:
        gross[order.product] += order.quantity
        figures[order.product].add(order.quantity)
    for use in shop.components:
        uses[use.product].append(use)
    for (name, _), recipe in shop.recipes.items():
        recipes[name].append(recipe)
    demands = {}
    for name in shop.users_first:
        item = shop.items[name]
        total = gross[name] + max(item.closing_stock, item.safety_stock)
        figures[name] |= {item.opening_stock, item.closing_stock, item.safety_stock}
        figures[name] |= {lot for r in recipes[name] for lot in (r.min_lot, r.max_lot) if math.isfinite(lot)}
        grain = _grain(figures[name], total or 1.0)
        demands[name] = Demand(total, max(0.0, total - item.opening_stock), grain)
        for use in uses[name]:
            gross[use.component] += use.quantity * demands[name].net
            figures[use.component] |= {use.quantity * (recipe.lot_multiple or grain) for recipe in recipes[name]}
    return demands


def _grain(figures: set[float], total: float) -> float:
    """The largest power of ten, up to 1, that is fine enough and in which all the figures are whole."""
    grain = min(1.0, 10.0 ** math.floor(math.log10(total / _STEPS_A_PRODUCT)))
    while grain > total * _FINEST_SHARE and any(abs(math.remainder(x, grain)) > 1e-6 * grain for x in figures):
        grain /= 10
    return grain


def lot_limits(recipe: Recipe, grain: float, keeps_setup: bool, longest_hours: float) -> tuple[float, float, float]:
    """The step, and the smallest and largest run. Runs that share a setup may each be under the minimum lot."""
    step = recipe.lot_multiple or grain
    least = max(1, 0 if keeps_setup else math.ceil(recipe.min_lot / step - 1e-9)) * step
    most = math.floor(min(recipe.max_lot, recipe.rate * longest_hours) / step + 1e-9) * step
    return step, least, max(least, most)
