"""Columns and rows that more than one plan kind has."""

from typing import Annotated, Literal

from pydantic import Field

from lotsched.plan.columns import Column, Row, Table, Unit
from lotsched.plan.optional_rules import OptionalRule


def words(listed: str) -> tuple[str, ...]:
    return tuple(listed.split(", "))


# Of two headers that could be one column, the importer takes the one that is listed first.
_PRODUCT_WORDS = words(
    "product, item, sku, article, part, material, stock code, code, produkt, artikel, artikelnummer, materialnummer, "
    "produit, producto, articulo, prodotto, articolo, grade, model, name"
)
_MACHINE_WORDS = words(
    "machine, line, work centre, work center, resource, equipment, production line, workstation, asset, maschine, "
    "linie, anlage, arbeitsplatz, ligne, maquina, linea, macchina"
)

ProductName = Annotated[
    str, Column("Product", "The product's name or code.", "text", common=True, synonyms=_PRODUCT_WORDS)
]
MachineName = Annotated[str, Column("Machine", "The machine's name.", "text", common=True, synonyms=_MACHINE_WORDS)]
OfProduct = Annotated[
    str,
    Column("Product", "A name from Products.", "text", common=True, synonyms=_PRODUCT_WORDS, refers_to=("products",)),
]
OnMachine = Annotated[
    str,
    Column("Machine", "A name from Machines.", "text", common=True, synonyms=_MACHINE_WORDS, refers_to=("machines",)),
]
Family = Annotated[
    str | None,
    Column(
        "Family",
        "Products of one family can share their changeovers.",
        "text",
        synonyms=words("product family, group, product group, item group, familie, famille, familia"),
    ),
]
RATE = Column(
    "Rate",
    "How fast the machine makes it.",
    unit=Unit.RATE,
    positive=True,
    common=True,
    synonyms=words("production rate, run rate, speed, line speed, output, throughput, capacity, leistung, cadence"),
)
Rate = Annotated[float, RATE]
SetupHours = Annotated[
    float,
    Column(
        "Setup",
        "Time to set up for it, where no changeover applies.",
        unit=Unit.SETUP_HOURS,
        common=True,
        synonyms=words("setup time, changeover, changeover time, setup duration, rüstzeit"),
    ),
]
SetupCost = Annotated[
    float,
    Column(
        "Setup cost",
        "Cost of setting up for it, where no changeover applies.",
        unit=Unit.MONEY,
        common=True,
        synonyms=words("setup costs, changeover cost, cost per setup, rüstkosten"),
    ),
]
HoldingCost = Annotated[
    float,
    Column(
        "Holding cost",
        "Cost of keeping one unit in stock.",
        unit=Unit.STOCK_COST,
        common=True,
        synonyms=words("holding costs, carrying cost, storage cost, inventory cost, holding, lagerkosten"),
    ),
]
OPENING_STOCK = Column(
    "Opening stock",
    "Stock on hand at the start.",
    unit=Unit.QUANTITY,
    common=True,
    synonyms=words(
        "initial stock, starting stock, opening inventory, initial inventory, stock on hand, on hand, qty on hand, "
        "on hand qty, current stock, in stock, stock, inventory, anfangsbestand, bestand"
    ),
)
CLOSING_STOCK = Column(
    "Closing stock",
    "Least stock at the horizon.",
    unit=Unit.QUANTITY,
    synonyms=("ending stock", "final stock", "target stock"),
)
LATE_COST = Column(
    "Late cost",
    "Cost of one unit being late.",
    unit=Unit.STOCK_COST,
    common=True,
    synonyms=("backlog cost", "backorder cost", "shortage cost", "penalty"),
)
RUNNING_COST = Column(
    "Running cost",
    "Cost of running at full load.",
    unit=Unit.MONEY_PER_HOUR,
    synonyms=("operating cost", "machine cost"),
)
SafetyStock = Annotated[
    float,
    Column(
        "Safety stock",
        "Stock to keep in reserve.",
        unit=Unit.QUANTITY,
        synonyms=words("buffer stock, minimum stock, min stock, sicherheitsbestand"),
    ),
]
TransportHours = Annotated[
    float,
    Column(
        "Transport time",
        "Time from leaving the machine until it can be used.",
        unit=Unit.HOURS,
        synonyms=("transit time", "travel time"),
    ),
]
MinLot = Annotated[
    float,
    Column(
        "Minimum lot",
        "The smallest quantity of a run.",
        unit=Unit.QUANTITY,
        synonyms=words("least lot, minimum lot size, min lot size, min batch, minimum batch, min batch size, moq"),
    ),
]
MaxLot = Annotated[
    float | None,
    Column(
        "Largest lot",
        "The largest quantity of a run. Empty or 0 means no limit.",
        unit=Unit.QUANTITY,
        synonyms=words("maximum lot, maximum lot size, max lot size, max batch, maximum batch, max batch size"),
    ),
]
LotMultiple = Annotated[
    float | None,
    Column(
        "Lot multiple",
        "Lots are whole multiples of this. Empty or 0 means any quantity.",
        unit=Unit.QUANTITY,
        synonyms=("multiple", "pack size", "rounding value"),
    ),
]
Horizon = Annotated[
    float,
    Column(
        "Plan for",
        "Working hours that the plan covers.",
        unit=Unit.HOURS,
        positive=True,
        common=True,
        synonyms=("horizon",),
    ),
]

