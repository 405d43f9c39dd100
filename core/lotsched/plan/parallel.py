"""Parallel machines: one product, made on machines that share a resource."""

from dataclasses import dataclass, replace
from typing import Annotated, Any, ClassVar, Literal

from lotsched.plan import shared_rows as shared
from lotsched.plan.base import BasePlan
from lotsched.plan.columns import Column, Row, Table
from lotsched.plan.limits import MAX_MACHINES


class ParallelProduct(Row):
    name: shared.ProductName
    holding_cost: shared.HoldingCost = 0.0
    late_cost: Annotated[
        float | None,
        replace(shared.LATE_COST, help="Cost of one unit being late. Empty means as punctual as possible."),
    ] = None
    opening_stock: Annotated[float, shared.OPENING_STOCK] = 0.0


class ParallelMachine(Row):
    name: shared.MachineName
    rate: shared.Rate
    running_cost: Annotated[float, replace(shared.RUNNING_COST, common=True)] = 0.0
    resource_use: Annotated[
        float,
        Column(
            "Resource use",
            "How much of the shared resource it takes at full load: operators, kW, litres an hour.",
            common=True,
        ),
    ] = 1.0


class ResourceStep(Row):
    start: shared.StepStart = 0.0
    capacity: Annotated[float, Column("Capacity", "How much of the resource there is.", common=True)] = 0.0


class ParallelSettings(Row):
    horizon_hours: shared.Horizon
    unmet_hours: Annotated[float, replace(shared.UNMET_HOURS, common=True)] = 0.0
    loads: Annotated[
        Literal["any", "on_off"],
        Column(
            "Machines run",
            "Whether a machine can run slower on less of the resource. One that needs two operators cannot.",
            "choice",
            common=True,
            choices={"any": "At any load", "on_off": "On or off only"},
            since=2,
        ),
    ] = "any"


@dataclass(frozen=True, kw_only=True)
class ParallelPlan(BasePlan):
    kind = "parallel"
    LABEL = "Parallel machines"
    FITS = "Several machines make one product, and share operators, power or a pipe."
    SHARES_LOAD = True
    SETTINGS = ParallelSettings
    TABLES = (
        Table(
            "machines",
            "Machines",
            "The machines that can make the product.",
            ParallelMachine,
            ("name",),
            1,
            MAX_MACHINES,
        ),
        shared.ORDERS,
        Table(
            "resource_steps",
            "Resource",
            "How much of the shared resource there is over time. No rows means no limit.",
            ResourceStep,
            ("start",),
        ),
        Table(
            "products",
            "Product",
            "The one product, and what stock and lateness cost.",
            ParallelProduct,
            ("name",),
            1,
            1,
        ),
    )

    settings: ParallelSettings
    machines: tuple[ParallelMachine, ...]
    products: tuple[ParallelProduct, ...]
    orders: tuple[shared.Order, ...] = ()
    resource_steps: tuple[ResourceStep, ...] = ()
    changeovers: ClassVar[tuple[shared.Changeover, ...]] = ()

    @classmethod
    def starting_settings(cls, horizon_hours: float) -> dict[str, Any]:
        """With no `unmet_hours`, an order that is due near the horizon would not be worth making."""
        return super().starting_settings(horizon_hours) | {"unmet_hours": horizon_hours}

    @property
    def allows_part_load(self) -> bool:
        return self.settings.loads == "any"

    def recipe_rows(self) -> dict[tuple[str, int | None, str], Row]:
        """By product, step and machine, the row that says how it is made there."""
        return {(self.products[0].name, None, machine.name): machine for machine in self.machines}
