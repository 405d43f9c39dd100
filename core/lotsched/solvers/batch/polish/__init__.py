"""Gives a schedule the best times and quantities for its sequence, by linear programming."""

from lotsched.solvers.batch.polish.descent import can_polish, polished

__all__ = ["can_polish", "polished"]
