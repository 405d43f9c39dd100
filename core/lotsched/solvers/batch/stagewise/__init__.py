"""The published stage-by-stage procedure, kept as a baseline."""

from lotsched.solvers.batch.stagewise.procedure import solve_stagewise

__all__ = ["solve_stagewise"]
