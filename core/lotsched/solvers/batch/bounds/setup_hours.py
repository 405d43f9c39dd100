"""A lower bound on the setup hours, which decide between schedules of equal cost."""

import math
from contextlib import suppress

import numpy as np

from lotsched.plan import BatchPlan
from lotsched.solvers.batch.bounds.plan_data import PlanData, StopCheck, StoppedError
from lotsched.solvers.batch.bounds.requirements import SHORTAGE_TOLERANCE, requirements_by


def setup_hours_bound(plan: BatchPlan, cost: float = math.inf, should_stop: StopCheck | None = None) -> float:
    """No schedule that keeps the rules and costs at most `cost` needs fewer setup hours.

    Each setup belongs to the product that follows it, so the products' least hours add up. A product must be made if
    it is required, if it has a kept run, or if its late cost without any run would alone exceed `cost`. If the work is
    stopped, the result is weaker and still valid.
    """
    data, total = PlanData(plan, should_stop), 0.0
    if data.has_finished_runs:
        return total
    with suppress(StoppedError):
        for name, requirement in requirements_by(data, np.array([0.0, data.horizon])).items():
            data.checkpoint()
            if not data.recipes[name]:
                continue
            hours = float(data.least_setup_hours(name, requirement.finished[-1:] * (1 - SHORTAGE_TOLERANCE))[0])
            if not hours and _late_cost_with_no_run(data, name) > cost * (1 + SHORTAGE_TOLERANCE):
                hours = min(data.first_setup_hours(name, machine) for machine in data.recipes[name])
            kept_on = {run.machine for run in data.kept_of[name]}
            total += max(hours, sum(data.first_setup_hours(name, machine) for machine in kept_on))
    return total


def _late_cost_with_no_run(data: PlanData, name: str) -> float:
    item, (dues, quantities) = data.items[name], data.orders(name)
    if not item.late_cost:
        return 0.0
    supply = float(data.supplied_by(name, [data.horizon])[0])
    covered = supply + SHORTAGE_TOLERANCE * max(supply, 1.0)
    unmet = np.diff(np.maximum(np.cumsum(quantities) - covered, 0), prepend=0.0)
    return item.late_cost * float((unmet * (data.charged_hours(dues) + data.shop.unmet_hours)).sum())
