"""When a further order can be delivered at the earliest, without harm to the orders that there are."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import datetime
from operator import itemgetter
from typing import TYPE_CHECKING, Any

from lotsched.plan import BatchPlan, Finding, Plan, Schedule, refusal
from lotsched.plan.wording import figure, quoted
from lotsched.schedule import Proposal, Result, audit, judge, late_causes
from lotsched.schedule.causes.runs import NEAR, RunHolds
from lotsched.solvers.batch.warm_up import load_kernels
from lotsched.solvers.job import Job, Stop
from lotsched.solvers.solve import solve
from lotsched.studies.disruptions import check_order
from lotsched.studies.promise_terms import Terms

if TYPE_CHECKING:
    from lotsched.studies.promise_search import Found

_TIME_LIMIT = 1.5
# Of the time limit: for a plan that has no usable schedule yet, and for each try at a repair that keeps the promise.
_PLANNING_FACTOR, _MENDING_SHARES = 4.0, (0.5, 2.0)
# A repair that changes more runs than both of these gets its second try.
_FEW_RUNS, _FEW_RUNS_SHARE = 10, 0.25


@dataclass(frozen=True)
class Promise:
    """`hour` is None if no way was found within the horizon. `limit` says what keeps it from being sooner.

    `before` is the plan without the order. `result` is the plan with `order` as its last, and a schedule that keeps
    the promise.
    """

    product: str
    quantity: float
    hour: float | None
    limit: str
    before: Result = field(repr=False)
    result: Result | None = field(default=None, repr=False)
    order: dict[str, Any] | None = None

    @property
    def at(self) -> datetime | None:
        """The local time, if the plan has a calendar."""
        clock = self.before.plan.clock
        return clock.moment_of(self.hour, "end") if clock and self.hour is not None else None

    def __str__(self) -> str:
        plan, what = self.before.plan, f"{figure(self.quantity)} of {self.product}"
        if self.hour is None:
            return f"{what} cannot be promised by {plan.when(plan.settings.horizon_hours or 0.0)}, when the plan ends."
        return f"{what} can be complete {f'by {plan.when(self.hour)}' if self.hour else 'at once'}."

    def to_dict(self) -> dict[str, Any]:
        """As `lotsched promise --json` writes it."""
        at = {"at": self.at and self.at.isoformat()} if self.before.plan.clock else {}
        return {"product": self.product, "quantity": self.quantity, "hour": self.hour, **at, "limit": self.limit}


def promise(
    plan: Plan,
    product: str,
    quantity: float,
    *,
    time_limit: float | None = None,
    seed: int = 0,
    max_moves: int | None = None,
    stop: Stop | None = None,
    on_hour: Callable[[Promise], None] | None = None,
) -> Promise:
    """The earliest that a further order can be complete, with no order that is on time late and no late one later.

    Runs that are not pinned or frozen may move. A plan whose schedule is missing or out of date is planned first.
    It takes about `time_limit` seconds (1.5), and longer while it has no answer or only a rough one. With
    `max_moves`, each search makes so many moves instead, and the same `seed` gives the same answer.
    `on_hour` gets the answer while its `result` is still being worked out. Raises `PlanError`.
    """
    plan = _checked(plan, product, quantity)
    if time_limit is not None and not time_limit > 0:
        raise ValueError(f"time_limit is {time_limit}, and must be above 0")
    limit = time_limit or (_TIME_LIMIT if max_moves is None else math.inf)
    job = Job(plan, limit, seed, max_moves=max_moves, stop=stop)
    before = _in_force(plan, job) if load_kernels(job) else None
    if before is None or before.schedule is None or before.account is None:
        raise refusal("There is no schedule to promise from. Solve the plan first.")
    terms = Terms(replace(plan, schedule=before.to_saved()), before.account, product, quantity)
    from lotsched.studies.promise_search import PromiseSearch  # needs the kernels

    search = PromiseSearch(terms, before.schedule, job)
    if (found := search.earliest()) is None:
        return Promise(product, quantity, None, _obstacle(terms, before.schedule, search.obstacles), before)
    answer = Promise(product, quantity, found.hour, _limit(product, found), before, None, terms.order_row(found.hour))
    if on_hour:
        on_hour(answer)
    schedule = _least_changed(terms, before.schedule, found, job)
    return replace(answer, result=judge(terms.with_order(found.hour), Proposal(schedule)))


def _checked(plan: Plan, product: str, quantity: float) -> BatchPlan:
    if not isinstance(plan, BatchPlan):
        raise refusal(f"Only a batch plan can promise a date, and this plan's kind is {quoted(plan.LABEL)}.")
    check_order(plan, product, quantity)
    return plan


def _solved(plan: BatchPlan, job: Job, share: float, **options: Any) -> Result:
    seconds = share * job.time_limit
    return solve(plan, time_limit=seconds, seed=job.seed, max_moves=job.max_moves, stop=job.stop, **options)


def _in_force(plan: BatchPlan, job: Job) -> Result:
    """The saved schedule, unless it no longer answers the plan: an order that it leaves out would lose its place."""
    saved = audit(plan)
    account, is_current = saved.account, plan.schedule is not None and not plan.schedule.out_of_date
    if is_current and account and not (account.rank.violations or any(each.unmet for each in account.deliveries)):
        return saved
    return _solved(plan, job, _PLANNING_FACTOR, repair=True)


def _least_changed(terms: Terms, before: Schedule, found: "Found", job: Job) -> Schedule:
    """The search's own schedule disregards cost and moves every run, so it is only the last resort."""
    if terms.kept_by(before, found.hour):
        return before
    plan, mended = terms.as_deadlines(found.hour), list[tuple[int, Schedule]]()
    for share in _MENDING_SHARES:
        schedule = _solved(plan, job, share, repair=True).schedule
        if schedule and terms.kept_by(schedule, found.hour):
            mended.append((changed := len(set(before.runs) - set(schedule.runs)), schedule))
            if changed <= max(_FEW_RUNS, _FEW_RUNS_SHARE * len(before.runs)):
                break
    if mended:
        return min(mended, key=itemgetter(0))[1]
    schedule = _solved(plan, job, _MENDING_SHARES[0], start=found.schedule).schedule
    return schedule if schedule and terms.kept_by(schedule, found.hour) else found.schedule


def _limit(product: str, found: "Found") -> str:
    if not found.second:
        return "stock covers it"
    hold = RunHolds(found.schedule.runs, found.account).of_arrival(product, found.arrival)
    if hold is None:
        return f"the {product} that there is before then goes to other orders"
    if hold.kind == "lead_time" and hold.hour > found.hour + NEAR:  # the order takes only the first part of a lot
        return f"{hold.thing} cannot make it any sooner, even if it starts at once"
    return hold.text


def _obstacle(terms: Terms, schedule: Schedule, proofs: list[Finding]) -> str:
    if proofs:
        return proofs[0].message.partition(". ")[0].removesuffix(".")
    plan = terms.as_deadlines(terms.plan.settings.horizon_hours)
    cause = late_causes(audit(plan, schedule)).get(len(plan.orders) - 1)
    if cause is None or cause.kind == "none":
        return "no way was found to make that much beside the other orders"
    return cause.text.removeprefix("not made: ")
