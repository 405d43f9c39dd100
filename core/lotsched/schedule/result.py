"""What a solver proposes, and the result that the audit makes of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import Any, Literal

from lotsched.plan import Finding, Plan, Run, SavedSchedule, Schedule
from lotsched.plan.advice import cost_warnings
from lotsched.plan.shop import shop_of
from lotsched.plan.working_time import Edge
from lotsched.schedule.account import Account, account_for
from lotsched.schedule.buying import Purchase
from lotsched.schedule.causes import LateCause, LateCauses, with_causes
from lotsched.schedule.numbering import numbered
from lotsched.schedule.proof import checked_bound, is_best_of_the_cheapest, kept_run_findings
from lotsched.schedule.stamp import stamp_of, standing_of

Status = Literal["optimal", "feasible", "infeasible", "unresolved"]
_SEVERITIES = ("error", "warning", "info")


@dataclass(frozen=True)
class Proposal:
    """A solver's answer. It states no cost: the audit works that out.

    `findings` gives causes and advice that runs alone cannot show. `proved_impossible` means that no schedule keeps
    the rules. `proved_best` means that none answers the settings better, and counts only for a wheel: other plans are
    proved by their bounds. No schedule that keeps the rules at the least cost has fewer setup hours than
    `setup_hours_bound`. `details` is whatever else the window can show for this kind of plan.
    """

    schedule: Schedule | None
    lower_bound: float | None = None
    findings: tuple[Finding, ...] = ()
    proved_best: bool = False
    proved_impossible: bool = False
    details: object = None
    setup_hours_bound: float | None = None


@dataclass(frozen=True)
class Result:
    """A plan's schedule with its verdict. `schedule`, `account` and `cost` are None where there is no schedule.

    It `is_solved` if a solver gave these runs for this plan.
    """

    plan: Plan = field(repr=False)
    status: Status
    cost: float | None
    lower_bound: float | None
    seconds: float
    findings: tuple[Finding, ...]
    schedule: Schedule | None = field(repr=False)
    account: Account | None = field(repr=False, compare=False)
    details: object = field(default=None, repr=False, compare=False)
    is_solved: bool = field(default=False, repr=False, compare=False)

    @property
    def runs(self) -> tuple[Run, ...]:
        return self.schedule.runs if self.schedule else ()

    @property
    def purchases(self) -> tuple[Purchase, ...]:
        """What must be bought for the schedule, in the order in which it must be ordered."""
        return self.account.purchases if self.account else ()

    @property
    def keeps_rules(self) -> bool:
        return self.status in ("optimal", "feasible")

    @property
    def gap(self) -> float | None:
        """The cost is at most this share above the best possible."""
        if not self.keeps_rules or self.cost is None or self.lower_bound is None:
            return None
        if self.cost <= self.lower_bound:
            return 0.0
        return self.cost / self.lower_bound - 1 if self.lower_bound > 0 else None

    @property
    def units_on_time(self) -> float | None:
        """The share of the ordered quantity that is there when due. An order may be late by only a little of it."""
        ordered = sum(order.quantity for order in self.account.orders) if self.account else 0
        if not (self.account and ordered):
            return None
        return 1 - sum(delivery.late_quantity for delivery in self.account.deliveries) / float(ordered)

    @property
    def cycle_hours(self) -> float | None:
        return self.schedule.cycle_hours if self.schedule else None

    @property
    def opening_stock(self) -> dict[str, float]:
        return {name: stock.opening for name, stock in self.account.stocks.items()} if self.account else {}

    @property
    def peak_stock_value(self) -> float | None:
        return self.account.peak_stock_value if self.account else None

    def to_saved(self) -> SavedSchedule | None:
        """The schedule as a plan file keeps it. A wheel keeps its opening stock, so that later edits can run short."""
        if self.schedule is None:
            return None
        opening = self.opening_stock if self.plan.IS_CYCLIC else None
        cost = self.cost if self.keeps_rules else None
        claims = cost, self.lower_bound, self.status == "optimal"
        saved = SavedSchedule(self.runs, self.cycle_hours, opening, *claims, last_number=self.schedule.last_number)
        has_claims = self.is_solved or saved.proved or saved.lower_bound is not None
        return replace(saved, solved_for=stamp_of(self.plan, saved)) if has_claims else saved

    def to_plan(self) -> Plan:
        """The plan with this schedule. With none it keeps its own, and so its pins and reports."""
        return replace(self.plan, schedule=self.to_saved() or self.plan.schedule)

    def to_dict(self) -> dict[str, Any]:
        """The result as `lotsched solve --json` writes it."""
        fields: dict[str, Any] = {name: getattr(self, name) for name in ("status", "cost", "lower_bound", "seconds")}
        if self.plan.IS_CYCLIC:
            fields |= {name: getattr(self, name) for name in ("cycle_hours", "opening_stock", "peak_stock_value")}
        runs = [run.to_dict() for run in self.runs]
        purchases = [purchase._asdict() for purchase in self.purchases]
        if clock := self.plan.clock:
            for run in runs:
                run["setup_start_at"] = clock.moment_of(run["setup_start"]).isoformat()
                run["start_at"] = clock.moment_of(run["start"]).isoformat()
                run["end_at"] = clock.moment_of(run["end"], "end").isoformat()
            for purchase in purchases:
                edge: Edge = "end" if purchase["product"] in self.plan.ordered_products else "start"
                purchase["needed_at"] = clock.moment_of(purchase["needed"], edge).isoformat()
                purchase["order_by_at"] = clock.moment_of(purchase["order_by"], "end").isoformat()
        if self.plan.IS_RANKED:
            fields["purchases"] = purchases
        if self.schedule and self.schedule.last_number:
            fields["last_number"] = self.schedule.last_number
        return {**fields, "runs": runs, "findings": [_finding_fields(finding) for finding in self.findings]}


def _finding_fields(finding: Finding) -> dict[str, Any]:
    place = finding.place
    where = (
        {"table": place.table, "row": None if place.row is None else place.row + 1, "column": place.column}
        if place
        else {}
    )
    fields = {"severity": finding.severity, "message": finding.message, **where, "hour": finding.hour}
    return {name: value for name, value in fields.items() if value is not None}


def judge(plan: Plan, proposal: Proposal, seconds: float = 0.0, start: Schedule | None = None) -> Result:
    """Audits a solver's proposal. Only the audit can make a result `optimal` or `feasible`.

    Runs take their numbers from the plan's schedule, or with none from the one that the solver had to `start` from.
    """
    if (schedule := proposal.schedule) is None:
        return _result(plan, proposal, None, seconds)
    runs = tuple(sorted(schedule.runs, key=attrgetter("start")))
    schedule = Schedule(schedule.runs if runs == schedule.runs else runs, schedule.cycle_hours, schedule.opening_stock)
    shop = shop_of(plan)
    account = account_for(plan, schedule)
    if faults := tuple(kept_run_findings(shop, runs)):
        rank = account.rank._replace(violations=account.rank.violations + len(faults))
        account = replace(account, findings=(*faults, *account.findings), rank=rank)
    if not plan.IS_CYCLIC:
        schedule = numbered(schedule, plan.schedule or start)
    return replace(_result(plan, replace(proposal, schedule=schedule), account, seconds), is_solved=True)


def judge_saved(plan: Plan, saved: SavedSchedule, notes: Proposal | None = None, seconds: float = 0.0) -> Result:
    """Audits a saved schedule, whose runs keep their order. `notes` is what a solver said besides.

    Its bound counts while the plan is the one that was solved, and its proof while the runs are the same too.
    """
    schedule = Schedule(saved.runs, saved.cycle_hours, saved.opening_stock, last_number=saved.last_number)
    schedule = schedule if plan.IS_CYCLIC else numbered(schedule)
    account = account_for(plan, schedule)
    same_plan, same_runs = standing_of(plan, saved)
    # A repeating wheel's bound is for one cycle. The window scales it when an edit changes the cycle.
    same_span = plan.settings.horizon_hours is not None or same_runs or saved.edited
    proved = saved.proved and same_plan and same_runs
    proposal = replace(
        notes or Proposal(None),
        schedule=schedule,
        lower_bound=saved.lower_bound if same_plan and same_span else None,
        proved_best=proved,
        setup_hours_bound=account.rank.setup_hours if proved else None,
    )
    return replace(_result(plan, proposal, account, seconds), is_solved=same_plan and same_runs)


def audit(plan: Plan, schedule: Schedule | None = None) -> Result:
    """Checks and costs a schedule without solving: the one given, or else the one saved with the plan.

    The runs keep their order, and need not include the plan's pinned or frozen ones. The result claims no proof.
    """
    schedule = schedule or plan.schedule
    return _result(plan, Proposal(schedule), account_for(plan, schedule) if schedule else None, 0.0)


def late_causes(result: Result) -> Mapping[int, LateCause]:
    """What holds each late order of a batch plan, by its position in the account's orders.

    Each cause is worked out when it is looked up, so keep the mapping while its result is in use.
    """
    return LateCauses(result.runs, result.account) if result.account and result.plan.IS_RANKED else {}


def _result(plan: Plan, proposal: Proposal, account: Account | None, seconds: float) -> Result:
    status: Status = "infeasible" if proposal.proved_impossible else "unresolved"
    bound, findings, cost = proposal.lower_bound, proposal.findings, None
    if account:
        if plan.IS_RANKED and proposal.schedule:
            account = with_causes(proposal.schedule.runs, account)
        bound, cost = checked_bound(bound, account.cost), account.cost
        if account.keeps_rules:
            status = "optimal" if _is_proved(plan, proposal, account, bound == cost) else "feasible"
            if proposal.proved_impossible:  # the schedule refutes the causes that were given
                findings = tuple(finding for finding in findings if finding.severity != "error")
        findings = (*findings, *account.findings)
    # A saved result passes its findings back in, and they hold these warnings already.
    findings = (*findings, *(warning for warning in cost_warnings(plan) if warning not in findings))
    findings = tuple(sorted(findings, key=lambda finding: _SEVERITIES.index(finding.severity)))
    return Result(plan, status, cost, bound, seconds, findings, proposal.schedule, account, proposal.details)


def _is_proved(plan: Plan, proposal: Proposal, account: Account, meets_bound: bool) -> bool:
    if plan.IS_CYCLIC:
        # The settings may ask for something other than the least cost, and then there is no bound to check.
        return proposal.proved_best and (meets_bound or proposal.lower_bound is None)
    if plan.IS_RANKED:
        return meets_bound and is_best_of_the_cheapest(shop_of(plan), account, proposal.setup_hours_bound)
    return meets_bound
