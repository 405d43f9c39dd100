"""How good a result is, in the same words wherever it is shown."""

import math

from lotsched.plan.wording import percent
from lotsched.schedule.result import Result

# A bound further off than this says more about the bound than about the schedule.
WIDEST_TELLING_GAP = 0.1


def verdict_of(result: Result) -> str:
    if result.status == "infeasible":
        return "no schedule can keep every rule"
    if result.status == "unresolved":
        return "no schedule found that keeps every rule"
    if result.status == "optimal":
        # Other settings, such as another cycle, may well give a cheaper wheel.
        return "best for these settings" if result.plan.IS_CYCLIC else "proved best"
    if result.gap is None or result.gap > WIDEST_TELLING_GAP:
        return "keeps every rule"
    if result.gap == 0:
        return "no schedule costs less"
    # Rounded up, since "at most" is a promise.
    return f"at most {percent(math.ceil(1000 * result.gap - 1e-9) / 1000)} above the best possible"
