"""Random numbers from the search's own state, so that threads do not share a generator (SplitMix64)."""

import math

import numpy as np

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.state.records import Search


@inlined
def uniform(s: Search) -> float:
    bits = np.uint64(s.work.random) + np.uint64(0x9E3779B97F4A7C15)
    s.work.random = bits  # type: ignore[assignment]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64(bits >> np.uint64(11))) * 2.0**-53


@inlined
def chance(s: Search, share: float) -> bool:
    return uniform(s) < share


@inlined
def coin(s: Search) -> bool:
    return uniform(s) < 0.5


@inlined
def below(s: Search, count: int) -> int:
    return int(uniform(s) * count)


@kernel
def geometric(s: Search, mean: float) -> int:
    """0, 1, 2, … with falling odds."""
    return int(-mean * math.log(1.0 - uniform(s)))


@kernel
def log_uniform(s: Search, least: float, most: float) -> float:
    """Between two sizes, with every order of magnitude as likely."""
    return least * math.exp(uniform(s) * math.log(max(most / least, 1.0)))
