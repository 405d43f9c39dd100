"""The batch search beside the published procedure and a MIP on HiGHS; then a large plant's first plan, memory and Stop.

Run it as `python -m tests.benchmarks.bench_batch_search`. With `PLAN:SECONDS:REFERENCE_COST …` it solves those instead.
"""

import math
import sys
import time

import numpy as np

from lotsched import PlanError, audit, load, solve
from lotsched.solvers.batch.bounds.facts import Facts
from lotsched.solvers.batch.bounds.grid import grid_of
from lotsched.solvers.batch.bounds.highs import branch
from lotsched.solvers.batch.bounds.network import Network
from lotsched.solvers.batch.warm_up import warm_up
from tests.benchmarks.stopping import seconds_to_stop
from tests.support import case

# The best known cost, the seconds allowed, and how far above that cost the search may end.
CASES = {
    "batch-table1": (4240, 2, 0),
    "batch-six-01": (4064, 2, 0),
    "batch-six-13": (4875, 2, 0),
    "plant-20": (35964.35, 10, 0.01),
    "plant-60": (118861.44, 20, 0.01),
}
LARGEST = ("plant-200", 618782.57, 45)
BASELINE_SECONDS = 10


def shown(result, reference, seconds):
    if not (result and result.keeps_rules):
        return f"no plan in {seconds:.1f} s"
    return f"{result.cost:,.0f} ({result.cost / reference - 1:+.2%}) in {seconds:.1f} s"


def joint(plan, reference, limit):
    result = solve(plan, time_limit=limit, seed=1)
    return shown(result, reference, result.seconds)


def stagewise(name, reference):
    try:
        result = solve(case(name, method="stagewise"), time_limit=BASELINE_SECONDS, seed=1)
    except PlanError:
        return "outside its assumptions"
    return shown(result, reference, result.seconds)


def mip(plan, reference):
    """A whole-number column for each product, start and lot, with no help from the search."""
    began = time.perf_counter()
    if not (grid := grid_of(Facts(plan))):
        return "too large to write down"
    network = Network(grid)
    every_column = np.ones(len(network.program.costs), bool)
    solution = branch(network.program, every_column, math.inf, BASELINE_SECONDS, lambda _: True).solution
    result = None if solution is None else audit(plan, network.schedule_of(solution))
    return shown(result, reference, time.perf_counter() - began)


def peak_megabytes():
    if sys.platform == "win32":
        return math.nan
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def largest_plant():
    (name, reference, limit), on_time = LARGEST, []

    def listen(progress):
        if progress.result and progress.result.keeps_rules:
            on_time.append(progress.result)
            arrived.append(time.perf_counter())

    plan, arrived = case(name), []
    began = time.perf_counter()
    result = solve(plan, time_limit=limit, seed=1, on_progress=listen)
    print(f"{name}: {shown(result, reference, result.seconds)} (target +1% in {limit} s)")
    print(f"  first plan on time: {shown(on_time[0], reference, arrived[0] - began)} (target 3 s)")
    print(f"  memory: {peak_megabytes():.0f} MB (target 500 MB)")
    print(f"  Stop: {max(seconds_to_stop(plan, after) for after in (1, 2.5, 6)):.2f} s at most (target 0.3 s)")


def main(arguments):
    warm_up()
    for argument in arguments:
        path, limit, reference = argument.rsplit(":", 2)
        print(f"{path}: {joint(load(path), float(reference), float(limit))}")
    if arguments:
        return
    largest_plant()
    print("\n| Case | Target | joint | stagewise | MIP on HiGHS |\n|---|---|---|---|---|")
    for name, (reference, limit, within) in CASES.items():
        plan, target = case(name), f"{reference:,.0f} {within:+.0%} in {limit} s"
        cells = (name, target, joint(plan, reference, limit), stagewise(name, reference), mip(plan, reference))
        print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
