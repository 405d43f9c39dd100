"""The best schedule of a plant, by the method that suits its demand."""

from collections.abc import Callable
from typing import NamedTuple

from lotsched.solvers.parallel.costate import Costate
from lotsched.solvers.parallel.demand import Demand
from lotsched.solvers.parallel.duality import Prices
from lotsched.solvers.parallel.plant import Piece, Plant
from lotsched.solvers.parallel.punctual import solve_punctually


class Optimum(NamedTuple):
    """`cost` is the dual value of the prices. It means nothing where a punctual plan has late orders."""

    pieces: list[Piece]
    prices: Prices
    cost: float


def optimum_of(plant: Plant, demand: Demand, stopped: Callable[[], bool]) -> Optimum | None:
    """None if it was stopped."""
    solution = solve_punctually(plant, demand, stopped) if demand.is_punctual else Costate(plant, demand).solve(stopped)
    if solution is None:
        return None
    prices = Prices(demand, solution.heights, plant.horizon)
    return Optimum(solution.pieces, prices, prices.lower_bound(plant))
