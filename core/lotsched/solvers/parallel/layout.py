"""From stretches of production to runs."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from lotsched.plan import ParallelPlan, Run
from lotsched.schedule.curve import Floats
from lotsched.solvers.parallel.plant import Piece, Plant

# A stretch under this share of all busy hours is a rounding error between two moments that are really one.
_SLIVER = 1e-8


def runs_of(plan: ParallelPlan, plant: Plant, pieces: Sequence[Piece]) -> tuple[Run, ...]:
    """A run lasts for as long as its machine's load stays the same."""
    loads, since = np.zeros(len(plan.machines)), np.zeros(len(plan.machines))
    runs = []
    for hour, next_loads in _switches(plant, pieces, len(plan.machines)):
        changed = np.flatnonzero(np.abs(next_loads - loads) > 1e-12)
        for row in changed.tolist():
            if load := float(loads[row]):
                machine, start = plan.machines[row], float(since[row])
                quantity = machine.rate * load * (hour - start)
                runs.append(Run(machine.name, plan.products[0].name, start, start, hour, quantity, load))
        loads[changed], since[changed] = next_loads[changed], hour
    return tuple(runs)


def _switches(plant: Plant, pieces: Sequence[Piece], machines: int) -> Iterator[tuple[float, Floats]]:
    """Each moment at which loads may change, with the loads from then on."""
    loads_on = cache(plant.merit.loads)
    sliver = _SLIVER * sum(piece.end - piece.start for piece in pieces)
    end, step = None, 0
    for piece in pieces:
        if piece.end - piece.start <= sliver:
            continue
        start = piece.start
        if end is not None and start - end > sliver:
            yield end, np.zeros(machines)
        elif end is not None and piece.step != step:
            start = plant.edges[piece.step]
        yield start, loads_on(plant.capacities[piece.step], piece.stair)
        end, step = piece.end, piece.step
    if end is not None:
        yield end, np.zeros(machines)
