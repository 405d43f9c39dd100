"""The quantities that a sweep can vary. Each is set as a percentage, so that one number fits all products."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from graphlib import TopologicalSorter

from lotsched.plan import BatchPlan, Draft, Plan, Shop
from lotsched.plan.calendar import CALENDAR_TABLES
from lotsched.plan.shop import shop_of


@dataclass(frozen=True)
class Lever:
    """`apply` gives the plan's draft at a percentage. `as_planned` is the percentage that changes nothing, if any."""

    name: str
    label: str
    help: str
    percent_of: str
    usual_range: tuple[float, float]
    as_planned: float | None
    matters: Callable[[Plan], bool]
    apply: Callable[[Plan, float], Draft]


def _scaled(cells: dict[str, str], plan: Plan, percentage: float) -> Draft:
    """`cells` gives the column to scale in each table, and in the settings."""
    draft = plan.to_dict()
    for table, column in cells.items():
        holder = draft.get("calendar", {}) if table in CALENDAR_TABLES else draft
        typed = [holder[table]] if table == "settings" else holder.get(table, ())
        for row, value in zip(typed, _values(plan, table, column), strict=True):
            if value:
                row[column] = float(f"{value * percentage / 100:.12g}")
    return draft


def _values(plan: Plan, table: str, column: str) -> list[float | None]:
    """From the plan and not its draft, so that defaults count too."""
    rows = (
        [plan.settings]
        if table == "settings"
        else getattr(plan.calendar if table in CALENDAR_TABLES else plan, table, ())
    )
    return [getattr(row, column, None) for row in rows]


def _scaling(name: str, label: str, usual_range: tuple[float, float], **cells: str) -> Lever:
    def matters(plan: Plan) -> bool:
        return any(any(_values(plan, table, column)) for table, column in cells.items())

    help_text = "Each step solves a copy of the plan. The plan itself stays as it is."
    return Lever(name, label, help_text, "the plan's", usual_range, 100, matters, partial(_scaled, cells))


def _with_target_stock(of_components: bool, plan: Plan, percentage: float) -> Draft:
    """A plan that is made again and again opens with the stock that it closes with, so the target sets both."""
    draft = plan.to_dict()
    shop = shop_of(plan)
    needs, components = _needs(shop), {use.component for use in shop.components}
    multiples = {product: recipe.lot_multiple for (product, _), recipe in shop.recipes.items()}
    for row in draft["products"]:
        if (row["name"] in components) == of_components and not shop.items[row["name"]].is_bought:
            target, multiple = needs[row["name"]] * percentage / 100, multiples[row["name"]]
            target = round(target / multiple) * multiple if multiple else target
            row["opening_stock"] = row["closing_stock"] = float(f"{target:.12g}")
    return draft


def _needs(shop: Shop) -> dict[str, float]:
    """What the orders take of each product, directly and as a component."""
    needs: dict[str, float] = defaultdict(float)
    for order in shop.due_orders:
        needs[order.product] += order.quantity
    users: dict[str, dict[str, float]] = defaultdict(dict)
    for use in shop.components:
        users[use.component][use.product] = use.quantity
    for name in TopologicalSorter(users).static_order():
        needs[name] += sum(needs[user] * quantity for user, quantity in users.get(name, {}).items())
    return needs


def _target(name: str, label: str, of_components: bool) -> Lever:
    def matters(plan: Plan) -> bool:
        if not isinstance(plan, BatchPlan) or not plan.orders:
            return False
        made = {routing.product for routing in plan.routings}
        return not of_components or any(use.component in made for use in plan.components)

    apply = partial(_with_target_stock, of_components)
    help_text = "Each step opens and closes with this share of what the orders need of each product."
    return Lever(name, label, help_text, "the need", (0, 35), None, matters, apply)


_LEVERS = (
    _scaling(
        "setup_cost",
        "Setup cost",
        (25, 200),
        products="setup_cost",
        routings="setup_cost",
        changeovers="cost",
        settings="setup_cost_per_hour",
    ),
    _scaling(
        "setup_time", "Setup time", (25, 200), products="setup_hours", routings="setup_hours", changeovers="hours"
    ),
    _scaling("holding_cost", "Holding cost", (25, 200), products="holding_cost", settings="yearly_holding_percent"),
    _scaling("late_cost", "Late cost", (25, 200), products="late_cost"),
    _scaling("demand", "Demand", (60, 130), products="demand_rate", demand_changes="demand_rate", orders="quantity"),
    _scaling("safety_stock", "Safety stock", (25, 200), products="safety_stock"),
    _scaling(
        "resource",
        "Shared resource",
        (60, 130),
        resources="capacity",
        resource_steps="capacity",
        resource_shifts="capacity",
    ),
    _target("finished_stock", "Target stock of finished goods", of_components=False),
    _target("stage_stock", "Target stock between stages", of_components=True),
)


def levers_of(plan: Plan) -> list[Lever]:
    """Those that make a difference to this plan."""
    return [lever for lever in _LEVERS if lever.matters(plan)]
