"""The batch plan: orders, made in lots over any number of stages and machines."""

from dataclasses import dataclass, replace
from typing import Annotated, Literal

from lotsched.plan import plant_rows as plant
from lotsched.plan import shared_rows as shared
from lotsched.plan.base import BasePlan
from lotsched.plan.columns import Column, Row, Table, Unit
from lotsched.plan.limits import MAX_MACHINES, MAX_PRODUCTS
from lotsched.plan.optional_rules import OptionalRule


class BatchProduct(Row):
    name: shared.ProductName
    holding_cost: shared.HoldingCost = 0.0
    opening_stock: Annotated[float, shared.OPENING_STOCK] = 0.0
    late_cost: Annotated[
        float | None,
        replace(shared.LATE_COST, help="Cost of one unit being late. Empty means that it may not be late."),
    ] = None
    family: shared.Family = None
    closing_stock: Annotated[float, shared.CLOSING_STOCK] = 0.0
    safety_stock: shared.SafetyStock = 0.0
    transport: Annotated[
        Literal["lot", "continuous"],
        Column(
            "Transport",
            "When what is made can be used.",
            "choice",
            choices={name: shared.TRANSPORTS[name] for name in ("lot", "continuous")},
        ),
    ] = "lot"
    transport_hours: shared.TransportHours = 0.0
    unit_value: Annotated[
        float,
        replace(
            shared.UNIT_VALUE,
            help="What one unit is worth. The plan's yearly percentage makes it a holding cost.",
            since=2,
        ),
    ] = 0.0
    description: shared.Description = None
    unit: shared.ProductUnit = None
    buy_hours: Annotated[
        float | None,
        Column(
            "Time to buy",
            "Clock hours from ordering a bought product until it is there. Empty means that no more can be had.",
            unit=Unit.CLOCK_HOURS,
            rule=OptionalRule.BUYING,
            since=2,
        ),
    ] = None
    max_wait_hours: Annotated[
        float | None,
        Column(
            "Shelf life",
            "Each lot is used up within so many clock hours of its run's end. Empty means no limit.",
            unit=Unit.CLOCK_HOURS,
            rule=OptionalRule.SHELF_LIFE,
            since=2,
        ),
    ] = None
    store: Annotated[
        str | None,
        Column(
            "Store",
            "Where it is kept: a name from Stores.",
            "text",
            refers_to=("stores",),
            rule=OptionalRule.STORES,
            since=2,
        ),
    ] = None
    space: Annotated[
        float, Column("Space", "How much of its store's capacity one unit takes.", rule=OptionalRule.STORES, since=2)
    ] = 1.0


class BatchMachine(Row):
    name: shared.MachineName
    keeps_setup: Annotated[
        bool, Column("Keeps setup", "The same product again needs no new setup.", "flag", common=True)
    ] = False
    set_up_for: Annotated[
        str | None,
        Column(
            "Set up for",
            "The product that it ran last before the plan starts.",
            "text",
            common=True,
            refers_to=("products",),
        ),
    ] = None
    set_up_for_step: Annotated[
        int | None,
        replace(plant.STEP, label="Set up for step", help="Which step of that product it ran, if it can run several."),
    ] = None
    shift_pattern: Annotated[
        str | None,
        Column(
            "Shift pattern",
            "A pattern from the calendar. Empty means the calendar's usual shifts.",
            "text",
            refers_to=("shift patterns",),
            rule=OptionalRule.SHIFTS,
            since=2,
        ),
    ] = None
    group: Annotated[
        str | None,
        Column(
            "Group",
            "Its department or work centre. The Gantt chart keeps a group together.",
            "text",
            is_label=True,
            rule=OptionalRule.LABELS,
            since=2,
        ),
    ] = None
    setup_left_hours: Annotated[
        float | None,
        Column(
            "Setup left",
            "For a setup that began before the plan: the time that it still takes. 0 means that the run can go on.",
            unit=Unit.SETUP_HOURS,
            rule=OptionalRule.CARRIED_OVER,
            since=2,
        ),
    ] = None
    campaign_made: Annotated[
        float,
        Column(
            "Made since setup",
            "On a machine that keeps its setup, this counts toward the minimum lot of what it is set up for.",
            unit=Unit.QUANTITY,
            rule=OptionalRule.CARRIED_OVER,
            since=2,
        ),
    ] = 0.0
    tools_mounted: Annotated[
        bool,
        Column(
            "Tools mounted",
            "The tools of what it is set up for are on it. They are held until its first run, if that builds on them.",
            "flag",
            rule=OptionalRule.CARRIED_OVER,
            since=2,
        ),
    ] = False


class Routing(Row):
    product: shared.OfProduct
    step: Annotated[int | None, plant.STEP] = None
    machine: shared.OnMachine
    rate: Annotated[float | None, shared.RATE] = None
    setup_hours: shared.SetupHours = 0.0
    setup_cost: shared.SetupCost = 0.0
    running_cost: Annotated[float, shared.RUNNING_COST] = 0.0
    min_lot: shared.MinLot = 0.0
    max_lot: shared.MaxLot = None
    lot_multiple: shared.LotMultiple = None
    batch_size: Annotated[
        float | None,
        Column(
            "Batch size",
            "The most that one batch holds. A part of a batch takes as long as a full one.",
            unit=Unit.QUANTITY,
            positive=True,
            rule=OptionalRule.BATCHES,
            since=2,
        ),
    ] = None
    batch_hours: Annotated[
        float | None,
        Column(
            "Batch time",
            "How long each batch takes. With this and a batch size, the rate may be empty.",
            unit=Unit.HOURS,
            positive=True,
            rule=OptionalRule.BATCHES,
            since=2,
        ),
    ] = None
    can_pause: Annotated[
        bool,
        Column(
            "Can pause",
            "A run may stop for a break or a night, and then carry on.",
            "flag",
            rule=OptionalRule.SHIFTS,
            since=2,
        ),
    ] = True