Transport = Literal["continuous", "lot", "kit", "collective"]
TRANSPORTS = {
    "continuous": "As it is made",
    "lot": "When its run ends",
    "kit": "Together, during the last run",
    "collective": "Together, after the last run",
}


ORDER_QUANTITY = Column(
    "Quantity",
    "How much is ordered.",
    unit=Unit.QUANTITY,
    common=True,
    synonyms=words(
        "qty, open quantity, open qty, order quantity, order qty, quantity ordered, qty ordered, ordered qty, "
        "required quantity, required qty, qty required, menge, bestellmenge, quantité, qté, cantidad, "
        "quantità, aantal, qty open, qty due, demand, pieces, pcs, units, volume, amount"
    ),
)
ANY_MACHINE = Column("Machine", "Empty means every machine.", "text", synonyms=_MACHINE_WORDS, refers_to=("machines",))
UNIT_VALUE = Column(
    "Value",
    "What one unit in stock is worth.",
    unit=Unit.MONEY_PER_UNIT,
    synonyms=("unit value", "unit cost", "price", "standard cost"),
)
StepStart = Annotated[
    float,
    Column(
        "From",
        "The step holds until the next one.",
        "moment",
        common=True,
        edge="start",
        synonyms=("date", "start date", "hour"),
    ),
]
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
            synonyms=words(
                "due date, date due, due by, due on, due at, due hour, delivery date, required date, date required, "
                "required by, need date, need by, need by date, needed by, deadline, requested date, request date, "
                "requested delivery date, promised date, promise date, ship date, ship by, shipping date, delivery, "
                "liefertermin, lieferdatum, termin, fällig, échéance, date de livraison, fecha de entrega, scadenza, "
                "req date, due day, due week, date, datum, fecha, due time, delivery time, time"
            ),
        ),
    ]
    quantity: Annotated[float, ORDER_QUANTITY]
    reference: Annotated[
        str | None,
        Column(
            "Reference",
            "Your own order number or note.",
            "text",
            common=True,
            synonyms=words("ref, order, order ref, order reference, sales order, so, po, auftrag, commande, pedido"),
            is_label=True,
        ),
    ] = None
    customer: Annotated[
        str | None,
        Column(
            "Customer",
            "Who ordered it.",
            "text",
            synonyms=words("customer name, client, sold to, ship to, kunde, cliente, klant"),
            is_label=True,
            rule=OptionalRule.LABELS,
            since=2,
        ),
    ] = None


_EITHER = ("products", "families")


class Changeover(Row):
    before: Annotated[
        str,
        Field(alias="from"),
        Column(
            "From",
            "The product or family that ran before.",
            "text",
            common=True,
            refers_to=_EITHER,
            synonyms=words("from product, from item, from sku, from family, previous, previous product, von"),
        ),
    ]
    after: Annotated[
        str,
        Field(alias="to"),
        Column(
            "To",
            "The product or family that runs next.",
            "text",
            common=True,
            refers_to=_EITHER,
            synonyms=words("to product, to item, to sku, to family, next, next product, nach"),
        ),
    ]
    hours: Annotated[
        float | None,
        Column(
            "Time",
            "How long the changeover takes. Empty means the next product's own setup time.",
            unit=Unit.SETUP_HOURS,
            common=True,
            synonyms=words("changeover, changeover time, setup, setup time, duration, rüstzeit"),
        ),
    ] = None
    cost: Annotated[
        float | None,
        Column(
            "Cost",
            "What the changeover costs. Empty means the next product's own setup cost.",
            unit=Unit.MONEY,
            common=True,
            synonyms=("changeover cost", "setup cost"),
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
