"""Why a parallel plan leaves demand unmet, and where more of the resource would pay."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from lotsched.plan import Finding, ParallelPlan, Place
from lotsched.plan.shop import shop_of
from lotsched.plan.wording import figure
from lotsched.solvers.parallel.demand import Demand
from lotsched.solvers.parallel.details import StepSaving
from lotsched.solvers.parallel.plant import Plant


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
        reason, place = _why_unmet(plan, plant, due, best)
        yield Finding("warning", f"{figure(total - made)} of what is ordered is never made. {reason}", place, due)
    if best:
        message = (
            f"One more unit of the resource from {plan.when(best.start, 'start')} to {plan.when(best.end)} "
            f"would save {'' if best.exact else 'at most '}{figure(best.saving)}."
        )
        yield Finding("info", message, Place("resource_steps", best.row, "capacity"), best.start)


def _why_unmet(plan: ParallelPlan, plant: Plant, due: float, best: StepSaving | None) -> tuple[str, Place]:
    """The cause for the first order that is never complete. Later ones are worth less still."""
    late_cost = Place("products", 0, "late_cost")
    beyond = plan.settings.unmet_hours
    worth = plan.products[0].late_cost * (plant.horizon + beyond - due)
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
            f"that would pay stand idle or at part load, though {lateness}. Raise the capacity."
        )
        return reason, Place("resource_steps", best.row, "capacity")
    reason = (
        f"Each machine already runs whenever that pays. Making more, on a dearer machine or further from the due "
        f"date, would cost more than doing without: {lateness}. Add a machine, or raise the late cost."
    )
    return reason, late_cost