class Component(Row):
    product: Annotated[
        str, Column("Product", "What is made from the component.", "text", common=True, refers_to=("products",))
    ]
    component: Annotated[
        str,
        Column(
            "Component",
            "What it is made from: another name from Products.",
            "text",
            common=True,
            refers_to=("products",),
        ),
    ]
    quantity: Annotated[
        float,
        Column(
            "Quantity",
            "Units of the component in one unit of the product.",
            unit=Unit.QUANTITY,
            positive=True,
            common=True,
        ),
    ]
    lead_hours: Annotated[
        float,
        Column("Lead time", "How long before the run starts the component is drawn.", unit=Unit.HOURS, common=True),
    ] = 0.0


class Downtime(Row):
    machine: shared.OnMachine
    start: Annotated[float, Column("From", "When the machine stops.", "moment", common=True, edge="start")] = 0.0
    end: Annotated[float, Column("Until", "When it can run again.", "moment", common=True)]
    pauses: Annotated[
        bool,
        Column(
            "Only pauses",
            "A setup or a run may stop for this, and then carry on.",
            "flag",
            rule=OptionalRule.SHIFTS,
            since=2,
        ),
    ] = False


class BatchSettings(Row):
    horizon_hours: shared.Horizon
    stock_count_hours: Annotated[
        float | None,
        Column(
            "Count stock every",
            "Charges stock as it is counted. Empty charges it all the time.",
            unit=Unit.HOURS,
            positive=True,
        ),
    ] = None
    frozen_until: Annotated[
        float | None,
        Column(
            "Frozen until",
            "Runs that begin before this stay as they are, and no new run begins before it.",
            "moment",
            edge="start",
        ),
    ] = None
    method: Annotated[
        Literal["joint", "stagewise"],
        Column(
            "Method",
            "Stage by stage is the published procedure, kept for comparison.",
            "choice",
            choices={"joint": "All stages together", "stagewise": "Stage by stage"},
        ),
    ] = "joint"
    setup_cost_per_hour: shared.SetupCostPerHour = 0.0
    yearly_holding_percent: shared.YearlyHoldingPercent = 0.0
    unmet_hours: Annotated[
        float | None,
        replace(
            shared.UNMET_HOURS, help=f"{shared.UNMET_HOURS.help} Empty means the plan's length, or 0 with stock counts."
        ),
    ] = None
    due_buffer_hours: Annotated[
        float,
        Column(
            "Finish orders early by",
            "Orders are planned to be complete so long before they are due, wherever that makes no order late.",
            unit=Unit.HOURS,
            since=2,
        ),
    ] = 0.0


@dataclass(frozen=True, kw_only=True)
class BatchPlan(BasePlan):
    kind = "batch"
    LABEL = "Batch plan"
    FITS = "Orders with due dates are made in lots, over one or more stages and machines."
    IS_RANKED = True
    CAN_PIN = True
    SETTINGS = BatchSettings
    TABLES = (
        Table(
            "products",
            "Products",
            "Everything that is made or bought, components included.",
            BatchProduct,
            ("name",),
            1,
            MAX_PRODUCTS,
        ),
        Table("machines", "Machines", "The machines of all stages.", BatchMachine, ("name",), 1, MAX_MACHINES),
        Table(
            "routings",
            "Routings",
            "Which machine can make which product, and how fast.",
            Routing,
            ("product", "step", "machine"),
        ),
        shared.ORDERS,
        Table("components", "Components", "What each product is made from.", Component, ("product", "component")),
        shared.CHANGEOVERS,
        Table("downtime", "Downtime", "When a machine can neither run nor be set up.", Downtime),
        *plant.TABLES,
    )

    settings: BatchSettings
    products: tuple[BatchProduct, ...]
    machines: tuple[BatchMachine, ...]
    routings: tuple[Routing, ...]
    orders: tuple[shared.Order, ...] = ()
    components: tuple[Component, ...] = ()
    changeovers: tuple[shared.Changeover, ...] = ()
    downtime: tuple[Downtime, ...] = ()
    receipts: tuple[plant.Receipt, ...] = ()
    resources: tuple[plant.ResourceRow, ...] = ()
    resource_needs: tuple[plant.ResourceNeedRow, ...] = ()
    resource_steps: tuple[plant.CapacityChange, ...] = ()
    stores: tuple[plant.StoreRow, ...] = ()
    stock_ages: tuple[plant.StockAge, ...] = ()

    def calendar_terms(self) -> object:
        calendar = self.calendar
        if calendar is None or not (
            calendar.resource_shifts
            or calendar.has_machine_shifts
            or not all(routing.can_pause for routing in self.routings)
            or any(product.buy_hours is not None or product.max_wait_hours is not None for product in self.products)
        ):
            return None
        machines = [calendar.shifts_of(machine.name, machine.shift_pattern) for machine in self.machines]
        rows = {resource.name: row for row, resource in enumerate(self.resources)}
        limits = [(rows[row.resource], row.shift, row.capacity) for row in calendar.resource_shifts]
        return calendar.start, calendar.timezone, sorted(calendar.holidays), machines, limits

    def recipe_rows(self) -> dict[tuple[str, int | None, str], Row]:
        """By product, step and machine, the row that says how it is made there."""
        return {(routing.product, routing.step, routing.machine): routing for routing in self.routings}
