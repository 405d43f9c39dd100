"""What a batch plan aims for when it states no cost at all."""

from lotsched.plan import BatchPlan, Plan
from lotsched.schedule import Result
from lotsched.schedule.punctuality import is_only_late, punctuality_of
from lotsched.schedule.verdict import verdict_of

AIM = "On time, then fewest setup hours"


def is_costless(plan: Plan) -> bool:
    """Whether every schedule of a batch plan costs 0, so that a cost and a gap would say nothing."""
    return isinstance(plan, BatchPlan) and not (
        plan.setup_cost_per_hour
        or any(plan.holding_costs)
        or any(product.late_cost for product in plan.products)
        or any(routing.setup_cost or routing.running_cost for routing in plan.routings)
        or any(changeover.cost for changeover in plan.changeovers)
    )


def verdict_in_window(result: Result) -> str:
    if not result.keeps_rules and result.account and is_only_late(result.account):
        return str(punctuality_of(result))
    return "keeps every rule" if result.status == "feasible" and is_costless(result.plan) else verdict_of(result)
