"""Solves a parallel plan exactly."""

from lotsched.plan import Finding, ParallelPlan, Schedule
from lotsched.plan.shop import shop_of
from lotsched.schedule import Proposal
from lotsched.solvers.job import Job
from lotsched.solvers.parallel.demand import Demand, demand_of
from lotsched.solvers.parallel.details import ParallelDetails
from lotsched.solvers.parallel.duality import Prices
from lotsched.solvers.parallel.explain import explain, part_load_saving, unusable_machines, why_late
from lotsched.solvers.parallel.layout import runs_of
from lotsched.solvers.parallel.merit import MeritOrder
from lotsched.solvers.parallel.on_off import OnOffChoice
from lotsched.solvers.parallel.optimum import optimum_of
from lotsched.solvers.parallel.plant import Merit, Plant
from lotsched.solvers.parallel.punctual import overloads_of
from lotsched.solvers.parallel.savings import savings_of


def solve_parallel(plan: ParallelPlan, job: Job) -> Proposal:
    merit = MeritOrder(plan.machines) if plan.allows_part_load else OnOffChoice(plan.machines, job.should_stop)
    plant, demand = plant_of(plan, merit), demand_of(plan)
    if (optimum := optimum_of(plant, demand, job.should_stop)) is None:
        message = "The solve ended before it had a schedule. Solve again, with a longer time limit if it ran out."
        return Proposal(None, findings=(Finding("error", message),))
    schedule, findings = Schedule(runs_of(plan, plant, optimum.pieces)), list(unusable_machines(plan, plant))
    if demand.is_punctual and (overloads := overloads_of(plant, demand)):
        findings.insert(0, why_late(plan, plant, demand, overloads[0]))
        return Proposal(schedule, None, tuple(findings), proved_impossible=merit.is_exact)
    bound = optimum.cost if merit.is_exact else None
    if not plan.allows_part_load and (
        relaxed := optimum_of(plant_of(plan, MeritOrder(plan.machines)), demand, job.should_stop)
    ):
        bound = max(bound or 0.0, relaxed.cost)
        findings += part_load_saving(optimum.cost, relaxed.cost)
    savings = savings_of(plan, plant, demand, optimum.prices, optimum.cost, job.should_stop)
    findings += explain(plan, plant, demand, sum(run.quantity for run in schedule.runs), savings)
    dues = (max(order.due, 0.0) for order in shop_of(plan).due_orders)
    order_costs = tuple(_cost_of_one_more(plant, demand, optimum.prices, due) for due in dues)
    return Proposal(schedule, bound, tuple(findings), details=ParallelDetails(savings, order_costs))


def plant_of(plan: ParallelPlan, merit: Merit) -> Plant:
    horizon = plan.settings.horizon_hours
    steps = sorted((float(step.start), step.capacity) for step in plan.resource_steps if step.start < horizon)
    starts, capacities = zip(*steps or [(0.0, merit.full_use)], strict=True)
    return Plant(merit, [*starts, horizon], capacities)


def _cost_of_one_more(plant: Plant, demand: Demand, prices: Prices, due: float) -> float:
    """A unit from spare stock costs less than nothing, since it need not be held any longer."""
    hours_left = max(plant.horizon - due, 0.0)
    if demand.spare:
        return -demand.holding_cost * hours_left
    made_or_missed = plant.merit.threshold
    if not demand.is_punctual:
        made_or_missed = min(made_or_missed, demand.late_cost * max(demand.charged_until - due, 0.0))
    if not demand.dues:
        return made_or_missed
    price = prices.at(plant.horizon - hours_left)
    return price if due < demand.dues[0] else max(price, made_or_missed)
