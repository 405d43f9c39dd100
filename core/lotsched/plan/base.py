"""What every kind of plan has."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

from lotsched.plan.calendar import Calendar
from lotsched.plan.columns import Row, Table, fields_of
from lotsched.plan.fingerprint import fingerprint_of
from lotsched.plan.pieces import is_counted_in_pieces
from lotsched.plan.runs import SavedSchedule
from lotsched.plan.units import Display, Units
from lotsched.plan.working_time import DatedHour, Edge, WorkingTime, when, working_time

FORMAT = 2

# A plan as typed: the JSON of its file. Its cells may hold anything, where a `Plan` is always valid.
Draft = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class BasePlan:
    """A valid plan. All its times are working hours. Each scenario is `{"name": …, "plan": a draft}`.

    `sources` are as the file holds them: see `Source`.
    """

    kind: ClassVar[str]
    LABEL: ClassVar[str]
    FITS: ClassVar[str]
    SETTINGS: ClassVar[type[Row]]
    TABLES: ClassVar[tuple[Table, ...]]
    # One machine turns through a cycle. Its first setup may lie before hour 0, and its opening stock be an answer.
    IS_CYCLIC: ClassVar[bool] = False
    # Machines work together on one product, at part load and with no setups or lots.
    SHARES_LOAD: ClassVar[bool] = False
    # Schedules are compared by `Rank`, and make nothing needlessly.
    IS_RANKED: ClassVar[bool] = False
    # A solve keeps the runs that are pinned or frozen.
    CAN_PIN: ClassVar[bool] = False

    name: str = ""
    description: str = ""
    settings: Row
    calendar: Calendar | None = None
    display: Display = field(default_factory=Display)
    schedule: SavedSchedule | None = None
    scenarios: tuple[Mapping[str, Any], ...] = ()
    sources: tuple[Mapping[str, Any], ...] = ()

    @classmethod
    def starting_settings(cls, horizon_hours: float) -> dict[str, Any]:
        """The settings of a new plan. A cyclic one starts with no horizon."""
        return {} if cls.IS_CYCLIC else {"horizon_hours": horizon_hours}

    @property
    def clock(self) -> WorkingTime | None:
        return working_time(self.calendar) if self.calendar else None

    @property
    def units(self) -> Units:
        return Units(self.display, self.clock)

    @property
    def starts_from_stock(self) -> bool:
        """Whether a schedule opens with the stock on hand, and not with the stock that it needs."""
        return True

    @property
    def sets_up_before_start(self) -> bool:
        """Whether the first setup may lie before hour 0."""
        return False

    @property
    def allows_part_load(self) -> bool:
        return False

    @property
    def setup_cost_per_hour(self) -> float:
        return getattr(self.settings, "setup_cost_per_hour", 0.0)

    @property
    def yearly_holding_percent(self) -> float:
        return getattr(self.settings, "yearly_holding_percent", 0.0)

    @cached_property
    def holding_costs(self) -> list[float]:
        """Each product's own, or where that is empty, the plan's yearly percentage of its value."""
        products = self._rows("products")
        if not (percent := self.yearly_holding_percent):
            return [product.holding_cost for product in products]
        share = percent / 100 / self.units.hours_in("year")
        return [p.holding_cost if "holding_cost" in p.model_fields_set else share * p.unit_value for p in products]

    @cached_property
    def ordered_products(self) -> frozenset[str]:
        return frozenset(order.product for order in self._rows("orders"))

    def edge_of_need(self, product: str) -> Edge:
        """Between two shifts, an order is due as the first ends, while a run draws as the second starts."""
        return "end" if product in self.ordered_products else "start"

    def _rows(self, table: str) -> tuple[Any, ...]:
        return tuple(getattr(self, table))

    def calendar_terms(self) -> object:
        """What the rules take from the calendar beyond the hours of dates, with no names in it. None if nothing."""
        return None

    @cached_property
    def fingerprint(self) -> str:
        """Equal for plans that pose the same problem, names and the frozen time aside."""
        tables = [(table, getattr(self, table.name)) for table in self.TABLES]
        holding = self.holding_costs if self.yearly_holding_percent else None
        derived = [holding, self.calendar_terms()]
        # These count only where they hold, so that a plan from before them keeps its digest.
        if any(pieces := [is_counted_in_pieces(getattr(row, "unit", None)) for row in self._rows("products")]):
            derived.append(pieces)
        if self.IS_CYCLIC and not self.sets_up_before_start:
            derived.append("first setup in the plan")
        return fingerprint_of(self.settings, tables, derived)

    def when(self, hour: float, edge: Edge = "end") -> str:
        """A moment for a message: an hour, or with a calendar a date and time."""
        return when(hour, self.clock, edge)

    def to_dict(self) -> Draft:
        """The plan as its file holds it."""
        sections = {
            "description": self.description,
            "settings": _cells(self.settings),
            "calendar": self.calendar and self.calendar.to_dict(),
            "display": _cells(self.display),
            **{table.name: [_cells(row) for row in getattr(self, table.name)] for table in self.TABLES},
            "schedule": self.schedule and self.schedule.to_dict(),
            "scenarios": list(self.scenarios),
            "sources": list(self.sources),
        }
        filled = {name: section for name, section in sections.items() if section or name == "settings"}
        return {"format": FORMAT, "kind": self.kind, "name": self.name, **filled}


def _cells(row: Row) -> dict[str, Any]:
    cells = {}
    for name, declared in fields_of(type(row)).items():
        value = getattr(row, declared.attribute)
        if declared.attribute not in row.model_fields_set or value is None:
            continue
        if isinstance(value, DatedHour):
            value = value.text
        elif isinstance(value, float) and value.is_integer():
            value = int(value)
        cells[name] = value
    return cells
