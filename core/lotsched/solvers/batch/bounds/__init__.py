"""Lower bounds on the cost of a batch plan, and proofs that it is impossible."""

from lotsched.solvers.batch.bounds.causes import likely_causes
from lotsched.solvers.batch.bounds.obstacles import find_obstacles
from lotsched.solvers.batch.bounds.prover import Prover

__all__ = ["Prover", "compile_kernels", "find_obstacles", "likely_causes"]


def compile_kernels() -> None:
    """Compiles the bounds' kernels into the cache, or loads them from there."""
    import lotsched.solvers.batch.bounds.methods  # noqa: F401
