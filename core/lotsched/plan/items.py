"""Products as the audit and the solvers see them: each step but the last is an item of its own."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace

from lotsched.plan.batch import BatchPlan
from lotsched.plan.kinds import Plan
from lotsched.plan.phases import Phase, phases_of
from lotsched.plan.pieces import is_counted_in_pieces
from lotsched.plan.setups import Setup
from lotsched.plan.wheel import WheelPlan

# A quantity this little over a whole number of batches is rounding, and starts no further batch.
_BATCH_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Recipe:
    """How one machine makes one item. No rate and no largest lot are infinity; no multiple and no batch are 0.

    `setup` includes the plan's cost per setup hour, and `stated_setup` does not. `row` is the row that states it.
    """

    rate: float
    setup: Setup
    running_cost: float
    min_lot: float
    max_lot: float
    lot_multiple: float
    batch_size: float
    batch_hours: float
    can_pause: bool
    stated_setup: Setup
    row: int

    def hours(self, quantity: float) -> float:
        """How long a run works, pauses aside."""
        batches = math.ceil(quantity / self.batch_size - _BATCH_TOLERANCE) if self.batch_size else 0
        return batches * self.batch_hours + quantity / self.rate

    def hours_left(self, quantity: float, made_before: float | None) -> float:
        """The same for the rest of a lot. A batch that is under way does not start again."""
        if not made_before:
            return self.hours(quantity)
        return self.hours(made_before + quantity) * quantity / (made_before + quantity)


@dataclass(frozen=True)
class Item:
    """A product, or its work in progress after a `step`. The fields that its kind of plan lacks are at their defaults.

    `row` is the product's row in the plan, and `index` the item's position in `Shop.items`. `buy_from` is the working
    hour from which any quantity can be had.
    """

    name: str
    row: int
    family: str | None
    holding_cost: float
    unit_value: float
    transport_hours: float
    phases: tuple[Phase, ...]
    product: str
    step: int | None
    index: int
    description: str | None = None
    unit: str | None = None
    late_cost: float | None = None
    opening_stock: float = 0.0
    closing_stock: float = 0.0
    safety_stock: float = 0.0
    is_bought: bool = False
    buy_from: float | None = None
    buy_hours: float | None = None
    max_wait_hours: float | None = None
    store: str | None = None
    space: float = 1.0


ItemNames = dict[tuple[str, int | None], str]
_WHOLE_LOTS = (Phase(0.0, 0.0, 0.0, "lot", None),)
_OF_THE_LAST_STEP = (
    *("late_cost", "opening_stock", "closing_stock", "safety_stock"),
    *("buy_hours", "max_wait_hours", "store", "space", "description", "unit"),
)


def steps_of(plan: Plan) -> dict[str, list[int]]:
    """The steps in rising order, for the products that have any."""
    steps = defaultdict(set)
    for routing in plan.routings if isinstance(plan, BatchPlan) else ():
        if routing.step is not None:
            steps[routing.product].add(routing.step)
    return {product: sorted(own) for product, own in steps.items()}


def items_of(plan: Plan, steps: dict[str, list[int]]) -> dict[str, Item]:
    """The products in their order, and then the work in progress."""
    made = {routing.product for routing in plan.routings} if isinstance(plan, BatchPlan) else None
    items = {}
    for row, (product, phases, holding) in enumerate(
        zip(plan.products, _phases(plan), plan.holding_costs, strict=True)
    ):
        cells = product.__dict__
        name = cells["name"]
        items[name] = item = Item(
            name=name,
            row=row,
            family=cells.get("family"),
            holding_cost=holding,
            unit_value=cells.get("unit_value", 0.0),
            transport_hours=cells.get("transport_hours", 0.0),
            phases=phases,
            product=name,
            step=steps[name][-1] if name in steps else None,
            index=row,
            is_bought=made is not None and name not in made,
            **{field: cells[field] for field in _OF_THE_LAST_STEP if field in cells},
        )
        if item.buy_hours is not None:
            items[name] = replace(item, buy_from=_first_delivery(plan, name, item.buy_hours))
    for last in [item for item in items.values() if item.name in steps]:
        for step in steps[last.name][:-1]:
            name = f"{last.name} (step {step})"
            while name in items:
                name += "*"
            items[name] = Item(
                name=name,
                row=last.row,
                family=last.family,
                holding_cost=last.holding_cost,
                unit_value=last.unit_value,
                transport_hours=last.transport_hours,
                phases=_WHOLE_LOTS,
                product=last.name,
                step=step,
                index=len(items),
                description=last.description,
                unit=last.unit,
            )
    return items


def _first_delivery(plan: Plan, product: str, buy_hours: float) -> float:
    if plan.clock is None:
        return buy_hours
    return plan.clock.first_hour_after_start(buy_hours, plan.edge_of_need(product))


def _phases(plan: Plan) -> list[tuple[Phase, ...]]:
    if not isinstance(plan, WheelPlan):
        return [(Phase(0.0, 0.0, 0.0, getattr(p, "transport", "continuous"), None),) for p in plan.products]
    changes = defaultdict(list)
    for change in plan.demand_changes:
        changes[change.product].append(change)
    return [phases_of(product, changes[product.name]) for product in plan.products]


def recipes_of(plan: Plan, names: ItemNames) -> dict[tuple[str, str], Recipe]:
    """By (item, machine)."""
    recipes, per_hour, whole_lots = {}, plan.setup_cost_per_hour, plan.starts_from_stock
    units = ((product.name, getattr(product, "unit", None)) for product in plan.products)
    # A repeating wheel's lot is one cycle's demand, whatever that comes to.
    in_pieces = {name for name, unit in units if plan.settings.horizon_hours and is_counted_in_pieces(unit)}
    for row, ((product, step, machine), stated) in enumerate(plan.recipe_rows().items()):
        cells = stated.__dict__
        setup = Setup(cells.get("setup_hours", 0.0), cells.get("setup_cost", 0.0))
        multiple = (cells.get("lot_multiple") or 0.0) if whole_lots else 0.0
        recipes[names[product, step], machine] = Recipe(
            rate=cells["rate"] or math.inf,
            setup=setup.charged(per_hour),
            running_cost=cells.get("running_cost", 0.0),
            min_lot=cells.get("min_lot", 0.0),
            max_lot=cells.get("max_lot") or math.inf,
            lot_multiple=multiple or float(product in in_pieces),
            batch_size=cells.get("batch_size") or 0.0,
            batch_hours=cells.get("batch_hours") or 0.0,
            can_pause=cells.get("can_pause", True),
            stated_setup=setup,
            row=row,
        )
    return recipes
