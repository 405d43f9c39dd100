"""The three kinds of plan."""

from lotsched.plan.batch import BatchPlan
from lotsched.plan.parallel import ParallelPlan
from lotsched.plan.wheel import WheelPlan

Plan = WheelPlan | ParallelPlan | BatchPlan
KINDS: dict[str, type[Plan]] = {kind.kind: kind for kind in (WheelPlan, ParallelPlan, BatchPlan)}
