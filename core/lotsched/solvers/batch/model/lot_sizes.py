"""The sizes that a routing's lots can have."""

import math
from collections import defaultdict
from typing import NamedTuple

from lotsched.plan import Shop
from lotsched.plan.shop import Recipe

# A product without a lot multiple is counted in at least so many steps, of no less than this share of its demand.
_STEPS_A_PRODUCT = 500
_FINEST_SHARE = 1e-8
_ROUNDING = 1e-9


class Demand(NamedTuple):
    """All that is needed of a product, the part that must be made, and the unit in which a planner would count it."""

    gross: float
    net: float
    grain: float


def demands_of(shop: Shop) -> dict[str, Demand]:
    gross: dict[str, float] = defaultdict(float)
    received: dict[str, float] = defaultdict(float)
    figures, uses, recipes = defaultdict(set), defaultdict(list), defaultdict(list)
    # A roll cuts the lots under way at any fraction, which says nothing of the unit in which they are counted.
    cut = {shop.as_item_run(run).product for run in shop.kept_runs if run.is_carried_over}
    cut |= {use.component for use in shop.components if use.product in cut}
    for order in shop.due_orders:
        gross[order.product] += order.quantity
        if order.due > 0 or order.product not in cut:
            figures[order.product].add(order.quantity)
    for receipt in shop.arrivals:
        received[receipt.item] += receipt.quantity
        if receipt.item not in cut:
            figures[receipt.item].add(receipt.quantity)
    for use in shop.components:
        uses[use.product].append(use)
    for (name, _), recipe in shop.recipes.items():
        recipes[name].append(recipe)
    demands = {}
    for name in shop.users_first:
        item = shop.items[name]
        total = gross[name] + max(item.closing_stock, item.safety_stock)
        figures[name] |= {item.opening_stock * (name not in cut), item.closing_stock, item.safety_stock}
        figures[name] |= {q for r in recipes[name] for q in (r.min_lot, r.max_lot, r.batch_size) if math.isfinite(q)}
        grain = _grain(figures[name], total or 1.0)
        demands[name] = Demand(total, max(0.0, total - item.opening_stock - received[name]), grain)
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


def storable_lots(shop: Shop) -> dict[str, float]:
    """The largest lots that stores allow: a lot that moves whole must fit its own, and a draw its component's."""
    most: dict[str, float] = defaultdict(lambda: math.inf)
    room = {
        name: store.capacity / shop.items[name].space
        for store in shop.stores.values()
        for name in store.items
        if shop.items[name].space
    }
    if shop.stock_count_hours:
        return most
    for name, quantity in room.items():
        if shop.items[name].phases[0].transport == "lot":
            most[name] = quantity
    for use in shop.components:
        if use.component in room and not shop.items[use.component].is_bought:
            most[use.product] = min(most[use.product], room[use.component] / use.quantity)
    return most


def quantity_in(recipe: Recipe, hours: float) -> float:
    """The most that a run makes in so many hours."""
    if not recipe.batch_size:
        return recipe.rate * hours
    batches = math.floor(hours / recipe.hours(recipe.batch_size) + _ROUNDING)
    rest = hours - batches * recipe.hours(recipe.batch_size) - recipe.batch_hours
    return batches * recipe.batch_size + (min(rest * recipe.rate, recipe.batch_size) if rest > 0 else 0.0)


def lot_limits(recipe: Recipe, grain: float, keeps_setup: bool, most: float) -> tuple[float, float, float]:
    """The step, and the smallest and largest run. Runs that share a setup may each be under the minimum lot.

    The largest is 0 where not even the smallest run is possible.
    """
    step = recipe.lot_multiple or grain
    least = max(1, 0 if keeps_setup else math.ceil(recipe.min_lot / step - _ROUNDING)) * step
    most = math.floor(min(recipe.max_lot, most) / step + _ROUNDING) * step
    return step, least, most if most >= least else 0.0
