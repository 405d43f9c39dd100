"""The units in which the planner likes to see numbers. Files and solvers stay in hours."""

from dataclasses import dataclass
from typing import Annotated, Literal

from lotsched.plan.columns import Column, Row, Unit
from lotsched.plan.working_time import WorkingTime

Period = Literal["minute", "hour", "day", "week", "month", "year"]
WEEKS_A_YEAR = 52


def _per(*periods: Period) -> dict[str, str]:
    return {period: f"Per {period}" for period in periods}


class Display(Row):
    currency: Annotated[str, Column("Currency", "A sign or code to show with money.", "text")] = ""
    setup_in: Annotated[
        Literal["hours", "minutes"],
        Column(
            "Setups", "The unit of setups and changeovers.", "choice", choices={"hours": "Hours", "minutes": "Minutes"}
        ),
    ] = "hours"
    rate_per: Annotated[
        Period, Column("Rates", "The unit of machine rates.", "choice", choices=_per("minute", "hour", "day"))
    ] = "hour"
    demand_per: Annotated[
        Period, Column("Demand", "The unit of demand.", "choice", choices=_per("hour", "day", "week", "month", "year"))
    ] = "hour"
    stock_cost_per: Annotated[
        Period,
        Column(
            "Holding and late cost",
            "The unit of holding and late costs.",
            "choice",
            choices=_per("hour", "day", "week", "month", "year"),
        ),
    ] = "hour"


@dataclass(frozen=True)
class Units:
    """Converts between a file's numbers and those shown. With no calendar, work goes on round the clock."""

    display: Display
    clock: WorkingTime | None = None

    def hours_in(self, period: Period) -> float:
        """Working hours in a period, not counting holidays."""
        day, week = (self.clock.hours_per_day, self.clock.hours_per_week) if self.clock else (24.0, 168.0)
        year = WEEKS_A_YEAR * week
        return {"minute": 1 / 60, "hour": 1.0, "day": day, "week": week, "month": year / 12, "year": year}[period]

    def factor(self, unit: Unit) -> float:
        """The number shown is the file's number times this."""
        if unit is Unit.SETUP_HOURS:
            return 60.0 if self.display.setup_in == "minutes" else 1.0
        return self.hours_in(self._period(unit))

    def label(self, unit: Unit) -> str:
        """The unit as a header shows it in brackets, or nothing."""
        period, money = self._period(unit), self.display.currency
        per = {"minute": "min", "hour": "h"}.get(period, period)
        return {
            Unit.HOURS: "h",
            Unit.CLOCK_HOURS: "h",
            Unit.SETUP_HOURS: "min" if self.display.setup_in == "minutes" else "h",
            Unit.RATE: f"units/{per}",
            Unit.DEMAND: f"units/{per}",
            Unit.MONEY: money,
            Unit.MONEY_PER_UNIT: f"{money}/unit" if money else "per unit",
            Unit.MONEY_PER_HOUR: f"{money}/h" if money else "per h",
            Unit.STOCK_COST: f"{money}/unit/{per}" if money else f"per unit/{per}",
        }.get(unit, "")

    def _period(self, unit: Unit) -> Period:
        display = self.display
        periods = {
            Unit.RATE: display.rate_per,
            Unit.DEMAND: display.demand_per,
            Unit.STOCK_COST: display.stock_cost_per,
        }
        return periods.get(unit, "hour")
