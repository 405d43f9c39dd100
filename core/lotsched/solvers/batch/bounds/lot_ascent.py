"""Raises the bound of the lot relaxation, by moving its prices towards what is scarce.

Each round moves every price along a running mean of its excess use (a subgradient method with momentum). A shortage
at one hour is cured by moving runs over many hours, so the excess is first spread over its neighbours. Rounds come in
passes with shrinking steps, each longer than the last, and on a finer grid while the plan has finer detail.
"""

import math
from collections.abc import Iterator

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.facts import Facts
from lotsched.solvers.batch.bounds.grid import slot_count
from lotsched.solvers.batch.bounds.lot_buyer import Buyer
from lotsched.solvers.batch.bounds.lot_model import LotModel
from lotsched.solvers.batch.bounds.lot_prices import Market, Prices

_MOMENTUM = 0.8
_ROUNDS_BETWEEN_BOUNDS = 30
# Slots, rounds, and the first and last step.
_PASSES = ((480, 90, 1.0, 0.3), (2000, 240, 0.5, 0.04), (2000, 900, 0.2, 0.01))


def lot_bounds(facts: Facts) -> Iterator[float]:
    """The best bound so far, after each product's turn."""
    best, prices = 0.0, Prices()
    exact = slot_count(facts, _PASSES[-1][0])
    for most_slots, rounds, first, last in _PASSES:
        slots = most_slots if exact is None else exact // math.ceil(exact / most_slots)
        market = Market(LotModel(facts, facts.horizon / slots))
        buyers = [Buyer(market, name) for name in market.model.products]
        steps, limits = _steps_and_limits(market)
        prices = {key: _stretched(prices.get(key), limits[key].shape) for key in steps}
        drift = {key: np.zeros(price.shape) for key, price in prices.items()}
        for turn in range(rounds + 1):
            proves = turn % _ROUNDS_BETWEEN_BOUNDS == 0
            bound = market.open_up(prices)
            for buyer in buyers:
                bound += buyer.plan(every_size=proves)
                yield best
            if proves:
                yield (best := max(best, bound))
                if best == math.inf:
                    return
            excess = market.close()
            for key, price in prices.items():
                drift[key] += (1 - _MOMENTUM) * (excess[key] - drift[key])
                push = _spread(np.where((price > 0) | (drift[key] > 0), drift[key], 0), key[0])
                prices[key] = np.clip(
                    price + first * (last / first) ** (turn / rounds) * steps[key] * push, 0, limits[key]
                )


def _steps_and_limits(market: Market) -> tuple[Prices, Prices]:
    model, facts = market.model, market.model.facts
    steps, limits = Prices(), Prices()
    for machine, line in market.lines.items():
        holding = np.mean([facts.items[p].holding_cost * facts.recipes[p][machine].rate for p in line.column])
        steps["hour", machine] = np.array(holding * 60)
        limits["hour", machine] = np.full(model.slots, np.inf)
        steps["setup", machine] = line.caps[:, None] * 1.5 / model.slot_hours
        limits["setup", machine] = np.repeat(line.caps[:, None], model.slots + 1, axis=1)
    for name in model.on_hand:
        product = model.products[name]
        steps["rent", name] = np.array(12 * facts.items[name].holding_cost / (product.step * len(product.deadlines)))
        limits["rent", name] = np.full(model.slots, np.inf)
    return steps, limits


def _spread(excess: Floats, kind: str) -> Floats:
    count = excess.shape[-1]
    reach, power = {"hour": (1 / 16, 1.0), "setup": (1 / 48, 0.5), "rent": (1 / 16, 0.5)}[kind]
    waves = np.fft.rfft(excess, 2 * count)
    return np.fft.irfft(waves / (1 + (np.arange(count + 1) * np.pi * reach) ** 2) ** power)[..., :count]


def _stretched(price: Floats | None, shape: tuple[int, ...]) -> Floats:
    """A price from a coarser grid."""
    if price is None:
        return np.zeros(shape)
    return price.take(np.linspace(0, price.shape[-1] - 1, shape[-1]).round().astype(int), axis=-1)
