"""Finds places on a machine and among a product's lots."""

from typing import NamedTuple

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.moves.chance import below, chance, coin, uniform
from lotsched.solvers.batch.moves.edits import insert
from lotsched.solvers.batch.rules.setups import setup_after, setup_between
from lotsched.solvers.batch.state.records import Search


class PlacingParameters(NamedTuple):
    compare_share: float = 0.6  # of insertions look back for a cheaper changeover
    max_compared: int = 6
    noise: float = 0.3  # by which a changeover may seem dearer, so that near ties all get a turn
    step_back_share: float = 0.3  # of the other insertions go one place earlier


PARAMETERS = PlacingParameters()


@inlined
def any_routing(s: Search, p: int) -> int:
    return s.products[p].first_routing + below(s, s.products[p].routings)


@inlined
def neighbour(s: Search, r: int, forwards: bool) -> int:
    return s.runs[r].after if forwards else s.runs[r].before


@kernel
def last_ending_by(s: Search, m: int, near: int, time: float) -> int:
    """The last run of a machine that ends by a time, or its head. The walk starts at `near` if that is on it."""
    is_on_machine = s.runs[near].machine == m and s.runs[s.runs[near].after].before == near
    r = near if is_on_machine else s.runs[m].before
    while r != m and s.runs[r].end > time:
        r = s.runs[r].before
    while s.runs[r].after != m and s.runs[s.runs[r].after].end <= time:
        r = s.runs[r].after
    return r


@kernel
def last_lot_starting_by(s: Search, p: int, time: float) -> int:
    """Or the head of the product's list."""
    head = s.products[p].head
    r = s.runs[head].earlier
    while r != head and s.runs[r].start > time:
        r = s.runs[r].earlier
    return r


@kernel
def added_changeovers(s: Search, before: int, first: int, last: int) -> float:
    """What it costs to put a block, from routing `first` to routing `last`, after a run."""
    into, after = setup_after(s, before, first), s.runs[s.runs[before].after]
    cost, hours = into.cost, into.hours
    if after.is_alive:
        out_of, replaced = setup_between(s, last, after.routing), setup_after(s, before, after.routing)
        cost, hours = cost + out_of.cost - replaced.cost, hours + out_of.hours - replaced.hours
    return cost + s.settings.changeover_hour_cost * hours


@kernel
def insert_near(s: Search, r: int, near: int, time: float) -> None:
    """Inserts a run about where it ends at a time, often beside the neighbour with the cheapest changeover."""
    routing, m = s.runs[r].routing, s.runs[r].machine
    before = last_ending_by(s, m, near, time)
    after = s.runs[before].after
    if after != m and s.runs[after].setup_start < time and coin(s):
        before = after
    if chance(s, PARAMETERS.compare_share):
        other, least = before, added_changeovers(s, before, routing, routing)
        for _ in range(1 + below(s, PARAMETERS.max_compared)):
            if other == m:
                break
            other = s.runs[other].before
            added = added_changeovers(s, other, routing, routing) * (1 + PARAMETERS.noise * (uniform(s) - 1 / 3))
            if added < least:
                before, least = other, added
    elif before != m and chance(s, PARAMETERS.step_back_share):
        before = s.runs[before].before
    insert(s, r, before, time)
