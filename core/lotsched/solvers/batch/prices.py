"""What the search pays for lateness and for dips under the safety stock, beside the plan's own costs."""

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from lotsched.solvers.batch.model import Model

_DIP_WEIGHT = 300.0
_LATE_WEIGHT = 1000.0


def price_shortages(model: "Model") -> float:
    """Fills in the products' prices, and returns the cost of a typical decision."""
    products, horizon = model.products, model.horizon
    items = [model.shop.items[name] for name in model.names]
    gross = np.array([model.demands[name].gross for name in model.names])
    late_cost = np.array([item.late_cost or 0.0 for item in items])
    priced_late = np.array([item.late_cost is not None for item in items])
    lots = np.maximum(model.lots, 1.0)
    # Without setup costs, a decision is worth a part of what holding a lot costs.
    holding = np.maximum(products["holding"], 0.05 * late_cost) * gross / lots * products["cover"]
    decisions = np.maximum(model.setup_cost, 0.1 * holding)
    scale = float(decisions @ model.lots / max(model.lots.sum(), 1e-9)) or 1.0
    products["shortage_cost"] = np.where(priced_late, late_cost + products["holding"], 0.0)
    if model.least_late:
        # An hour's work that is an hour late weighs the same for every product, and more than any cost.
        lot_hours = float(np.mean(gross / lots / products["speed"])) or 1.0
        worth = max(
            scale / lot_hours / (horizon / 20), float(((products["holding"] + late_cost) * products["speed"]).max())
        )
        price = _LATE_WEIGHT * worth / products["speed"] * (products["may_be_late"] & ~priced_late)
        products["shortage_cost"] += price
        closing = np.array([item.closing_stock > 0 for item in items])
        products["unmet_cost"] = _LATE_WEIGHT * worth / products["speed"] * horizon / 4 * ((price > 0) | closing)
        scale *= _LATE_WEIGHT / 20
    else:
        safety = np.maximum(products["safety"], 1e-300)
        price = _DIP_WEIGHT * (products["holding"] + scale / safety / horizon * lots * (products["safety"] > 0))
        if late_cost.any():
            # Keeping one product's floor must not pay for making another's order late.
            cheapest = (late_cost * products["speed"])[late_cost > 0].min() / products["speed"]
            price = np.minimum(price, np.maximum(0.9 * cheapest, 3 * products["holding"]))
        products["dip_cost"] = np.where(products["safety"] > 0, price, 0.0)
    products["is_priced"] = products["may_be_late"] | (products["dip_cost"] > 0)
    return scale
