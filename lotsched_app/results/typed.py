"""Numbers and times that are typed for a run, read as in the plan's tables."""

from lotsched.plan import Plan, refusal
from lotsched.plan.columns import Column
from lotsched.plan.wording import quoted
from lotsched.plan.working_time import Edge, read_moment
from lotsched_app.model.cell_text import CellText, is_number

_NUMBER = Column("Number", "")


def number_text(plan: Plan, number: float) -> str:
    return CellText(plan.units).editable(round(number, 6) + 0.0, _NUMBER)


def hour_text(plan: Plan, hour: float, edge: Edge) -> str:
    if plan.clock is None:
        return number_text(plan, hour)
    return f"{plan.clock.minute_of(hour, edge):%Y-%m-%d %H:%M}"


def typed_number(plan: Plan, text: str) -> float:
    """Raises `PlanError`."""
    if not is_number(value := CellText(plan.units).value(text, _NUMBER)):
        raise refusal(f"{quoted(text)} is not a number. Enter one such as 250.")
    return float(value)


def typed_hour(plan: Plan, text: str, edge: Edge) -> float:
    """Raises `PlanError`."""
    if is_number(value := CellText(plan.units).value(text, Column("Time", "", "moment", edge=edge))):
        return float(value)
    try:
        return float(read_moment(str(value), edge, plan.clock))
    except ValueError as error:
        raise refusal(f"{quoted(text)} {error}") from None
