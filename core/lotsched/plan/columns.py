"""The one declaration of a column, read by validation, the window's tables and the importer."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cache
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, GetCoreSchemaHandler
from pydantic_core import core_schema

from lotsched.plan.limits import MAX_HOURS, MAX_NAME_LENGTH, MAX_NUMBER, MIN_POSITIVE
from lotsched.plan.optional_rules import OptionalRule
from lotsched.plan.working_time import Edge, WorkingTime, read_moment


class Unit(Enum):
    """What a number measures. Files hold hours; `Units` converts for display."""

    NONE = auto()
    QUANTITY = auto()
    HOURS = auto()
    CLOCK_HOURS = auto()
    SETUP_HOURS = auto()
    RATE = auto()
    DEMAND = auto()
    MONEY = auto()
    MONEY_PER_UNIT = auto()
    MONEY_PER_HOUR = auto()
    STOCK_COST = auto()


Holds = Literal["text", "number", "count", "flag", "choice", "choice_or_number", "moment"]


@dataclass(frozen=True, eq=False)
class Column:
    """A column of a table, or a setting. Put it in a field's `Annotated`, and it validates that field.

    `refers_to` lists where a name must come from: see `NAME_COLUMNS`. `choices` maps the file's values to labels.
    A moment is an hour or a date, and `edge` says which end of the day a date alone means. One that `may_be_past` is
    negative before the start of the plan. `applies` takes the settings as typed and says whether the column has any
    effect. A column that `is_label` has none, but for a unit that means pieces. `since` is the first file format
    that has the column.
    """

    label: str
    help: str
    holds: Holds = "number"
    unit: Unit = Unit.NONE
    positive: bool = False
    common: bool = False
    refers_to: tuple[str, ...] = ()
    choices: Mapping[str, str] = field(default_factory=dict)
    edge: Edge = "end"
    applies: Callable[[Mapping[str, Any]], bool] | None = None
    may_be_past: bool = False
    is_label: bool = False
    rule: OptionalRule | None = None
    since: int = 1

    @property
    def least(self) -> float:
        if self.may_be_past:
            return -MAX_HOURS
        return 0 if not self.positive else 1 if self.holds == "count" else MIN_POSITIVE

    @property
    def most(self) -> float:
        in_hours = self.holds == "moment" or self.unit in (Unit.HOURS, Unit.CLOCK_HOURS, Unit.SETUP_HOURS)
        return MAX_HOURS if in_hours or self.holds == "count" else MAX_NUMBER

    def hour_of(self, date: str, clock: WorkingTime | None) -> float:
        """A date in this column as a working hour. Raises `ValueError`."""
        return read_moment(date, self.edge, clock, self.may_be_past)

    def __get_pydantic_core_schema__(self, source: object, handler: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        number = core_schema.float_schema(strict=True, allow_inf_nan=False, ge=self.least, le=self.most)
        match self.holds:
            case "text":
                return core_schema.str_schema(strict=True, max_length=MAX_NAME_LENGTH)
            case "flag":
                return core_schema.bool_schema(strict=True)
            case "choice":
                return core_schema.literal_schema(list(self.choices))
            case "choice_or_number":
                return core_schema.union_schema([core_schema.literal_schema(list(self.choices)), number])
            case "count":
                return core_schema.no_info_after_validator_function(_whole, number)
            case "moment":
                return core_schema.with_info_wrap_validator_function(self._moment, number)
        return number

    def _moment(self, value: object, as_number: Callable[[object], float], info: core_schema.ValidationInfo) -> float:
        return self.hour_of(value, info.context) if isinstance(value, str) else as_number(value)


def _whole(number: float) -> int:
    if number != int(number):
        raise ValueError("is not a whole number. Round it.")
    return int(number)


class Row(BaseModel):
    """A valid row of a table, or a valid block of settings."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


@dataclass(frozen=True)
class Field:
    """A column as a row type uses it. `name` is its name in files."""

    name: str
    attribute: str
    column: Column
    required: bool
    default: Any


@cache
def fields_of(row_type: type[Row]) -> dict[str, Field]:
    """A row type's columns in their order, by their names in files."""
    fields = {}
    for attribute, info in row_type.model_fields.items():
        column = next(item for item in info.metadata if isinstance(item, Column))
        name, required = info.alias or attribute, info.is_required()
        fields[name] = Field(name, attribute, column, required, None if required else info.default)
    return fields


@dataclass(frozen=True)
class Table:
    """A table of a plan kind. No two rows may agree in all the `key` columns.

    Two dates in time off share a working hour, and are duplicates unless the table is `keyed_by_date`.
    """

    name: str
    label: str
    help: str
    row_type: type[Row]
    key: tuple[str, ...] = ()
    min_rows: int = 0
    max_rows: int | None = None
    keyed_by_date: bool = False
    rule: OptionalRule | None = None
    since: int = 1

    @property
    def fields(self) -> dict[str, Field]:
        return fields_of(self.row_type)
