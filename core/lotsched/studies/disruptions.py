"""A breakdown and a rush order, as edits of a batch plan. A repair then mends the schedule."""

from dataclasses import replace
from typing import Any

from lotsched.plan import HOUR_TOLERANCE, BatchPlan, Plan, Run, Shop, refusal
from lotsched.plan.intervals import merged
from lotsched.plan.limits import MAX_NUMBER, MIN_POSITIVE
from lotsched.plan.shop import shop_of
from lotsched.plan.wording import counted, did_you_mean, figure, quoted
from lotsched.schedule.editing.timing import MachineTime
from lotsched.schedule.pauses import Pauses
from lotsched.schedule.pegging import Pegging
from lotsched.studies.plan_edit import PlanEdit, moment_cell


def check_order(plan: Plan, product: str, quantity: float) -> None:
    """Raises `PlanError` unless so much of the product can be ordered."""
    if product not in (names := [row.name for row in plan.products]):
        raise refusal(f"There is no product {quoted(product)}.{did_you_mean(product, names)} Use a name from Products.")
    if not MIN_POSITIVE <= quantity <= MAX_NUMBER:
        raise refusal(f"{quoted(quantity)} cannot be ordered. Enter a quantity above 0, up to {figure(MAX_NUMBER)}.")


def past_frozen(plan: BatchPlan, now: float) -> dict[str, Any]:
    """The sections that keep a repair from changing what began before `now`. None are needed at the plan's start."""
    return {"settings": settings_frozen_until(plan, now)} if plan.schedule and now > shop_of(plan).frozen_until else {}


def rush_order(
    plan: BatchPlan, product: str, quantity: float, due: float | str, reference: str = "", now: float = 0.0
) -> PlanEdit:
    """`due` is a working hour, or a date as the Orders table takes it. What began before `now` is frozen.

    Raises `PlanError`.
    """
    check_order(plan, product, quantity)
    row = {"product": product, "due": due, "quantity": quantity} | ({"reference": reference} if reference else {})
    edit = PlanEdit(
        f"Rush order for {product}", {"orders": [*plan.to_dict().get("orders", ()), row]} | past_frozen(plan, now)
    )
    if (hour := edit.applied_to(plan).orders[-1].due) > plan.settings.horizon_hours + HOUR_TOLERANCE:
        raise refusal(
            f"The order is due at {plan.when(hour)}, after the plan ends at {plan.when(plan.settings.horizon_hours)}. "
            "Enter an earlier date, or plan for more hours."
        )
    return edit


def machine_down(plan: BatchPlan, machine: str, start: float, end: float, now: float = 0.0) -> PlanEdit:
    """Downtime between two working hours, and whatever lets a repair plan around it. Raises `PlanError`.

    A run that is under way pauses and carries on afterwards, or starts again if it may not pause. Pinned and frozen
    runs are released where the stop is in their way, or delays what they use. What began before `now` is frozen.
    """
    shop = shop_of(plan)
    _check_stop(shop, machine, start, end)
    runs = list(plan.schedule.runs) if plan.schedule else []
    hit = _rows_between(runs, machine, start, end)
    row = {"machine": machine, "start": moment_cell(plan, start, "start"), "end": moment_cell(plan, end, "end")}
    notes, running = [], next((at for at in hit if _is_under_way(shop, runs[at], start)), None)
    if running is not None:
        run, name = runs[running], shop.as_item_run(runs[running]).product
        if shop.recipes[name, machine].can_pause:
            row["pauses"], runs[running] = True, _paused(shop, run, start, end)
            notes.append(f"The run of {name} pauses, and now ends at {plan.when(runs[running].end)}.")
        else:
            runs[running] = _restarted(shop, run, end)._replace(pinned=False)
            notes.append(f"The run of {name} may not pause, so it starts again afterwards.")
        hit = _rows_between(runs, machine, start, max(end, runs[running].end))
    sections: dict[str, Any] = {"downtime": [*plan.to_dict().get("downtime", ()), row]}
    if plan.schedule:
        delayed = {*hit, *Pegging(shop, plan.schedule.runs).users_of(hit)}
        delayed -= {at for at in delayed if runs[at].has_begun or (at == running and "pauses" in row)}
        if pinned := [at for at in delayed if runs[at].pinned]:
            notes.append(f"No longer pinned, since the stop delays them: {counted(len(pinned), 'run')}.")
        for at in pinned:
            runs[at] = runs[at]._replace(pinned=False)
        sections["schedule"] = replace(plan.schedule.outdated(), runs=tuple(runs)).to_dict()
        frozen = min([max(shop.frozen_until, min(now, start)), *(runs[at].setup_start for at in delayed)])
        if abs(frozen - shop.frozen_until) > HOUR_TOLERANCE:
            sections["settings"] = settings_frozen_until(plan, frozen)
            notes.append(f"Frozen until {plan.when(frozen, 'start')}." if frozen > 0 else "Nothing is frozen any more.")
    return PlanEdit(f"{machine} down until {plan.when(end)}", sections, tuple(notes))


def _check_stop(shop: Shop, machine: str, start: float, end: float) -> None:
    when, horizon = shop.plan.when, shop.horizon or 0.0
    if machine not in shop.machines:
        raise refusal(f"There is no machine {quoted(machine)}.{did_you_mean(machine, shop.machines)}")
    if not 0 <= start < horizon:
        raise refusal(f"The stop must begin within the plan, from {when(0, 'start')} to {when(horizon)}.")
    if not start + HOUR_TOLERANCE < end:
        raise refusal(f"That leaves no working time after {when(start, 'start')}. Enter a later end of the stop.")


def _rows_between(runs: list[Run], machine: str, start: float, end: float) -> list[int]:
    """In the order of their starts."""
    own = sorted((run.start, row) for row, run in enumerate(runs) if run.machine == machine and not run.finished)
    first, last = start + HOUR_TOLERANCE, end - HOUR_TOLERANCE
    return [row for _, row in own if runs[row].setup_start < last and runs[row].end > first]


def _is_under_way(shop: Shop, run: Run, hour: float) -> bool:
    is_known = (shop.as_item_run(run).product, run.machine) in shop.recipes
    return is_known and (run.has_begun or run.setup_start < hour - HOUR_TOLERANCE)


def _paused(shop: Shop, run: Run, start: float, end: float) -> Run:
    before, after = Pauses(shop.pauses_of(run.machine)), Pauses(merged([*shop.pauses_of(run.machine), (start, end)]))
    setup_hours, hours = before.hours_between((run.setup_start, run.start), (run.start, run.end)).tolist()
    begins = max(run.start, after.after(run.setup_start, setup_hours))
    return run._replace(start=begins, end=after.after(begins, hours))


def _restarted(shop: Shop, run: Run, hour: float) -> Run:
    time = MachineTime(shop, run.machine)
    setup_hours, hours = time.hours_between(run.setup_start, run.start), time.hours_between(run.start, run.end)
    start = time.pauses.resumed(time.pauses.after(hour, setup_hours))
    start = time.unbroken_start(start, hours, setup_hours, only_later=True)
    setup_start = max(hour, time.pauses.before(start, setup_hours))
    return run._replace(setup_start=setup_start, start=start, end=time.pauses.after(start, hours))


def settings_frozen_until(plan: BatchPlan, hour: float) -> dict[str, Any]:
    """As an hour, since a date is rounded to the second and could then take in the first run that must be free."""
    others = {name: cell for name, cell in plan.to_dict()["settings"].items() if name != "frozen_until"}
    return others | {"frozen_until": hour} if hour > 0 else others
