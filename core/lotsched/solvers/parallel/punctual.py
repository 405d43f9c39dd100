"""A plan with no late cost: the least backlog first, and then the least cost.

No schedule has less backlog at any moment than the one that runs flat out from hour 0. So the plant runs flat out until
the last order that cannot be on time is complete, and the later due dates are deadlines.

With deadlines, ψ rises at the holding cost, and drops only at a due date that leaves no stock. Each order is first made
after the due date before it. Where that takes a higher ψ than the orders before it would reach, they share their hours
and one line of ψ (pooling adjacent violators).
"""

from bisect import bisect_left
from collections.abc import Callable
from itertools import accumulate
from typing import NamedTuple

from lotsched.solvers.parallel.costate import Shot, Solution, narrow
from lotsched.solvers.parallel.demand import Demand
from lotsched.solvers.parallel.plant import Leg, Plant

_ROUNDING = 1e-10


class Overload(NamedTuple):
    """By the due date of this `order` so much is `needed`, and less is `possible`."""

    order: int
    needed: float
    possible: float


class _Pool(NamedTuple):
    """The orders from `first` on, which are made along these legs."""

    first: int
    quantity: float
    legs: list[Leg]


def overloads_of(plant: Plant, demand: Demand) -> list[Overload]:
    """The due dates that no schedule keeps."""
    possible = plant.most_made_by(demand.dues)
    totals = map(Overload, range(len(possible)), accumulate(demand.quantities), possible)
    return [total for total in totals if total.possible < total.needed * (1 - _ROUNDING)]


def solve_punctually(plant: Plant, demand: Demand, stopped: Callable[[], bool]) -> Solution | None:
    """None if it was stopped."""
    dues, slope = demand.dues, demand.holding_cost
    pools, start, first = list[_Pool](), 0.0, 0
    flat_out = Leg(0.0, 0.0, 0.0, _top_price(plant), 0.0)
    if overloads := overloads_of(plant, demand):
        caught_up = plant.output(flat_out._replace(end=plant.horizon), overloads[-1].needed)[1]
        start, first = plant.horizon if caught_up is None else caught_up, overloads[-1].order + 1
    for order in range(first, len(dues)):
        if stopped():
            return None
        begin, due, quantity = dues[order - 1] if pools else start, dues[order], demand.quantities[order]
        while pools and plant.output(pools[-1].legs[-1]._replace(start=begin, end=due, eager=False))[0] < quantity:
            order, earlier, legs = pools.pop()
            begin, quantity = legs[0].start, quantity + earlier
        pools.append(_Pool(order, quantity, _legs_to_make(plant, begin, due, quantity, slope)))
    heights = [flat_out.price] * first
    for pool, stop in zip(pools, [*(pool.first for pool in pools[1:]), len(dues)], strict=False):
        heights += [pool.legs[0].price_at(due) for due in dues[pool.first : stop]]
    legs = [flat_out._replace(end=start), *(leg for pool in pools for leg in pool.legs)]
    return Solution(heights, [piece for leg in legs for piece in plant.pieces(leg)])


def _top_price(plant: Plant) -> float:
    """At this price the plant runs flat out."""
    return 2 * plant.stair_edges[-1] + 1 if plant.stair_edges else 1.0


def _legs_to_make(plant: Plant, start: float, due: float, quantity: float, slope: float) -> list[Leg]:
    """The lowest line of ψ that makes the quantity. A level one sits on a stair's edge, with the greater mix first."""

    def excess(legs: list[Leg]) -> float:
        return sum(plant.output(leg)[0] for leg in legs) / quantity - 1

    def root(legs_for: Callable[[float], list[Leg]], low: float, high: float) -> list[Leg]:
        def shoot(aim: float) -> Shot:
            return Shot(aim, excess(legs_for(aim)), [])

        most = shoot(high)
        return legs_for(high if most.excess <= 0 else narrow(shoot, shoot(low), most)[1].aim)

    if slope:
        top = _top_price(plant) + slope * (due - start)
        return root(lambda height: [Leg(start, due, due, height, slope)], plant.merit.threshold, top)
    edges = plant.stair_edges
    enough = bisect_left(edges, True, key=lambda edge: excess([Leg(start, due, due, edge, 0.0)]) >= -_ROUNDING)
    edge = edges[min(enough, len(edges) - 1)]
    return root(lambda hour: [Leg(start, hour, due, edge, 0.0), Leg(hour, due, due, edge, 0.0, False)], start, due)
