"""Columns and rows that more than one plan kind has."""

from typing import Annotated, Literal

from pydantic import Field

from lotsched.plan.columns import Column, Row, Table, Unit
from lotsched.plan.optional_rules import OptionalRule

ProductName = Annotated[str, Column("Product", "The product's name or code.", "text", common=True)]
MachineName = Annotated[str, Column("Machine", "The machine's name.", "text", common=True)]
OfProduct = Annotated[str, Column("Product", "A name from Products.", "text", common=True, refers_to=("products",))]
OnMachine = Annotated[str, Column("Machine", "A name from Machines.", "text", common=True, refers_to=("machines",))]
Family = Annotated[str | None, Column("Family", "Products of one family can share their changeovers.", "text")]
RATE = Column("Rate", "How fast the machine makes it.", unit=Unit.RATE, positive=True, common=True)
Rate = Annotated[float, RATE]
SetupHours = Annotated[
    float, Column("Setup", "Time to set up for it, where no changeover applies.", unit=Unit.SETUP_HOURS, common=True)
]
SetupCost = Annotated[
    float, Column("Setup cost", "Cost of setting up for it, where no changeover applies.", unit=Unit.MONEY, common=True)
]
HoldingCost = Annotated[
    float, Column("Holding cost", "Cost of keeping one unit in stock.", unit=Unit.STOCK_COST, common=True)
]
OPENING_STOCK = Column("Opening stock", "Stock on hand at the start.", unit=Unit.QUANTITY, common=True)
CLOSING_STOCK = Column("Closing stock", "Least stock at the horizon.", unit=Unit.QUANTITY)
LATE_COST = Column("Late cost", "Cost of one unit being late.", unit=Unit.STOCK_COST, common=True)
RUNNING_COST = Column("Running cost", "Cost of running at full load.", unit=Unit.MONEY_PER_HOUR)
SafetyStock = Annotated[float, Column("Safety stock", "Stock to keep in reserve.", unit=Unit.QUANTITY)]
TransportHours = Annotated[
    float, Column("Transport time", "Time from leaving the machine until it can be used.", unit=Unit.HOURS)
]
MinLot = Annotated[float, Column("Minimum lot", "The smallest quantity of a run.", unit=Unit.QUANTITY)]
MaxLot = Annotated[
    float | None, Column("Largest lot", "The largest quantity of a run. Empty or 0 means no limit.", unit=Unit.QUANTITY)
]
LotMultiple = Annotated[
    float | None,
    Column("Lot multiple", "Lots are whole multiples of this. Empty or 0 means any quantity.", unit=Unit.QUANTITY),
]
ProductUnit = Annotated[
    str | None,
    Column(
        "Unit",
        "What it is counted in, such as kg or pcs. Nothing is converted. Pieces, cases and the like get whole lots.",
        "text",
        is_label=True,
        rule=OptionalRule.LABELS,
        since=2,
    ),
]
Description = Annotated[
    str | None,
    Column("Description", "Shown beside the name.", "text", is_label=True, rule=OptionalRule.LABELS, since=2),
]
Horizon = Annotated[
    float, Column("Plan for", "Working hours that the plan covers.", unit=Unit.HOURS, positive=True, common=True)
]

Transport = Literal["continuous", "lot", "kit", "collective"]
TRANSPORTS = {
    "continuous": "As it is made",
    "lot": "When its run ends",
    "kit": "Together, during the last run",
    "collective": "Together, after the last run",
}


ORDER_QUANTITY = Column("Quantity", "How much is ordered.", unit=Unit.QUANTITY, common=True)
ANY_MACHINE = Column("Machine", "Empty means every machine.", "text", refers_to=("machines",))
UNIT_VALUE = Column("Value", "What one unit in stock is worth.", unit=Unit.MONEY_PER_UNIT)
StepStart = Annotated[float, Column("From", "The step holds until the next one.", "moment", common=True, edge="start")]
SetupCostPerHour = Annotated[
    float,
    Column(
        "Cost of a setup hour",
        "Added to the cost of every setup, for each hour that it needs.",
        unit=Unit.MONEY_PER_HOUR,
        since=2,
    ),
]
YearlyHoldingPercent = Annotated[
    float,
    Column(
        "Holding, % of value a year",
        "Gives a holding cost to each product that has a Value and an empty Holding cost. 15 to 30 is usual.",
        since=2,
    ),
]
UNMET_HOURS = Column(
    "Charge unmet orders for",
    "What is still owed at the end is charged its late cost for so many hours more.",
    unit=Unit.HOURS,
    since=2,
)


class Machine(Row):
    name: MachineName


class Order(Row):
    product: OfProduct
    due: Annotated[
        float,
        Column(
            "Due",
            "When it is needed. A date means the end of that day's work. An overdue order is needed at once.",
            "moment",
            may_be_past=True,
            common=True,
        ),
    ]
    quantity: Annotated[float, ORDER_QUANTITY]
    reference: Annotated[
        str | None, Column("Reference", "Your own order number or note.", "text", common=True, is_label=True)
    ] = None
    customer: Annotated[
        str | None, Column("Customer", "Who ordered it.", "text", is_label=True, rule=OptionalRule.LABELS, since=2)
    ] = None


_EITHER = ("products", "families")


class Changeover(Row):
    before: Annotated[
        str,
        Field(alias="from"),
        Column("From", "The product or family that ran before.", "text", common=True, refers_to=_EITHER),
    ]
    after: Annotated[
        str,
        Field(alias="to"),
        Column("To", "The product or family that runs next.", "text", common=True, refers_to=_EITHER),
    ]
    hours: Annotated[
        float | None,
        Column(
            "Time",
            "How long the changeover takes. Empty means the next product's own setup time.",
            unit=Unit.SETUP_HOURS,
            common=True,
        ),
    ] = None
    cost: Annotated[
        float | None,
        Column(
            "Cost",
            "What the changeover costs. Empty means the next product's own setup cost.",
            unit=Unit.MONEY,
            common=True,
        ),
    ] = None
    machine: Annotated[str | None, ANY_MACHINE] = None


ORDERS = Table("orders", "Orders", "What is needed, and by when.", Order)
CHANGEOVERS = Table(
    "changeovers",
    "Changeovers",
    "Setups that depend on what ran before. Without a row, a product's own setup applies.",
    Changeover,
    key=("from", "to", "machine"),
)
