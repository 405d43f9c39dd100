"""Raises the bound of the lot relaxation, by moving its prices towards what is scarce.

Each round moves every price along a running mean of its excess use (a subgradient method with momentum), in steps that
shrink. A shortage at one hour is cured by moving runs over many hours, so the excess is first spread over its
neighbours. Rounds only guess at the cheapest lots. Now and then the mean of the recent prices is tried in full.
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

_MOST_SLOTS = 2000
_MOST_CELLS = 600_000
_MOST_ROUNDS = 2000
_MOMENTUM = 0.8
_ROUNDS_TO_HALF_STEP = 50
_SETTLED = 2e-4
# By kind of price: how far its excess is spread, as a share of the horizon, and how evenly.
_SPREAD = {"hour": (1 / 24, 0.6), "setup": (1 / 30, 0.5), "rent": (1 / 100, 0.5)}


def lot_bounds(facts: Facts) -> Iterator[float]:
    """The best bound so far, after each product's turn."""
    most = min(_MOST_SLOTS, _MOST_CELLS // len(facts.names))
    market = Market(LotModel(facts, facts.horizon / (slot_count(facts, most) or most // 2)))
    best, buyers = 0.0, []
    for name in market.model.products:
        buyers.append(Buyer(market, name))
        yield best
    ascent = _Ascent(market)
    next_proof = 0
    for turn in range(_MOST_ROUNDS):
        if turn == next_proof:
            bound = market.open_up(ascent.mean)
            for buyer in buyers:
                bound += buyer.plan(every_size=True)
                yield best
            settled = turn > 100 and bound <= best * (1 + _SETTLED)
            yield (best := max(best, bound))
            if settled or best == math.inf or not buyers:
                return
            next_proof += max(15, turn // 4)
        market.open_up(ascent.prices)
        for buyer in buyers:
            buyer.plan(every_size=False)
            yield best
        ascent.move(market.close(), turn)


class _Ascent:
    def __init__(self, market: Market) -> None:
        model, facts = market.model, market.model.facts
        self.prices, self._steps, self._caps = Prices(), Prices(), Prices()
        for machine, line in market.lines.items():
            holding = np.mean([facts.items[p].holding_cost * facts.recipes[p][machine].rate for p in line.column])
            self.prices["hour", machine] = np.zeros(model.slots)
            self._steps["hour", machine] = np.array(0.6 * holding + 0.01 * line.costs.mean() / facts.horizon)
            # A group's price has more to do where changing over from it is cheaper than usual.
            savings = np.median(line.costs, axis=1, keepdims=True) - line.costs
            savings[np.arange(len(savings)), line.group_of[:-1]] = 0
            self._caps["setup", machine] = caps = line.caps[:, None]
            self.prices["setup", machine] = np.repeat(caps / 2, model.slots + 1, axis=1)
            self._steps["setup", machine] = (caps + savings.max(axis=0)[:, None]) * model.slots / 640
        for name in model.on_hand:
            total = model.products[name].step * len(model.products[name].deadlines)
            self.prices["rent", name] = np.zeros(model.slots)
            self._steps["rent", name] = np.array(5 * facts.items[name].holding_cost / total)
        self._drift = {key: np.zeros(price.shape) for key, price in self.prices.items()}
        self.mean = {key: price.copy() for key, price in self.prices.items()}

    def move(self, excess: Prices, turn: int) -> None:
        for key, price in self.prices.items():
            drift, step = self._drift[key], self._steps[key]
            drift += (1 - _MOMENTUM) * (excess[key] - drift)
            if not step.any():
                continue
            if key[0] == "hour":
                # Hours are worth next to nothing on one machine and a great deal on another, so steps grow with them.
                step = step + 0.4 * np.maximum(_spread(price, "hour"), 0)
            root = np.sqrt(step / (1 + turn / _ROUNDS_TO_HALF_STEP))
            price += root * _spread(root * drift * ((price > 0) | (drift > 0)), key[0])
            np.clip(price, 0, self._caps.get(key, np.inf), out=price)
            self.mean[key] += (price - self.mean[key]) / (1 + turn / 12)


def _spread(values: Floats, kind: str) -> Floats:
    count, (reach, power) = values.shape[-1], _SPREAD[kind]
    # Padded, so that the two ends do not meet, and to a length that is quick to transform.
    padded = 1 << (count + count // 2).bit_length() if kind != "setup" else 256 * math.ceil(1.1 * count / 256)
    waves = np.fft.rfft(values, padded)
    frequencies = np.arange(waves.shape[-1]) * (2 * np.pi * count / padded)
    return np.fft.irfft(waves / (1 + (frequencies * reach) ** 2) ** power, padded)[..., :count]
