"""The planner's day: progress, rolling forward, breakdowns, rush orders, promises, what changed, and remedies."""

from lotsched_app.daily.actions import DailyActions
from lotsched_app.daily.host import Host

__all__ = ["DailyActions", "Host"]
