"""Lower bounds on the cost and the setup hours of a batch plan, and proofs that it is impossible."""

from lotsched.solvers.batch.bounds.causes import likely_causes
from lotsched.solvers.batch.bounds.obstacles import find_obstacles
from lotsched.solvers.batch.bounds.prover import Prover
from lotsched.solvers.batch.bounds.setup_hours import setup_hours_bound

__all__ = ["Prover", "compile_kernels", "find_obstacles", "likely_causes", "setup_hours_bound"]


def compile_kernels() -> None:
    """Compiles the bounds' kernels into the cache, or loads them from there."""
    import lotsched.solvers.batch.bounds.methods  # noqa: F401
