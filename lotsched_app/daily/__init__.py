"""The planner's day: progress, rolling forward, breakdowns, rush orders, promises, what changed, and remedies."""

from lotsched_app.daily.actions import DailyActions

__all__ = ["DailyActions"]
