"""One machine in whole periods. A schedule lists what it makes in each period, with the setups left out."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

IDLE = -1


class Item(NamedTuple):
    """In units of one period's output. Unit u must be finished by period `deadlines[u]`."""

    name: str
    setup_periods: int
    setup_cost: float
    holding_cost: float
    deadlines: list[int]


class Batch(NamedTuple):
    """`before` is how many units of the item were made earlier."""

    item: int
    before: int
    start: int
    end: int


class Stage(NamedTuple):
    items: Sequence[Item]
    periods: int

    def first_schedule(self) -> list[int]:
        """One batch an item, as early as possible, in the order in which they run out."""
        wanted = sorted((item.deadlines[0], i) for i, item in enumerate(self.items) if item.deadlines)
        active = [i for _, i in wanted for _ in self.items[i].deadlines]
        setups = sum(self.items[i].setup_periods for _, i in wanted)
        return active + [IDLE] * (self.periods - len(active) - setups)

    def batches(self, schedule: list[int]) -> Iterator[Batch]:
        """Puts the setups back in, which moves all later work to the right."""
        now, made = 0, [0] * len(self.items)
        for item, periods in groupby(schedule):
            length = len(list(periods))
            if item != IDLE:
                now += self.items[item].setup_periods
                yield Batch(item, made[item], now, now + length)
                made[item] += length
            now += length

    def shortage(self, schedule: list[int]) -> float:
        """The extra opening stock that it would take, or infinity if it overruns the horizon."""
        short = [0] * len(self.items)
        for item, before, _, end in self.batches(schedule):
            if end > self.periods:
                return math.inf
            deadlines, late = self.items[item].deadlines, short[item]
            while before + late < len(deadlines) and deadlines[before + late] < end:
                late += 1
            short[item] = late
        return sum(short)

    def cost(self, schedule: list[int], setup_share: float = 1.0) -> float:
        """Setups and holding, but for a constant; or infinity if anything is late."""
        cost = 0.0
        for item, before, start, end in self.batches(schedule):
            _, _, setup_cost, holding_cost, deadlines = self.items[item]
            if end > deadlines[before]:
                return math.inf
            cost += setup_share * setup_cost + holding_cost * (end - start) * (self.periods - (start + end) / 2)
        return cost

    def shifted_right(self, schedule: list[int]) -> list[Batch]:
        """Each batch as late as the next one and its own deadline allow."""
        batches, free = list(self.batches(schedule)), self.periods
        for index in reversed(range(len(batches))):
            item, before, start, end = batches[index]
            delay = max(min(free, self.items[item].deadlines[before]) - end, 0)
            batches[index] = Batch(item, before, start + delay, end + delay)
            free = start + delay - self.items[item].setup_periods
        return batches

    def early_load(self) -> float:
        """The highest share of the time that is needed up to any item's first deadline."""
        loads = [0.0]
        for first in {item.deadlines[0] for item in self.items if item.deadlines}:
            units = ((item, sum(deadline <= first for deadline in item.deadlines)) for item in self.items)
            loads.append(sum(count + item.setup_periods for item, count in units if count) / max(first, 1e-9))
        return max(loads)
