"""Where the window meets the planner's world: spreadsheets in and out, the calendar and the units."""

from lotsched_app.exchange.actions import ExchangeActions

__all__ = ["ExchangeActions"]
