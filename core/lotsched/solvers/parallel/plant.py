"""What the plant makes while the price of a unit moves along a straight line."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.parallel.merit import Supply


class Merit(Protocol):
    """Which machines run at a price: a `MeritOrder` with part loads, or else an `OnOffChoice`."""

    threshold: float
    full_use: float
    is_exact: bool

    def supply(self, capacity: float) -> Supply: ...

    def loads(self, capacity: float, stair: int) -> Floats: ...


class Leg(NamedTuple):
    """From `start` to `end` the price is `price` + `slope` × (hour − `due`). `eager` settles a tie on a level leg."""

    start: float
    end: float
    due: float
    price: float
    slope: float
    eager: bool = True

    def price_at(self, hour: float) -> float:
        return self.price + self.slope * (hour - self.due)


class Piece(NamedTuple):
    """A stretch of time on one stair of one resource step's supply."""

    start: float
    end: float
    step: int
    stair: int
    rate: float


class Plant:
    """Step k of the resource lasts from `edges[k]` to `edges[k + 1]`. `work` counts the steps walked so far."""

    def __init__(self, merit: Merit, edges: Sequence[float], capacities: Sequence[float]) -> None:
        self.merit, self.edges, self.capacities = merit, edges, capacities
        self.horizon = edges[-1]
        self.supplies = [merit.supply(capacity) for capacity in capacities]
        self.work = 0

    @cached_property
    def stair_edges(self) -> list[float]:
        """The prices at which any step's output rises."""
        return sorted({price for supply in self.supplies for price in supply.prices[1:]})

    def most_made_by(self, hours: Sequence[float]) -> list[float]:
        """When it runs flat out from hour 0."""
        made = np.cumsum(np.diff(self.edges) * [supply.rates[-1] for supply in self.supplies])
        return list(np.interp(hours, self.edges, np.append(0.0, made)).tolist())

    def output(self, leg: Leg, wanted: float = math.inf) -> tuple[float, float | None]:
        """What a leg makes up to `wanted`, and the hour at which it has made that much, if it does."""
        start, end, due, price, slope, eager = leg
        edges, supplies = self.edges, self.supplies
        step, made = bisect_right(edges, start) - 1, 0.0
        before = price + slope * (start - due)
        while start < end:
            self.work += 1
            until = min(edges[step + 1], end)
            after, supply = price + slope * (until - due), supplies[step]
            if slope:
                rate = supply.mean_rate(before, after) if slope > 0 else supply.mean_rate(after, before)
            else:
                rate = supply.rates[supply.stair(price, eager)]
            if made + rate * (until - start) >= wanted:
                return wanted, self._hour_of(Leg(start, until, due, price, slope, eager), wanted - made)
            made += rate * (until - start)
            start, before, step = until, after, step + 1
        return made, None

    def _hour_of(self, leg: Leg, wanted: float) -> float:
        hour = leg.start
        for piece in self.pieces(leg):
            amount = piece.rate * (piece.end - piece.start)
            if amount >= wanted:
                return piece.start + wanted / piece.rate
            hour, wanted = piece.end, wanted - amount
        return hour

    def pieces(self, leg: Leg) -> Iterator[Piece]:
        """The stretches of a leg in which something is made."""
        start, step = leg.start, bisect_right(self.edges, leg.start) - 1
        while start < leg.end:
            until = min(self.edges[step + 1], leg.end)
            prices, rates, _ = supply = self.supplies[step]
            stair = supply.stair(leg.price_at(start), leg.slope > 0 if leg.slope else leg.eager)
            while start < until:
                end, rising = until, leg.slope > 0
                if leg.slope and 0 < stair + rising < len(prices):
                    end = min(until, leg.due + (prices[stair + rising] - leg.price) / leg.slope)
                if end > start and stair:
                    yield Piece(start, end, step, stair, rates[stair])
                start, stair = max(start, end), stair + (1 if rising else -1)
            step += 1

    def earnings(self, leg: Leg) -> float:
        """The most that the machines can earn over a leg."""
        return sum(
            self.supplies[piece.step].earning(leg.price_at((piece.start + piece.end) / 2)) * (piece.end - piece.start)
            for piece in self.pieces(leg)
        )

    def with_capacity(self, step: int, capacity: float) -> "Plant":
        return Plant(self.merit, self.edges, [*self.capacities[:step], capacity, *self.capacities[step + 1 :]])
