"""Finds the earliest hour for a promise, by bisection.

Each trial searches for a schedule that keeps the terms with the order due at a given time, and counts only once the
audit agrees. So the answer can always be kept, though a longer search may find an earlier one.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from lotsched.plan import HOUR_TOLERANCE, Finding, PlanError, Schedule
from lotsched.schedule import Account
from lotsched.schedule.causes.runs import last_under
from lotsched.solvers.batch.bounds import find_obstacles
from lotsched.solvers.batch.search.deadlines import meet_deadlines
from lotsched.solvers.job import Job
from lotsched.solvers.solve import solve
from lotsched.studies.promise_terms import Terms

# Times are whole seconds of work, so that a promise's hour and its date mean exactly the same.
_HOUR = 3600
_ROUND_TIMES = (_HOUR, _HOUR // 4, 60, 1)


@dataclass(frozen=True)
class SearchParameters:
    """Shares and factors are of the time limit."""

    search_share: float = 0.7  # the rest is left for a schedule that keeps the promise and changes little
    trial_share: float = 0.08
    trial_share_a_run: float = 2e-4  # a large plan's trials get more, or they would fail for want of time alone
    slow_trial_factor: float = 1.5  # a trial may also take so many times as long as the slowest that succeeded
    patience_factor: float = 2.0  # while there is no answer, or only a rough one
    rough_factor: float = 1.5  # an answer is rough if it is so many times later than the last trial that failed
    few_runs: int = 12  # with no more, trials end by themselves, and the search has the whole limit to finish
    stock_rounding: float = 1e-3  # of the audit's tolerance for stock


PARAMETERS = SearchParameters()


class Found(NamedTuple):
    """A schedule that keeps the terms with the order due at `second`. The goods are there at the hour `arrival`."""

    second: int
    arrival: float
    schedule: Schedule
    account: Account

    @property
    def hour(self) -> float:
        return self.second / _HOUR


class PromiseSearch:
    """`obstacles` prove that the order cannot be had within the horizon, where such a proof was found."""

    def __init__(self, terms: Terms, start: Schedule, job: Job) -> None:
        self._terms, self._start, self._job = terms, start, replace(job)
        self._last = math.floor((terms.plan.settings.horizon_hours + HOUR_TOLERANCE) * _HOUR)
        self._is_small = len(start.runs) <= PARAMETERS.few_runs
        share = max(PARAMETERS.trial_share, PARAMETERS.trial_share_a_run * len(start.runs))
        self._trial_seconds = job.time_limit * (1.0 if self._is_small else min(share, 1.0))
        self._trials, self._failed = 0, -1
        self.obstacles: list[Finding] = []

    def earliest(self) -> Found | None:
        """A trial that fails is no proof, so each is followed by one that asks for just one second less."""
        best, is_closing = self._first(), False
        while best and best.second and self._has_time(best):
            second = best.second - 1 if is_closing else _between(self._failed, best.second)
            if found := self._trial(second, best.schedule):
                best, is_closing = found, False
                if best.second <= self._failed + 1:
                    self._failed = -1
            elif second == best.second - 1:
                break
            else:
                self._failed, is_closing = second, True
        return best

    def _has_time(self, best: Found) -> bool:
        share = 1.0 if self._is_small else PARAMETERS.search_share
        if best.second > PARAMETERS.rough_factor * (self._failed + _HOUR):
            share = PARAMETERS.patience_factor
        return not self._job.stopped and self._job.seconds < share * self._job.time_limit

    def _first(self) -> Found | None:
        """Any answer: from spare stock, from a quick trial, or else from the full search."""
        job, start, last = self._job, self._start, self._last
        if found := self._audited(start, last) or self._trial(_between(-1, last), start) or self._trial(last, start):
            return found
        plan = self._terms.as_bare_deadlines(last / _HOUR)
        self.obstacles = find_obstacles(plan, job.should_stop if job.max_moves is None else lambda: job.stopped)
        if self.obstacles:
            return None
        seconds = PARAMETERS.patience_factor * job.time_limit
        try:
            result = solve(plan, time_limit=seconds, seed=job.seed, max_moves=job.max_moves, stop=job.stop, repair=True)
        except PlanError as error:  # the order takes more runs than a plan may have
            self.obstacles = list(error.findings)
            return None
        return self._audited(result.schedule, last) if result.schedule else None

    def _trial(self, second: int, start: Schedule) -> Found | None:
        self._trials += 1
        plan, seed = self._terms.as_bare_deadlines(second / _HOUR), self._job.seed + self._trials
        job = replace(self._job, plan=plan, time_limit=self._trial_seconds, seed=seed, start=start)
        try:
            schedule = meet_deadlines(plan, job)
        except PlanError:
            return None
        if schedule is None:
            return None
        self._trial_seconds = max(self._trial_seconds, PARAMETERS.slow_trial_factor * job.seconds)
        return self._audited(schedule, second)

    def _audited(self, schedule: Schedule, second: int) -> Found | None:
        """A schedule often has the goods sooner than it was asked to."""
        terms, hour = self._terms, second / _HOUR
        if (account := terms.kept_by(schedule, hour)) is None:
            return None
        stock = account.stocks[terms.product]
        arrival = last_under(stock.usable, terms.quantity - PARAMETERS.stock_rounding * stock.tolerance, hour) or 0.0
        sooner = max(0, math.ceil((arrival - HOUR_TOLERANCE / 2) * _HOUR))
        if sooner < second and (sooner_account := terms.kept_by(schedule, sooner / _HOUR)):
            return Found(sooner, arrival, schedule, sooner_account)
        return Found(second, arrival, schedule, account)


def _between(low: int, high: int) -> int:
    """A round time strictly between two. The middle is geometric, since an hour matters more today than next month."""
    middle = math.sqrt((low + _HOUR) * (high + _HOUR)) - _HOUR
    times = (step * round(middle / step) for step in _ROUND_TIMES)
    return next((second for second in times if low < second < high), high - 1)
