"""What a solver proposes, and the result that the audit makes of it."""

from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any, Literal

from lotsched.plan import Finding, Plan, Run, SavedSchedule, Schedule
from lotsched.schedule.account import Account, account_for

Status = Literal["optimal", "feasible", "infeasible", "unresolved"]
_SEVERITIES = ("error", "warning", "info")
_PROOF_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Proposal:
    """A solver's answer. It states no cost: the audit works that out.

    `findings` gives causes and advice that runs alone cannot show. `proved_best` means that no schedule answers the
    settings better, and `proved_impossible` that none keeps the rules. `details` is whatever else the window can show
    for this kind of plan.
    """

    schedule: Schedule | None
    lower_bound: float | None = None
    findings: tuple[Finding, ...] = ()
    proved_best: bool = False
    proved_impossible: bool = False
    details: object = None


@dataclass(frozen=True)
class Result:
    """A plan's schedule with its verdict. `schedule`, `account` and `cost` are None where there is no schedule."""

    plan: Plan = field(repr=False)
    status: Status
    cost: float | None
    lower_bound: float | None
    seconds: float
    findings: tuple[Finding, ...]
    schedule: Schedule | None = field(repr=False)
    account: Account | None = field(repr=False, compare=False)
    details: object = field(default=None, repr=False, compare=False)

    @property
    def runs(self) -> tuple[Run, ...]:
        return self.schedule.runs if self.schedule else ()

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
        opening = self.opening_stock if self.plan.kind == "wheel" else None
        cost = self.cost if self.keeps_rules else None
        return SavedSchedule(self.runs, self.cycle_hours, opening, cost, self.lower_bound, self.status == "optimal")

    def to_dict(self) -> dict[str, Any]:
        """The result as `lotsched solve --json` writes it."""
        fields: dict[str, Any] = {name: getattr(self, name) for name in ("status", "cost", "lower_bound", "seconds")}
        if self.plan.kind == "wheel":
            fields |= {name: getattr(self, name) for name in ("cycle_hours", "opening_stock", "peak_stock_value")}
        runs = [run.to_dict() for run in self.runs]
        if clock := self.plan.clock:
            for run in runs:
                run["setup_start_at"] = clock.moment_of(run["setup_start"]).isoformat()
                run["start_at"] = clock.moment_of(run["start"]).isoformat()
                run["end_at"] = clock.moment_of(run["end"], "end").isoformat()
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


def judge(plan: Plan, proposal: Proposal, seconds: float = 0.0, *, in_time_order: bool = True) -> Result:
    """Audits a proposal. Only the audit can make a result `optimal` or `feasible`."""
    schedule = proposal.schedule
    if schedule and in_time_order:
        runs = tuple(sorted(schedule.runs, key=attrgetter("start")))
        schedule = Schedule(runs, schedule.cycle_hours, schedule.opening_stock)
    account = account_for(plan, schedule) if schedule else None
    findings = (*proposal.findings, *(account.findings if account else ()))
    bound = proposal.lower_bound
    status: Status = "infeasible" if proposal.proved_impossible else "unresolved"
    if account and account.keeps_rules:
        meets_bound = bound is not None and abs(account.cost - bound) <= _PROOF_TOLERANCE * max(abs(bound), 1e-3)
        status = "optimal" if proposal.proved_best or (meets_bound and plan.kind != "wheel") else "feasible"
        bound = account.cost if meets_bound else bound
    findings = tuple(sorted(findings, key=lambda finding: _SEVERITIES.index(finding.severity)))
    cost = account.cost if account else None
    return Result(plan, status, cost, bound, seconds, findings, schedule, account, proposal.details)


def audit(plan: Plan, schedule: Schedule | None = None) -> Result:
    """Checks and costs a schedule without solving: the one given, or else the one saved with the plan.

    The runs keep their order. The result claims no proof, since the plan may have changed since it was solved.
    """
    return judge(plan, Proposal(schedule or plan.schedule), in_time_order=False)
