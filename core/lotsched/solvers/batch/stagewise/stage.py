"""One machine in whole periods. A schedule lists the item made in each period, with the setups left out."""

import math
from collections import Counter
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
        """The highest share of the time that is needed up to any item's first deadline. Above 1, something is late."""
        work = Counter(deadline for item in self.items for deadline in item.deadlines)
        firsts = set()
        for item in self.items:
            if item.deadlines:
                firsts.add(item.deadlines[0])
                work[item.deadlines[0]] += item.setup_periods
        highest, needed = 0.0, 0
        for deadline in sorted(work):
            needed += work[deadline]
            if deadline in firsts:
                highest = max(highest, needed / deadline if deadline else math.inf)
        return highest
