"""The one thing that the planner should know or do next, and the button that does it."""

import math
from collections.abc import Iterator, Mapping
from functools import partial

from lotsched.plan import WheelPlan
from lotsched.plan.findings import Severity
from lotsched.plan.wording import counted
from lotsched.schedule import Result
from lotsched.solvers.wheel.details import WheelDetails
from lotsched_app.model.document import Document
from lotsched_app.model.places import place_label
from lotsched_app.model.table_edits import filled
from lotsched_app.widgets.messages import Notice

_WORTH_TELLING = 0.75


def notices_for(document: Document) -> list[Notice]:
    """The most pressing first. While there is no schedule to draw, the results have room to say what is missing."""
    if document.result is None:
        return []
    if document.problems:
        return [_problem(document)] if document.result.schedule else []
    if document.plan is None or document.solving:
        return []
    notices = [notice for source in document.notice_sources for notice in source()]
    if document.out_of_date:
        kept = "Your hand edits are kept until you solve again." if document.edited_by_hand else ""
        if document.can_update:
            kept = "Update mends it, and leaves the rest as it is."
        text = f"Out of date: the plan has changed since this schedule was made. {kept}"
        notices.append(
            Notice("warning", text, "Update" if document.can_update else "Solve again", document.request_solve)
        )
    elif isinstance(document.plan, WheelPlan) and not document.edited_by_hand:
        notices += _offers(document, document.plan, document.result)
    return notices


def _problem(document: Document) -> Notice:
    problems = document.problems
    first = problems[0]
    rest = f" (and {counted(len(problems) - 1, 'more problem')})" if len(problems) > 1 else ""
    if first.place is None:
        return Notice("error", first.message + rest)
    text = f"{place_label(document, first.place)}: {first.message}{rest}"
    return Notice("error", text, "Show", partial(document.go_to, first.place))


def _offers(document: Document, plan: WheelPlan, result: Result) -> Iterator[Notice]:
    settings = plan.settings
    faults = {finding.place.column for finding in result.findings if finding.severity == "error" and finding.place}

    def offer(severity: Severity, text: str, button: str, setting: str, value: str) -> Notice:
        return Notice(severity, text, button, partial(_solve_with, document, button, {setting: value}), value)

    has_horizon = settings.horizon_hours is not None
    if has_horizon and settings.rollout == "balanced" and faults & {"rollout", "demand_rate"}:
        text = "Equal lots do not fit this horizon. Lots that are worked backward from the closing stock may."
        yield offer("warning", text, "Plan backward", "rollout", "backward")
    if has_horizon and settings.rollout != "from_stock" and any(product.opening_stock for product in plan.products):
        text = "This schedule asks for its own opening stock. It can start from the stock that you have instead."
        yield offer("info", text, "Plan from stock", "rollout", "from_stock")
    has_cycle = not has_horizon or settings.rollout != "backward"
    if has_cycle and settings.runs_per_cycle == "once" and faults & {"max_lot", "max_stock_value"}:
        text = "One run of each product needs lots that are too large. Running some more often may keep the limit."
        yield offer("warning", text, "Allow repeated runs", "runs_per_cycle", "best")
    if has_cycle and settings.cycle == "shortest" and result.keeps_rules and _is_far_from_cheapest(result.details):
        text = "This is the shortest cycle, not the cheapest. A longer one would save much of its cost."
        yield offer("info", text, "Use the cheapest", "cycle", "lowest_cost")


def _is_far_from_cheapest(wheel: object) -> bool:
    if not isinstance(wheel, WheelDetails) or not any(wheel.curve_holding_cost):
        return False
    longest = min((limit.hours for limit in wheel.limits if not limit.is_least), default=math.inf)
    points = zip(wheel.curve_hours, wheel.curve_cost, strict=True)
    return any(
        cost < _WORTH_TELLING * wheel.cost_per_hour for hours, cost in points if wheel.cycle_hours < hours <= longest
    )


def _solve_with(document: Document, label: str, settings: Mapping[str, str]) -> None:
    document.edit(label, {"settings": filled(document.draft.get("settings") or {}, settings)})
    if not document.solving:
        document.request_solve()
