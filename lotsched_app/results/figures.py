"""The key figures of a result, in words and numbers."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from lotsched.plan import SavedSchedule
from lotsched.plan.wording import counted, figure, percent
from lotsched.schedule import Account, Result
from lotsched.solvers.wheel.details import WheelDetails
from lotsched_app.model.aim import AIM, is_costless, verdict_in_window

Tone = Literal["muted", "good", "warning", "danger"]


class Figure(NamedTuple):
    label: str
    value: str
    note: str = ""
    tone: Tone = "muted"
    help: str = ""


def money(result: Result, amount: float) -> str:
    number = f"{amount:,.2f}" if 1 <= abs(amount) < 1000 and round(amount, 2) % 1 else figure(amount)
    number = f"{amount:,.0f}" if 1000 <= abs(amount) < 1e15 else number
    return f"{number} {result.plan.display.currency}".strip()


def key_figures(
    result: Result, saved: SavedSchedule | None = None, *, out_of_date: bool = False, solving: bool = False
) -> list[Figure]:
    """The most important first. `saved` tells of hand edits, and of what the solver's plan cost."""
    if (account := result.account) is None:
        return []
    repeats = result.plan.settings.horizon_hours is None
    scale = result.plan.units.hours_in("day") / account.span if repeats else 1.0
    edited = saved is not None and saved.edited
    about = "Setups, running, holding stock and lateness."
    if repeats:
        about += f" One cycle costs {money(result, account.cost)}."
    if result.lower_bound is not None:
        about += f" No schedule can cost less than {money(result, result.lower_bound * scale)}."
    verdict = _verdict(result, edited, out_of_date, solving)
    if is_costless(result.plan):
        about = "The plan states no costs. Choose Add costs, beside its name, to weigh setups against stock."
        return [
            Figure("No costs given, so the aim is", AIM, *verdict, about),
            *_orders(result, account),
            *reversed(list(_machines(account))),  # the setups before the load, since they are part of the aim
        ]
    figures = [Figure("Cost per day" if repeats else "Cost", money(result, account.cost * scale), *verdict, about)]
    if account.cost == 0 and not result.plan.IS_RANKED and result.runs and result.keeps_rules and not out_of_date:
        figures[0] = figures[0]._replace(note="nothing here has a cost", tone="muted")
    if saved and edited and saved.solver_cost is not None:
        figures.append(_change(result, account.cost * scale, saved.solver_cost * scale))
    return [*figures, *_orders(result, account), *_wheel(result), *_machines(account), *_stock(result, account)]


def _verdict(result: Result, edited: bool, out_of_date: bool, solving: bool) -> tuple[str, Tone]:
    if out_of_date:
        return "out of date", "warning"
    if solving and not result.keeps_rules:
        return "not yet on time, still searching", "warning"
    if edited and not result.keeps_rules:
        return f"breaks {counted(sum(finding.severity == 'error' for finding in result.findings), 'rule')}", "danger"
    return verdict_in_window(
        result
    ), "good" if result.status == "optimal" else "muted" if result.keeps_rules else "danger"


def _change(result: Result, cost: float, solver_cost: float) -> Figure:
    change, about = cost - solver_cost, f"The solver's plan cost {money(result, solver_cost)}."
    if abs(change) <= 1e-7 * max(1.0, solver_cost):
        return Figure("Your changes", "± 0", "same as the solver's plan", help=about)
    size = percent(abs(change) / solver_cost) + " " if solver_cost else ""
    value = f"{'+' if change > 0 else '−'} {money(result, abs(change))}"
    tone: Tone = "warning" if change > 0 else "good" if result.keeps_rules else "muted"
    return Figure("Your changes", value, f"{size}{'over' if change > 0 else 'under'} the solver's plan", tone, about)


def _orders(result: Result, account: Account) -> Iterator[Figure]:
    if (share := account.on_time_share) is not None:
        late, count = len(account.late_orders), len(account.deliveries)
        note = (
            f"{late:,} of {count:,} orders late" if 0 < late < count else counted(count, "order") + " late" * bool(late)
        )
        if result.plan.SHARES_LOAD and (units := result.units_on_time) is not None:
            # Here the cheapest plan is nearly always a little late, so a count of orders would say little.
            about = "The share of the ordered quantity that is there when due."
            yield Figure("Units on time", percent(units), note, "warning" if late else "muted", about)
            return
        if overdue := sum(account.orders[row].due < 0 for row in account.late_orders):
            note += f", {overdue:,} overdue at the start"
        # One late order among thousands must not round to 100 %.
        value = percent(min(share, 0.999) if late else share)
        yield Figure("On time", value, note, "danger" if late else "muted", "Orders that are complete when due.")


def _wheel(result: Result) -> Iterator[Figure]:
    if result.plan.IS_CYCLIC and (cycle := result.cycle_hours):
        days = float(f"{cycle / result.plan.units.hours_in('day'):.3g}")
        note = f"{figure(days)} {'working ' * bool(result.plan.clock)}day{'s' * (days != 1)}"
        yield Figure("Cycle", f"{figure(cycle)} h", note, help="One turn of the wheel.")
    if isinstance(wheel := result.details, WheelDetails) and wheel.once_cost_per_hour and wheel.saving is not None:
        once = money(result, wheel.once_cost_per_hour * wheel.hours_per_day)
        about = f"Making each product once a cycle would cost {once} a day."
        yield Figure(
            "Saving", percent(wheel.saving), "over once a cycle", "good" if wheel.saving > 0 else "muted", about
        )


def _machines(account: Account) -> Iterator[Figure]:
    uses = account.machines.values()
    busiest = max(account.machines, key=lambda name: account.machines[name].load)
    most, load = account.machines[busiest].load, sum(use.load for use in uses) / len(uses)
    note = f"busiest {percent(most)}" if len(uses) > 1 else "with setups"
    about = "The share of the available hours that runs and setups take."
    about += f" The busiest machine is {busiest}." * (len(uses) > 1)
    yield Figure("Load", percent(load), note, "danger" if most > 1 + 1e-6 else "muted", about)
    if setups := sum(use.setups for use in uses):
        hours = sum(use.setup_hours for use in uses)
        yield Figure("Setups", f"{setups:,}", f"{figure(round(hours, 1) or hours)} h in all")


def _stock(result: Result, account: Account) -> Iterator[Figure]:
    if account.peak_stock_value > 0:
        yield Figure("Peak stock", money(result, account.peak_stock_value), "value of all stock")
    if result.plan.SHARES_LOAD:
        unmet = sum(delivery.unmet for delivery in account.deliveries)
        made = figure(round(sum(run.quantity for run in result.runs), 2))
        yield Figure("Made", made, f"{figure(unmet)} left unmet" if unmet else "units", "danger" if unmet else "muted")
