"""The product wheel: steady demand, made in turn on one machine."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any, ClassVar, Literal

from lotsched.plan import shared_rows as shared
from lotsched.plan.base import BasePlan
from lotsched.plan.columns import Column, Row, Table, Unit
from lotsched.plan.limits import MAX_PRODUCTS


def _has_horizon(settings: Mapping[str, Any]) -> bool:
    return settings.get("horizon_hours") is not None


def _is_backward(settings: Mapping[str, Any]) -> bool:
    return _has_horizon(settings) and settings.get("rollout") == "backward"


def _has_cycle(settings: Mapping[str, Any]) -> bool:
    return not _is_backward(settings)


def _repeats_runs(settings: Mapping[str, Any]) -> bool:
    return _has_cycle(settings) and settings.get("runs_per_cycle") == "best"


_DEMAND = Column("Demand", "How fast it is used or sold.", unit=Unit.DEMAND, common=True)
_IDLE = Column("Idle", "Slack that you want before its setup.", unit=Unit.SETUP_HOURS)
_TRANSPORT = Column("Transport", "When what is made can be used.", "choice", choices=shared.TRANSPORTS)
_SHIPS_WITH = Column(
    "Ships with",
    "For products that travel together: the last of the group. Empty on that one.",
    "text",
    refers_to=("products",),
)


class WheelProduct(Row):
    name: shared.ProductName
    rate: shared.Rate
    demand_rate: Annotated[float, _DEMAND] = 0.0
    setup_hours: shared.SetupHours = 0.0
    setup_cost: shared.SetupCost = 0.0
    holding_cost: shared.HoldingCost = 0.0
    unit_value: Annotated[float, shared.UNIT_VALUE] = 0.0
    idle_hours: Annotated[float, _IDLE] = 0.0
    family: shared.Family = None
    opening_stock: Annotated[float, replace(shared.OPENING_STOCK, common=False)] = 0.0
    closing_stock: Annotated[float, replace(shared.CLOSING_STOCK, applies=_has_horizon)] = 0.0
    safety_stock: shared.SafetyStock = 0.0
    transport: Annotated[shared.Transport, _TRANSPORT] = "continuous"
    ships_with: Annotated[str | None, _SHIPS_WITH] = None
    transport_hours: shared.TransportHours = 0.0
    min_lot: shared.MinLot = 0.0
    max_lot: shared.MaxLot = None
    lot_multiple: shared.LotMultiple = None
    runs_per_cycle: Annotated[
        int | None,
        Column(
            "Runs per cycle",
            "Fixes how often it runs. Empty lets LotSched choose.",
            "count",
            positive=True,
            applies=_repeats_runs,
        ),
    ] = None
    description: shared.Description = None
    unit: shared.ProductUnit = None


class DemandChange(Row):
    product: shared.OfProduct
    start: Annotated[float, Column("From", "When the change takes effect.", "moment", common=True, edge="start")] = 0.0
    demand_rate: Annotated[float | None, _DEMAND] = None
    idle_hours: Annotated[float | None, _IDLE] = None
    transport: Annotated[shared.Transport | None, _TRANSPORT] = None
    ships_with: Annotated[str | None, _SHIPS_WITH] = None


class WheelSettings(Row):
    cycle: Annotated[
        Literal["shortest", "lowest_cost"] | float,
        Column(
            "Cycle",
            "How long one turn of the wheel takes.",
            "choice_or_number",
            Unit.HOURS,
            positive=True,
            common=True,
            choices={"shortest": "Shortest", "lowest_cost": "Lowest cost"},
            applies=_has_cycle,
        ),
    ] = "shortest"
    sequence: Annotated[
        Literal["listed", "best"],
        Column(
            "Order",
            "The order in which the products run.",
            "choice",
            common=True,
            choices={"listed": "As listed", "best": "Best order"},
        ),
    ] = "listed"
    runs_per_cycle: Annotated[
        Literal["once", "best"],
        Column(
            "Runs per cycle",
            "Running fast movers several times a cycle often saves cost.",
            "choice",
            common=True,
            choices={"once": "Each product once", "best": "Best for each product"},
            applies=_has_cycle,
        ),
    ] = "once"
    idle: Annotated[
        Literal["even", "end", "lowest_peak"],
        Column(
            "Spare time",
            "Where the machine stands still.",
            "choice",
            choices={"even": "Spread evenly", "end": "At the end", "lowest_peak": "For the least peak stock value"},
            applies=_has_cycle,
        ),
    ] = "even"
    max_cycle_hours: Annotated[
        float | None,
        Column(
            "Longest cycle", "The cycle is kept at or under this.", unit=Unit.HOURS, positive=True, applies=_has_cycle
        ),
    ] = None
    max_stock_value: Annotated[
        float | None,
        Column(
            "Most stock value",
            "A cap on the peak value of all stock. It shortens the cycle.",
            unit=Unit.MONEY,
            positive=True,
        ),
    ] = None
    horizon_hours: Annotated[
        float | None,
        Column(
            "Plan for",
            "Working hours that the plan covers. Empty means a wheel that repeats for ever.",
            unit=Unit.HOURS,
            positive=True,
            common=True,
        ),
    ] = None
    rollout: Annotated[
        Literal["balanced", "backward", "from_stock"],
        Column(
            "Lots",
            "How the wheel is laid over the horizon.",
            "choice",
            common=True,
            choices={
                "balanced": "Equal, last cycle adjusted",
                "backward": "Backward from closing stock",
                "from_stock": "From the stock on hand",
            },
            applies=_has_horizon,
        ),
    ] = "balanced"
    cycles: Annotated[
        int | None,
        Column(
            "Cycles per period",
            "Every demand change starts a period. Empty lets LotSched choose.",
            "count",
            positive=True,
            common=True,
            applies=_is_backward,
        ),
    ] = None
    first_setup: Annotated[
        Literal["by_calendar", "in_plan", "before_start"],
        Column(
            "First setup",
            "Whether the machine has to be set up when the plan starts, or stands ready for its first run.",
            "choice",
            choices={
                "by_calendar": "In the plan, if it has a calendar",
                "in_plan": "In the plan",
                "before_start": "Done before the start",
            },
            applies=_has_horizon,
            since=2,
        ),
    ] = "by_calendar"
    setup_cost_per_hour: shared.SetupCostPerHour = 0.0
    yearly_holding_percent: shared.YearlyHoldingPercent = 0.0


@dataclass(frozen=True, kw_only=True)
class WheelPlan(BasePlan):
    kind = "wheel"
    LABEL = "Product wheel"
    FITS = "One machine makes several products in turn, and demand is steady."
    IS_CYCLIC = True
    SETTINGS = WheelSettings
    TABLES = (
        Table(
            "products",
            "Products",
            "What the machine makes, in the order of the wheel.",
            WheelProduct,
            ("name",),
            1,
            MAX_PRODUCTS,
        ),
        Table("machines", "Machine", "The one machine of the wheel.", shared.Machine, ("name",), 1, 1),
        shared.CHANGEOVERS,
        Table(
            "demand_changes",
            "Demand changes",
            "New demand, idle time or transport from a given time on. They need a horizon.",
            DemandChange,
            ("product", "start"),
        ),
    )

    settings: WheelSettings
    products: tuple[WheelProduct, ...]
    machines: tuple[shared.Machine, ...]
    changeovers: tuple[shared.Changeover, ...] = ()
    demand_changes: tuple[DemandChange, ...] = ()
    orders: ClassVar[tuple[shared.Order, ...]] = ()

    @property
    def starts_from_stock(self) -> bool:
        return self.settings.horizon_hours is not None and self.settings.rollout == "from_stock"

    @property
    def sets_up_before_start(self) -> bool:
        """A repeating wheel's first setup ends the cycle before."""
        choice = self.settings.first_setup
        return (
            self.settings.horizon_hours is None
            or choice == "before_start"
            or (choice == "by_calendar" and not self.calendar)
        )

    def recipe_rows(self) -> dict[tuple[str, int | None, str], Row]:
        """By product, step and machine, the row that says how it is made there."""
        return {(product.name, None, self.machines[0].name): product for product in self.products}
