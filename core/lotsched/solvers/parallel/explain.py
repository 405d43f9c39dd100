"""Why a parallel plan is late or leaves demand unmet, and where more of the resource would pay."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from lotsched.plan import Finding, ParallelPlan, Place
from lotsched.plan.shop import shop_of
from lotsched.plan.wording import figure, listed
from lotsched.solvers.parallel.demand import Demand
from lotsched.solvers.parallel.details import StepSaving
from lotsched.solvers.parallel.plant import Plant
from lotsched.solvers.parallel.punctual import Overload


def explain(
    plan: ParallelPlan, plant: Plant, demand: Demand, made: float, savings: Sequence[StepSaving]
) -> Iterator[Finding]:
    best = max((step for step in savings if step.saving), key=lambda step: step.saving, default=None)
    total = sum(demand.quantities)
    if not any(order.quantity for order in shop_of(plan).due_orders):
        yield Finding(
            "info", "Nothing is ordered within the horizon, so nothing is made. Add an order.", Place("orders")
        )
    elif not total:
        spare = f", with {figure(demand.spare)} to spare" if demand.spare else ""
        message = f"The opening stock covers every order{spare}, so nothing is made."
        yield Finding("info", message, Place("products", 0, "opening_stock"))
    elif total - made > 1e-6 * total:
        reached = zip(demand.dues, accumulate(demand.quantities), strict=True)
        due = next(due for due, needed in reached if needed - made > 1e-7 * total)
        reason, place = _why_unmet(plan, plant, demand, due, best)
        yield Finding("warning", f"{figure(total - made)} of what is ordered is never made. {reason}", place, due)
    if best:
        message = (
            f"One more unit of the resource from {plan.when(best.start, 'start')} to {plan.when(best.end)} "
            f"would save {'' if best.exact else 'at most '}{figure(best.saving)}."
        )
        yield Finding("info", message, Place("resource_steps", best.row, "capacity"), best.start)


def why_late(plan: ParallelPlan, plant: Plant, demand: Demand, first: Overload) -> Finding:
    due = demand.dues[first.order]
    is_limited = any(
        room < plant.merit.full_use for at, room in zip(plant.edges, plant.capacities, strict=False) if at < due
    )
    message = (
        f"By {plan.when(due)} the orders need {figure(first.needed)} beyond the opening stock, and running flat out "
        f"from the start makes {figure(first.possible)}. This schedule is as punctual as possible. "
        f"{'Raise the capacity of the resource' if is_limited else 'Add a machine'}, or move a due date."
    )
    return Finding("error", message, Place("resource_steps" if is_limited else "machines"), due)


def unusable_machines(plan: ParallelPlan, plant: Plant) -> Iterator[Finding]:
    most = max(plant.capacities)
    rows = [row for row, machine in enumerate(plan.machines) if machine.resource_use > most]
    if rows and not plan.allows_part_load:
        message = (
            f"{listed([plan.machines[row].name for row in rows])} can never run: there is at most {figure(most)} of "
            "the resource, which is too little for full load. Raise the capacity, or allow part load."
        )
        yield Finding("warning", message, Place("machines", rows[0], "resource_use"))


def part_load_saving(cost: float, part_load_cost: float) -> Iterator[Finding]:
    if cost - part_load_cost > 1e-6 * cost:
        message = (
            f"If machines could run at part load, the best schedule would cost {figure(part_load_cost)}, "
            f"which is {figure(cost - part_load_cost)} less."
        )
        yield Finding("info", message, Place("settings", None, "loads"))


def _why_unmet(
    plan: ParallelPlan, plant: Plant, demand: Demand, due: float, best: StepSaving | None
) -> tuple[str, Place]:
    """The cause for the first order that is never complete. Later ones are worth less still."""
    late_cost = Place("products", 0, "late_cost")
    beyond = plan.settings.unmet_hours
    worth = demand.late_cost * (plant.horizon + beyond - due)
    if due >= plant.horizon and not beyond:
        reason = "It is due at the horizon, and lateness is charged only until then. Plan for more hours."
        return reason, Place("settings", None, "horizon_hours")
    until = f"{figure(beyond)} hours after the horizon" if beyond else "the horizon"
    lateness = f"being late from {plan.when(due)} to {until} costs {figure(worth)} a unit"
    if worth <= plant.merit.threshold:
        reason = f"Making it costs at least {figure(plant.merit.threshold)} a unit, and {lateness}."
        return f"{reason} Raise the late cost, or plan for more hours.", late_cost
    if best:
        reason = (
            f"The resource is too small: with {figure(best.capacity)} from {plan.when(best.start, 'start')}, machines "
            f"that would pay stand idle{' or at part load' * plan.allows_part_load}, though {lateness}. "
            "Raise the capacity."
        )
        return reason, Place("resource_steps", best.row, "capacity")
    reason = (
        f"Each machine already runs whenever that pays. Making more, on a dearer machine or further from the due "
        f"date, would cost more than doing without: {lateness}. Add a machine, or raise the late cost."
    )
    return reason, late_cost
