"""What holds each late order of a batch plan, worked out from the plan and the schedule alone."""

from lotsched.schedule.causes.hold import CauseKind
from lotsched.schedule.causes.late_orders import LateCause, LateCauses, with_causes

__all__ = ["CauseKind", "LateCause", "LateCauses", "with_causes"]
