"""The published stage-by-stage procedure, kept as a baseline."""

from lotsched.solvers.batch.stagewise.solve import compile_kernels, solve_stagewise

__all__ = ["compile_kernels", "solve_stagewise"]
