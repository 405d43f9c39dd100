"""Validates rows cell by cell, and puts what is wrong into planners' words."""

import math
from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import ValidationError

from lotsched.plan.columns import Column, Row, fields_of
from lotsched.plan.findings import Finding, Place
from lotsched.plan.limits import MAX_NAME_LENGTH
from lotsched.plan.wording import did_you_mean, figure, listed, quoted
from lotsched.plan.working_time import WorkingTime

R = TypeVar("R", bound=Row)


def is_empty(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def read_row(
    row_type: type[R], typed: Mapping[str, Any], table: str, index: int | None, clock: WorkingTime | None
) -> tuple[R | None, list[Finding]]:
    """The row without its bad cells (None if it cannot do without them), and a finding for each of those."""
    fields = fields_of(row_type)
    cells = {name: value for name, value in typed.items() if name in fields and not is_empty(value)}
    try:
        return row_type.model_validate(cells, context=clock), []
    except ValidationError as error:
        reasons = {str(item["loc"][0]): item.get("ctx", {}).get("error") for item in error.errors()}
    findings = []
    for name, reason in reasons.items():
        value = cells.pop(name, None)
        message = f"{quoted(value)} {reason}" if reason else _explain(fields[name].column, value)
        findings.append(Finding("error", message, Place(table, index, name)))
    usable = not any(fields[name].required for name in reasons)
    return (row_type.model_validate(cells, context=clock) if usable else None), findings


def _explain(column: Column, value: object) -> str:
    if value is None:
        return f'"{column.label}" is empty. Fill it in: {column.help[0].lower()}{column.help[1:]}'
    shown = quoted(value)
    if column.holds == "text":
        if not isinstance(value, str):
            return f"{shown} is not text. Put it in quotes."
        if len(value) > MAX_NAME_LENGTH:
            return f"{shown} is too long. Use at most {MAX_NAME_LENGTH} characters."
        return f"{shown} holds a broken character. Type it again."
    if column.holds == "flag":
        return f"{shown} is neither true nor false. Choose one of them."
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    if column.choices and not (is_number and column.holds == "choice_or_number"):
        choices = [*column.choices, *["a number of hours"] * (column.holds == "choice_or_number")]
        return f"{shown} is not a choice here. Use {listed(choices, 'or')}.{did_you_mean(str(value), column.choices)}"
    wanted = "a number above 0" if column.positive else "a number" if column.may_be_past else "a number, 0 or more"
    if not isinstance(value, int | float) or not is_number or (isinstance(value, float) and math.isnan(value)):
        return f"{shown} is not a number. Enter {wanted}."
    if value > column.most:
        return f"{shown} is too large. Enter at most {figure(column.most)}."
    if column.may_be_past:
        return f"{shown} is too far in the past. Enter at least {figure(column.least)}."
    return f"{shown} is {'negative' if value < 0 else 'too small'}. Enter {wanted}."
