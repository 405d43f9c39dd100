"""What the search pays beside the plan's own costs: for being overdue, for using safety stock, and for each run."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from lotsched.solvers.batch.model import Model

_DIP_WEIGHT = 300.0
_OVERDUE_WEIGHT = 1000.0
_OVERDUE_HEAT = 200.0


def set_prices(model: "Model") -> float:
    """Fills in the prices of the model's products and routings, and returns the cost of a typical decision."""
    products, horizon, late_cost = model.products, model.horizon, _late_costs(model)
    gross = np.array([model.demands[name].gross for name in model.names])
    lots = np.maximum(model.lots, 1.0)
    # Without setup costs, a decision is worth a part of what holding a lot costs.
    holding = np.maximum(products["holding"], 0.05 * late_cost) * gross / lots * products["cover"]
    decisions = np.maximum(model.setup_cost, 0.1 * holding)
    weights = model.lots if model.lots.any() else lots
    scale = float(decisions @ weights / weights.sum()) or 1.0
    products["shortage_cost"] = np.where(products["may_be_late"], late_cost + products["holding"], 0.0)
    _price_runs(model, scale)
    if model.least_late:
        products["overdue_cost"] = overdue_costs(model, scale) * products["may_be_late"]
        scale *= _OVERDUE_HEAT
    else:
        safety = np.where(products["safety"] > 0, products["safety"], np.inf)
        price = _DIP_WEIGHT * (products["holding"] + scale / safety / horizon * lots)
        if late_cost.any():
            # Keeping one product's floor must not pay for making another's order late.
            cheapest = (late_cost * products["speed"])[late_cost > 0].min() / products["speed"]
            price = np.minimum(price, np.maximum(0.9 * cheapest, 3 * products["holding"]))
        products["dip_cost"] = np.where(products["safety"] > 0, price, 0.0)
    products["is_priced"] = products["may_be_late"] | (products["dip_cost"] > 0)
    return scale


def overdue_costs(model: "Model", scale: float) -> NDArray[np.float64]:
    """An hour's work that is an hour overdue weighs the same for every product, and far more than any cost."""
    speed = model.products["speed"]
    dearest = ((model.products["holding"] + _late_costs(model)) * speed).max()
    worth = max(scale / model.run_hours / (model.horizon / 20), 0.2 * dearest)
    return np.asarray(_OVERDUE_WEIGHT * worth / speed)


def _late_costs(model: "Model") -> NDArray[np.float64]:
    return np.array([model.shop.items[name].late_cost or 0.0 for name in model.names])


def _price_runs(model: "Model", scale: float) -> None:
    """Of two schedules that cost the same, the one with fewer runs is better.

    Where a run can be of any size and may need no setup, it has to earn a little more, or there would be slivers.
    """
    for routing, key in zip(model.routings, model.keys, strict=True):
        recipe = model.shop.recipes[key]
        is_cheap = key[1] in model.shop.keeps_setup or not recipe.setup.cost
        routing["run_charge"] = scale * (1e-2 if is_cheap and not recipe.lot_multiple else 1e-7)
