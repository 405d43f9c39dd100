"""Findings for what the planner entered and these settings do not use."""

from collections.abc import Iterator, Sequence

from lotsched.plan import Finding, Place, WheelPlan
from lotsched.plan.pieces import is_counted_in_pieces
from lotsched.plan.wording import listed
from lotsched.solvers.wheel.line import Line

_NOT_USED_BACKWARD = {
    "cycle": ("shortest", "the cycle"),
    "idle": ("even", "the place of spare time"),
    "runs_per_cycle": ("once", "the best runs per cycle"),
    "max_cycle_hours": (None, "the longest cycle"),
}


def unused_findings(plan: WheelPlan, lines: Sequence[Line]) -> Iterator[Finding]:
    settings = plan.settings
    rollout = settings.rollout if settings.horizon_hours is not None else None

    def setting(name: str, message: str) -> Finding:
        return Finding("info", message, Place("settings", None, name))

    def cells(name: str, message: str) -> Iterator[Finding]:
        if rows := [row for row, product in enumerate(plan.products) if getattr(product, name)]:
            names = listed([plan.products[row].name for row in rows])
            yield Finding("info", message.format(names), Place("products", rows[0], name))

    if rollout == "backward":
        for name, (default, label) in _NOT_USED_BACKWARD.items():
            if getattr(settings, name) != default:
                yield setting(name, f"Planning backward does not use {label}. For that, choose equal lots.")
    elif settings.cycles:
        yield setting("cycles", "The cycles per period are used only when a horizon is planned backward.")
    if rollout is None:
        if settings.rollout != "balanced":
            yield setting("horizon_hours", "With no horizon the wheel repeats for ever. Enter the hours to plan for.")
        if counted := [product.name for product in plan.products if is_counted_in_pieces(product.unit)]:
            yield setting(
                "horizon_hours",
                f"Lots of {listed(counted)} are whole only over a horizon. Enter the hours to plan for.",
            )
        yield from cells("closing_stock", "The closing stock of {} is not used: it needs a horizon.")
    if rollout != "from_stock":
        yield from cells(
            "lot_multiple", "Lots of {} are rounded only when a horizon is planned from the stock on hand."
        )
    if rollout == "backward" or settings.runs_per_cycle == "once":
        yield from cells("runs_per_cycle", "The runs per cycle of {} are used only with the best runs per cycle.")
    if not any(product.unit_value for product in plan.products):
        for name, is_set in (("idle", settings.idle == "lowest_peak"), ("max_stock_value", settings.max_stock_value)):
            if is_set:
                yield setting(name, "No product has a value, so stock value decides nothing. Enter the unit values.")
    if any(change.start >= (settings.horizon_hours or 0) for change in plan.demand_changes):
        yield Finding("info", "Demand changes at or after the horizon are not used.", Place("demand_changes"))
    running = {row for line in lines for row in line.rows.tolist()}
    if resting := [row for row in range(len(plan.products)) if row not in running]:
        names = listed([plan.products[row].name for row in resting])
        yield Finding(
            "info", f"Not in the wheel, for lack of demand: {names}.", Place("products", resting[0], "demand_rate")
        )
