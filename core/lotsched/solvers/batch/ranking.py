"""Which of two schedules is better, by the audit's account of them."""

from typing import NamedTuple

from lotsched.plan import Run, Schedule
from lotsched.schedule import Account, account_for
from lotsched.solvers.batch.convert import written_out
from lotsched.solvers.batch.kernels.layout import SHORT_ORDER_WAIT, UNMET_WAIT
from lotsched.solvers.batch.model import Model
from lotsched.solvers.batch.prices import overdue_costs


class Candidate(NamedTuple):
    """`flaws` counts what could not be done on the floor at all. `score` is the cost plus the search's own prices,
    of which `dips` is that for using safety stock.
    """

    schedule: Schedule
    account: Account
    flaws: int
    score: float
    dips: float

    @property
    def is_on_time(self) -> bool:
        return self.account.keeps_rules and all(delivery.on_time for delivery in self.account.deliveries)

    def beats(self, other: "Candidate | None", margin: float = 1e-10) -> bool:
        """A workable schedule comes first, then one that keeps the rules, then the lower score by a relative margin."""
        return other is None or (self.flaws, other.account.keeps_rules, self.score) < (
            other.flaws,
            self.account.keeps_rules,
            other.score - margin * abs(other.score),
        )


class Judge:
    """Weighs schedules for a plan and the runs that it keeps."""

    def __init__(self, model: Model, kept: tuple[Run, ...]) -> None:
        self.model, self.kept = model, kept
        self._overdue_cost = dict(zip(model.names, overdue_costs(model, model.scale).tolist(), strict=True))
        self.dip_cost = dict(zip(model.names, model.products["dip_cost"].tolist(), strict=True))
        self._run_charge = dict(zip(model.keys, model.routings["run_charge"].tolist(), strict=True))

    def weigh_runs(self, runs: list[Run]) -> Candidate:
        """Weighs the schedule that some runs make together with the kept ones."""
        return self.weigh(written_out(self.model, runs, self.kept))

    def weigh(self, schedule: Schedule) -> Candidate:
        account, items = account_for(self.model.plan, schedule), self.model.shop.items
        score = account.cost + sum(self._run_charge.get((run.product, run.machine), 0.0) for run in schedule.runs)
        dips = sum(
            price * stock.usable.raised(stock.tolerance - items[name].safety_stock).area_below_zero()
            for name, price in self.dip_cost.items()
            if price and (stock := account.stocks[name])
        )
        errors = [finding.place for finding in account.findings if finding.severity == "error" and finding.place]
        flaws = sum(place.table != "orders" and place.column != "closing_stock" for place in errors)
        return Candidate(schedule, account, flaws, score + dips + (self._overdue(account) if errors else 0.0), dips)

    def _overdue(self, account: Account) -> float:
        model, total = self.model, 0.0
        for order, fate in zip(model.shop.orders, account.deliveries, strict=True):
            if model.shop.items[order.product].late_cost is None:
                wait = model.horizon * (SHORT_ORDER_WAIT * fate.late_quantity + UNMET_WAIT * fate.unmet)
                total += self._overdue_cost[order.product] * wait
        for name, item in model.shop.items.items():
            stock = account.stocks[name]
            lacking = max(0.0, item.closing_stock - stock.on_hand.after[-1]) if item.closing_stock else 0.0
            short = stock.usable.area_below_zero() if item.late_cost is None else 0.0
            total += self._overdue_cost[name] * (short + UNMET_WAIT * model.horizon * lacking)
        return float(total)
