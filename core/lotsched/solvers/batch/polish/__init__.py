"""Gives a schedule the best times and quantities for its sequence, by linear programming."""

from lotsched.solvers.batch.polish.descent import polished

__all__ = ["polished"]
