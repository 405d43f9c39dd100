"""The tables of a batch plan for receipts, shared resources and stores."""

from dataclasses import replace
from typing import Annotated, Literal

from lotsched.plan import shared_rows as shared
from lotsched.plan.columns import Column, Row, Table, Unit
from lotsched.plan.optional_rules import OptionalRule

STEP = Column(
    "Step",
    "A product goes through its steps in rising order: 10, 20, 30. Rows of one step are a choice of machines.",
    "count",
    rule=OptionalRule.STEPS,
    since=2,
)

During = Literal["run", "setup", "mounted"]
_OfResource = Annotated[
    str, Column("Resource", "A name from Resources.", "text", common=True, refers_to=("resources",))
]
_CAPACITY = Column("Capacity", "How many there are at the same time.", common=True)
_USE_BY = Column(
    "Use by",
    "When its shelf life ends. Empty means that it does not expire.",
    "moment",
    may_be_past=True,
    rule=OptionalRule.CARRIED_OVER,
    since=2,
)


class Receipt(Row):
    product: shared.OfProduct
    due: Annotated[
        float,
        Column(
            "Arrives",
            "When it can be used. A date means the end of that day's work.",
            "moment",
            common=True,
            may_be_past=True,
        ),
    ]
    quantity: Annotated[float, replace(shared.ORDER_QUANTITY, help="How much arrives.")]
    reference: Annotated[
        str | None, Column("Reference", "Your own purchase order number or note.", "text", common=True, is_label=True)
    ] = None
    step: Annotated[int | None, replace(STEP, help="For work in progress: the last step that it has passed.")] = None
    run: Annotated[
        int | None,
        Column(
            "Run",
            "The number of the run that made this, or that it was issued to, before the plan started.",
            "count",
            rule=OptionalRule.CARRIED_OVER,
            since=2,
        ),
    ] = None
    use_by: Annotated[float | None, _USE_BY] = None


class StockAge(Row):
    product: shared.OfProduct
    quantity: Annotated[float, Column("Quantity", "A part of the opening stock.", unit=Unit.QUANTITY, common=True)]
    use_by: Annotated[float | None, replace(_USE_BY, common=True)] = None


class ResourceRow(Row):
    name: Annotated[str, Column("Resource", "Such as Operators, Setters or a mould.", "text", common=True)]
    capacity: Annotated[float, _CAPACITY] = 1.0


class CapacityChange(Row):
    resource: _OfResource
    start: shared.StepStart = 0.0
    capacity: Annotated[float, _CAPACITY]

    @property
    def order(self) -> tuple[float, str]:
        """Sorts by time. Dates in the past or in time off can share an hour, and then the latest holds."""
        return self.start, getattr(self.start, "text", "")


class ResourceNeedRow(Row):
    resource: _OfResource
    machine: Annotated[str | None, replace(shared.ANY_MACHINE, common=True)] = None
    product: Annotated[
        str | None,
        Column(
            "Product",
            "A product or a family. Empty means every product.",
            "text",
            common=True,
            refers_to=("products", "families"),
        ),
    ] = None
    quantity: Annotated[float, Column("Needs", "How many of the resource it takes.", common=True)] = 1.0
    during: Annotated[
        During,
        Column(
            "During",
            "Operators are needed for the run, a setup crew for the setup, and a mould while it is mounted.",
            "choice",
            common=True,
            choices={"run": "The run", "setup": "The setup", "mounted": "Setup and run (mounted)"},
        ),
    ] = "run"


class StoreRow(Row):
    name: Annotated[str, Column("Store", "A tank, a silo or a warehouse.", "text", common=True)]
    capacity: Annotated[
        float, Column("Capacity", "The most that it holds, measured like its products' Space.", common=True)
    ]


_RESOURCES = OptionalRule.RESOURCES
TABLES = (
    Table(
        "receipts",
        "Receipts",
        "Deliveries on their way, and work in progress.",
        Receipt,
        rule=OptionalRule.BUYING,
        since=2,
    ),
    Table(
        "resources",
        "Resources",
        "Operators, crews and tools that machines share.",
        ResourceRow,
        ("name",),
        rule=_RESOURCES,
        since=2,
    ),
    Table(
        "resource_needs",
        "Resource needs",
        "Which runs need which resource. Every row that fits a run applies.",
        ResourceNeedRow,
        rule=_RESOURCES,
        since=2,
    ),
    Table(
        "resource_steps",
        "Capacity changes",
        "A resource's capacity from a given time on.",
        CapacityChange,
        ("resource", "start"),
        keyed_by_date=True,
        rule=_RESOURCES,
        since=2,
    ),
    Table(
        "stores",
        "Stores",
        "Tanks and warehouses. Each product names its store.",
        StoreRow,
        ("name",),
        rule=OptionalRule.STORES,
        since=2,
    ),
    Table(
        "stock_ages",
        "Stock ages",
        "How long the opening stock keeps, the oldest first.",
        StockAge,
        rule=OptionalRule.CARRIED_OVER,
        since=2,
    ),
)
