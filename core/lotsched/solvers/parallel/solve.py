"""Solves a parallel plan exactly."""

from lotsched.plan import Finding, ParallelPlan, Schedule
from lotsched.plan.shop import shop_of
from lotsched.schedule import Proposal
from lotsched.solvers.job import Job
from lotsched.solvers.parallel.costate import Costate
from lotsched.solvers.parallel.demand import Demand, demand_of
from lotsched.solvers.parallel.details import ParallelDetails
from lotsched.solvers.parallel.duality import Prices
from lotsched.solvers.parallel.explain import explain
from lotsched.solvers.parallel.layout import runs_of
from lotsched.solvers.parallel.merit import MeritOrder
from lotsched.solvers.parallel.plant import Plant
from lotsched.solvers.parallel.savings import savings_of


def solve_parallel(plan: ParallelPlan, job: Job) -> Proposal:
    plant, demand = plant_of(plan), demand_of(plan)
    solution = Costate(plant, demand).solve(job.should_stop)
    if solution is None:
        message = "The solve ended before it had a schedule. Solve again, with a longer time limit if it ran out."
        return Proposal(None, findings=(Finding("error", message),))
    runs = runs_of(plan, plant, solution.pieces)
    prices = Prices(demand, solution.heights, plant.horizon)
    bound = prices.lower_bound(plant)
    savings = savings_of(plan, plant, demand, prices, bound, job.should_stop)
    findings = tuple(explain(plan, plant, demand, sum(run.quantity for run in runs), savings))
    dues = (max(order.due, 0.0) for order in shop_of(plan).due_orders)
    order_costs = tuple(_cost_of_one_more(plant, demand, prices, due) for due in dues)
    return Proposal(Schedule(runs), bound, findings, details=ParallelDetails(savings, order_costs))


def plant_of(plan: ParallelPlan) -> Plant:
    merit, horizon = MeritOrder(plan.machines), plan.settings.horizon_hours
    steps = sorted((float(step.start), step.capacity) for step in plan.resource_steps if step.start < horizon)
    starts, capacities = zip(*steps or [(0.0, merit.full_use)], strict=True)
    return Plant(merit, [*starts, horizon], capacities)


def _cost_of_one_more(plant: Plant, demand: Demand, prices: Prices, due: float) -> float:
    """A unit from spare stock costs less than nothing, since it need not be held any longer."""
    hours_left = max(plant.horizon - due, 0.0)
    if demand.spare:
        return -demand.holding_cost * hours_left
    made_or_missed = min(plant.merit.threshold, demand.late_cost * max(demand.charged_until - due, 0.0))
    if not demand.dues:
        return made_or_missed
    price = prices.at(plant.horizon - hours_left)
    return price if due < demand.dues[0] else max(price, made_or_missed)
