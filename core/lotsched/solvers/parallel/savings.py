"""What one more unit of the resource would save in each step."""

from collections.abc import Callable

from lotsched.plan import ParallelPlan
from lotsched.solvers.parallel.demand import Demand
from lotsched.solvers.parallel.details import StepSaving
from lotsched.solvers.parallel.duality import Prices
from lotsched.solvers.parallel.optimum import optimum_of
from lotsched.solvers.parallel.plant import Plant

# Steps walked in all solves together: about a tenth of a second. Counted, so that a plan always gets the same answer.
_WORK_BUDGET = 20_000


def savings_of(
    plan: ParallelPlan, plant: Plant, demand: Demand, prices: Prices, cost: float, stopped: Callable[[], bool]
) -> tuple[StepSaving, ...]:
    """What the extra unit earns at today's prices is an upper limit, since prices then fall.

    The steps with the highest limits are solved again with the extra unit, as far as the budget goes. With a choice of
    machines that is not proved the best, neither figure would hold, so there are none.
    """
    rows = sorted(range(len(plan.resource_steps)), key=lambda row: plan.resource_steps[row].start)
    savings = []
    for row, start, end, capacity in zip(rows, plant.edges, plant.edges[1:], plant.capacities, strict=False):
        now, more = (Plant(plant.merit, [start, end], [amount]) for amount in (capacity, capacity + 1))
        limit = sum(more.earnings(leg) - now.earnings(leg) for leg in prices.legs_between(start, end))
        limit = min(limit, cost) if limit > 1e-9 * cost else 0.0
        savings.append(StepSaving(row, start, end, capacity, limit, not limit))
    affordable = _WORK_BUDGET // max(plant.work, 1)
    for step in sorted(range(len(savings)), key=lambda step: -savings[step].saving)[:affordable]:
        if savings[step].exact:
            break
        larger = plant.with_capacity(step, plant.capacities[step] + 1)
        if optimum := optimum_of(larger, demand, stopped):
            saving = cost - optimum.cost
            savings[step] = savings[step]._replace(saving=saving if saving > 1e-9 * cost else 0.0, exact=True)
    return tuple(savings) if plant.merit.is_exact else ()
