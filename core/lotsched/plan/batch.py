"""The batch plan: orders, made in lots over any number of stages and machines."""

from dataclasses import dataclass, replace
from typing import Annotated, Literal

from lotsched.plan import shared_rows as shared
from lotsched.plan.base import BasePlan
from lotsched.plan.columns import Column, Row, Table, Unit
from lotsched.plan.limits import MAX_MACHINES, MAX_PRODUCTS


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
            synonyms=("current product",),
        ),
    ] = None


class Routing(Row):
    product: shared.OfProduct
    machine: shared.OnMachine
    rate: shared.Rate
    setup_hours: shared.SetupHours = 0.0
    setup_cost: shared.SetupCost = 0.0
    running_cost: Annotated[float, shared.RUNNING_COST] = 0.0
    min_lot: shared.MinLot = 0.0
    max_lot: shared.MaxLot = None
    lot_multiple: shared.LotMultiple = None


class Component(Row):
    product: Annotated[
        str,
        Column(
            "Product",
            "What is made from the component.",
            "text",
            common=True,
            refers_to=("products",),
            synonyms=("parent", "parent item", "assembly", "item", "sku"),
        ),
    ]
    component: Annotated[
        str,
        Column(
            "Component",
            "What it is made from: another name from Products.",
            "text",
            common=True,
            refers_to=("products",),
            synonyms=("child", "ingredient", "material", "input"),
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
            synonyms=("qty", "quantity per", "qty per", "usage"),
        ),
    ]
    lead_hours: Annotated[
        float,
        Column(
            "Lead time",
            "How long before the run starts the component is drawn.",
            unit=Unit.HOURS,
            common=True,
            synonyms=("lead", "offset"),
        ),
    ] = 0.0


class Downtime(Row):
    machine: shared.OnMachine
    start: Annotated[
        float,
        Column(
            "From",
            "When the machine stops.",
            "moment",
            common=True,
            edge="start",
            synonyms=("start date", "begin", "start time"),
        ),
    ] = 0.0
    end: Annotated[
        float,
        Column(
            "Until", "When it can run again.", "moment", common=True, synonyms=("to", "end date", "finish", "end time")
        ),
    ]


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
            "Everything that is made, components included.",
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
            ("product", "machine"),
        ),
        shared.ORDERS,
        Table("components", "Components", "What each product is made from.", Component, ("product", "component")),
        shared.CHANGEOVERS,
        Table("downtime", "Downtime", "When a machine can neither run nor be set up.", Downtime),
    )

    settings: BatchSettings
    products: tuple[BatchProduct, ...]
    machines: tuple[BatchMachine, ...]
    routings: tuple[Routing, ...]
    orders: tuple[shared.Order, ...] = ()
    components: tuple[Component, ...] = ()
    changeovers: tuple[shared.Changeover, ...] = ()
    downtime: tuple[Downtime, ...] = ()

    def recipe_rows(self) -> dict[tuple[str, str], Row]:
        """By product and machine, the row that says how the one is made on the other."""
        return {(routing.product, routing.machine): routing for routing in self.routings}
