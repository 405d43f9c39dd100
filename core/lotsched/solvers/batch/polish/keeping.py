"""Shelf life and stores in a sequence's program."""

import math
from bisect import bisect_left, bisect_right
from itertools import pairwise
from operator import attrgetter

from lotsched.plan import HOUR_TOLERANCE, Shop
from lotsched.plan.shop import Item
from lotsched.plan.stock_ages import DatedLot
from lotsched.solvers.batch.polish.program import Program, Terms, constant, times
from lotsched.solvers.batch.polish.slots import Need, Slot
from lotsched.solvers.batch.polish.stretches import Moment, fixed

# The hour of a break in the plan's clock stands for both its ends, so a moment keeps this far from crossing one.
_MINUTE = 1 / 60
# What is left of a lot is rounding up to this share of it.
_ROUNDING = 1e-6


def keep_shelf_life(
    program: Program, shop: Shop, item: Item, lots: list[Slot], needs: list[Need], receipts: list[Need]
) -> None:
    """Each lot is still used up by the same need, within its life. All three lists are in the order of time."""
    for first, second in pairwise(lots):
        program.at_most(first.end.hour, second.end.hour)
    left, used, received = constant(item.opening_stock), 0, 0
    for lot in lots:
        while received < len(receipts) and receipts[received].now <= lot.end.now:
            left += receipts[received].quantity
            received += 1
        if received < len(receipts):
            program.keep_within(lot.end.hour, -math.inf, max(lot.end.now, receipts[received].now - _MINUTE))
        left = program.shortened(left + lot.quantity)
        rounding, expiry = _ROUNDING * max(1.0, lot.run.quantity), shop.expires_at(item.name, lot.end.now)
        while used < len(needs) and needs[used].now <= expiry + HOUR_TOLERANCE and program.value(left) > rounding:
            left += times(needs[used].quantity, -1)
            used += 1
        if used and program.value(left) <= rounding:
            program.at_most(left, constant(max(0.0, program.value(left))))
            _keep_fresh(program, shop.plant_breaks, lot.end, needs[used - 1].moment, expiry)
        else:
            _keep_fresh(program, shop.plant_breaks, lot.end, fixed(shop.horizon or math.inf), expiry)


def keep_dates(program: Program, lots: list[DatedLot], needs: list[Need]) -> None:
    """The needs that use up the stock from before the plan still do so in time. Both lists are in the order of time."""
    taken, used = constant(0.0), 0
    for lot in lots:
        enough = lot.total - _ROUNDING * max(1.0, lot.quantity)
        while used < len(needs) and needs[used].now <= lot.use_by + HOUR_TOLERANCE and program.value(taken) < enough:
            program.at_most(needs[used].hour, constant(max(lot.use_by, needs[used].now)))
            taken = program.shortened(taken + needs[used].quantity)
            used += 1
        program.at_most(constant(min(lot.total, program.value(taken))), taken)


def _keep_fresh(program: Program, breaks: list[float], made: Moment, used: Moment, expiry: float) -> None:
    """The wait grows by no more than the life that is left, and by no night or weekend."""
    program.at_most(used.hour, made.hour + constant(max(expiry, used.now) - made.now))
    if passed := bisect_left(breaks, made.now - HOUR_TOLERANCE):
        program.keep_within(made.hour, min(made.now, breaks[passed - 1] + _MINUTE), math.inf)
    if (coming := bisect_right(breaks, used.now + HOUR_TOLERANCE)) < len(breaks):
        program.keep_within(used.hour, -math.inf, max(used.now, breaks[coming] - _MINUTE))


class StoreLevel:
    """A store is fullest just before something leaves it, and at the horizon. With counts, only those are checked."""

    def __init__(self, program: Program, capacity: float) -> None:
        self._program, self._capacity, self._opening = program, capacity, 0.0
        self._lots: list[tuple[Slot, float]] = []
        self._leaving: list[Need] = []
        self._receipts: list[Need] = []

    def add(self, item: Item, lots: list[Slot], leaving: list[Need], receipts: list[Need]) -> None:
        self._opening += item.space * item.opening_stock
        self._lots += [(lot, item.space) for lot in lots]
        self._leaving += [need._replace(quantity=times(need.quantity, item.space)) for need in leaving]
        self._receipts += [need._replace(quantity=times(need.quantity, item.space)) for need in receipts]

    def keep(self, horizon: float, counts: list[float]) -> None:
        program, level = self._program, constant(self._opening)
        # Latest first, since they are taken from the end.
        leaving, receipts = (sorted(own, key=attrgetter("now"))[::-1] for own in (self._leaving, self._receipts))
        waiting, running = sorted(self._lots, key=lambda lot: -lot[0].start.now), list[tuple[Slot, float]]()
        checks = [*map(fixed, counts)] or [*(need.moment for need in reversed(leaving)), fixed(horizon)]
        earlier = constant(0.0)
        for check in checks:
            program.at_most(earlier, check.hour)
            is_after = bool(counts) or check is checks[-1]
            while receipts and receipts[-1].now < check.now + (HOUR_TOLERANCE if is_after else -HOUR_TOLERANCE):
                level += receipts.pop().quantity
            while is_after and leaving and leaving[-1].now <= check.now + HOUR_TOLERANCE:
                level += times(leaving.pop().quantity, -1)
            while waiting and waiting[-1][0].start.now < check.now - HOUR_TOLERANCE:
                running.append(waiting.pop())
                program.at_most(earlier, running[-1][0].start.hour)
            for lot, space in running:
                if lot.end.now <= check.now:
                    level += times(lot.quantity, space)
            running = [(lot, space) for lot, space in running if lot.end.now > check.now]
            if receipts:
                program.at_most(check.hour, receipts[-1].hour)
            level = program.shortened(level)
            self._limit(level + self._unfinished(running, check))
            if not is_after:
                level += times(leaving.pop().quantity, -1)
            earlier = check.hour

    def _unfinished(self, running: list[tuple[Slot, float]], check: Moment) -> Terms:
        space_taken: Terms = []
        for lot, space in running:
            self._program.at_most(lot.start.hour, check.hour)
            space_taken += times(lot.made_by(check), space)
        return space_taken

    def _limit(self, level: Terms) -> None:
        """The level is overstated where orders are late, so one that seems too high now only may not rise."""
        self._program.at_most(level, constant(max(self._capacity, self._program.value(level))))
