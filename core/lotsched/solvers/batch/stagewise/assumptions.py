"""The plans that the stage-by-stage procedure can take."""

import math
from collections.abc import Iterator

from lotsched.plan import BatchPlan, Place, Shop, refusal
from lotsched.plan.wording import counted, figure, listed
from lotsched.solvers.batch.stagewise.parameters import PARAMETERS


def period_of(plan: BatchPlan, shop: Shop) -> float:
    """The hours that one lot multiple takes. Raises `PlanError` for a plan outside the assumptions."""
    period = min((recipe.hours(recipe.lot_multiple) for recipe in shop.recipes.values()), default=0.0)
    if unfit := [*_features(plan, shop), *_plant_rules(shop), *_periods(plan, shop, period)]:
        message = (
            "Stage by stage plans one or two stages of one machine each, in whole periods. It cannot take this plan, "
            f'which has {listed(unfit, most=30)}. Set the method to "All stages together".'
        )
        raise refusal(message, Place("settings", None, "method"))
    return period


def _features(plan: BatchPlan, shop: Shop) -> Iterator[str]:
    components, products, routings = {use.component for use in plan.components}, plan.products, plan.routings
    final, first = ({r.machine for r in routings if (r.product in components) == stage} for stage in (False, True))
    features = {
        "more than two stages": any(use.product in components for use in plan.components),
        "a stage with several machines": len(final) > 1 or len(first) > 1,
        "a machine in both stages": bool(final & first),
        "a product that no machine makes": len({routing.product for routing in routings}) < len(products),
        "changeovers": bool(plan.changeovers),
        "a machine that keeps its setup": bool(shop.keeps_setup),
        "downtime": any(map(shop.downtime_of, shop.machines)),
        "late costs": any(product.late_cost is not None for product in products),
        "safety stock": any(product.safety_stock for product in products),
        "a due buffer": bool(plan.settings.due_buffer_hours),
        "continuous transport": any(product.transport != "lot" for product in products),
        "transport time": any(product.transport_hours for product in products),
        "a minimum lot": any(recipe.min_lot > recipe.lot_multiple for recipe in shop.recipes.values()),
        "a maximum lot": any(routing.max_lot for routing in routings),
        "pinned or frozen runs": bool(shop.kept_runs or plan.settings.frozen_until),
    }
    return (words for words, present in features.items() if present)


def _plant_rules(shop: Shop) -> Iterator[str]:
    recipes, items = shop.recipes.values(), shop.items.values()
    rules = {
        "steps": bool(shop.steps),
        "fixed batches": any(recipe.batch_size for recipe in recipes),
        "pauses or a machine's own shifts": any(map(shop.pauses_of, shop.machines)),
        "runs that may not pause": not all(recipe.can_pause for recipe in recipes) and bool(shop.plant_breaks),
        "receipts": bool(shop.receipts),
        "materials to buy": any(item.buy_from is not None for item in items),
        "shared resources": any(shop.needs_of(*routing) for routing in shop.recipes),
        "stores": any(store.items for store in shop.stores.values()),
        "work carried over": bool(shop.setup_left or shop.dated_lots),
        "shelf life": any(item.max_wait_hours is not None for item in items),
    }
    return (words for words, present in rules.items() if present)


def _periods(plan: BatchPlan, shop: Shop, period: float) -> Iterator[str]:
    recipes = shop.recipes.values()
    if not period:
        yield "a routing with no lot multiple"
    elif not all(math.isclose(recipe.hours(recipe.lot_multiple), period) for recipe in recipes):
        yield "lot multiples that take different times"
    elif any(abs(math.remainder(recipe.setup.hours, period)) > 1e-9 for recipe in recipes):
        yield f"setups that are not whole periods of {figure(period)} h"
    elif (periods := round(plan.settings.horizon_hours / period)) > PARAMETERS.most_periods:
        yield f"{counted(periods, 'period')} (the most is {PARAMETERS.most_periods:,})"
