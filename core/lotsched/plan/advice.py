"""Costs that are valid as they stand, but probably not what the planner means."""

from collections.abc import Iterator

from lotsched.plan.findings import Finding, Place
from lotsched.plan.kinds import Plan
from lotsched.plan.wording import figure


def cost_warnings(plan: Plan) -> Iterator[Finding]:
    yield from _cancelled_setup_costs(plan)
    yield from _unused_holding_percent(plan)


def _cancelled_setup_costs(plan: Plan) -> Iterator[Finding]:
    """A matrix of times that was imported in format 1 left these zeros."""
    if not plan.changeovers or any(row.cost != 0 for row in plan.changeovers):
        return
    if any(getattr(row, "setup_cost", 0.0) for row in plan.recipe_rows().values()):
        message = (
            "Every changeover has a cost of 0, which replaces the products' own setup costs. "
            "To charge those, empty the Cost column in Changeovers."
        )
        yield Finding("warning", message, Place("changeovers", 0, "cost"))


def _unused_holding_percent(plan: Plan) -> Iterator[Finding]:
    percent, place = plan.yearly_holding_percent, Place("settings", None, "yearly_holding_percent")
    if 0 < percent < 1:
        message = (
            f"Holding costs only {figure(percent)} % of a product's value a year. "
            f"For {figure(100 * percent)} %, enter {figure(100 * percent)}."
        )
        yield Finding("warning", message, place)
    elif percent and plan.holding_costs == [product.holding_cost for product in plan.products]:
        message = (
            f"The {figure(percent)} % a year has no effect, since no product has both a Value and an empty "
            "Holding cost. Enter the values."
        )
        yield Finding("warning", message, place)
