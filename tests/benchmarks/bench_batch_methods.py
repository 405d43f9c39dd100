"""The joint search, the published stage-by-stage procedure and a MIP on HiGHS, side by side."""

import math
import time

import numpy as np

from lotsched import audit, solve
from lotsched.solvers.batch.bounds.plan_data import PlanData
from lotsched.solvers.batch.bounds.time_indexed.branching import branch
from lotsched.solvers.batch.bounds.time_indexed.grid import grid_of
from lotsched.solvers.batch.bounds.time_indexed.network import Network
from lotsched.solvers.batch.warm_up import warm_up
from tests.support import case

OPTIMA = {"batch-table1": 4240, "batch-six-01": 4064, "batch-six-13": 4875}
SECONDS = 16


def with_method(method, seconds):
    def run(name):
        result = solve(case(name, method=method), time_limit=seconds, seed=1)
        return result.cost if result.keeps_rules else None, result.lower_bound

    return run


def with_highs(name):
    """The exact model that the proofs use, with no multipliers or schedule to start from."""
    plan, bounds = case(name), []
    data = PlanData(plan)
    network = Network(grid_of(data, data.params.network.max_runs))
    everything = np.ones(len(network.program.lp.costs), bool)
    outcome = branch(network.program, everything, math.inf, SECONDS, lambda bound: bounds.append(bound) or True)
    cost = None if outcome.solution is None else audit(plan, network.schedule_of(outcome.solution)).cost
    bound = max([*bounds, outcome.bound])
    return cost, bound if bound > 0 else None


METHODS = {
    "Joint, 2 s": with_method("joint", 2),
    f"Joint, {SECONDS} s": with_method("joint", SECONDS),
    f"Stagewise, {SECONDS} s": with_method("stagewise", SECONDS),
    f"MIP on HiGHS, {SECONDS} s": with_highs,
}


def main():
    warm_up()
    print("Targets: the joint search finds the optimum in 2 s, and with 30 s its bound is within 2 % of it.\n")
    print(
        "| Plan | Optimum | Method and limit | Cost | Above optimum | Bound | Seconds |\n|---|---|---|---|---|---|---|"
    )
    for name, optimum in OPTIMA.items():
        for label, run in METHODS.items():
            began = time.perf_counter()
            cost, bound = run(name)
            cells = ["none on time", ""] if cost is None else [f"{cost:,.0f}", f"{cost / optimum - 1:.1%}"]
            cells += [f"{bound / optimum:.1%}" if bound else "none", f"{time.perf_counter() - began:.1f}"]
            print(f"| {name} | {optimum:,} | {label} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
