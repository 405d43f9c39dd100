"""The exact parallel solver against a linear program on a time grid, and on large plans."""

import time

from lotsched import solve
from tests.solvers.parallel.grid_lp import grid_cost
from tests.solvers.parallel.plans import large_plan
from tests.support import case


def timed(work, repeats=1):
    """The median time, and the answer."""
    seconds = []
    for _ in range(repeats):
        began = time.perf_counter()
        answer = work()
        seconds.append(time.perf_counter() - began)
    return sorted(seconds)[repeats // 2], answer


def main():
    juice = case("parallel-juice-30000")
    ours, result = timed(lambda: solve(juice), 21)
    theirs, cost = timed(lambda: grid_cost(juice, 0.02))
    print(f"Juice plant, exact and audited: {1000 * ours:.1f} ms, cost {result.cost:,.4f}")
    print(f"HiGHS on a 0.02-hour grid: {theirs:.2f} s, cost {cost:,.4f}")
    print(f"{theirs / ours:,.0f} times faster (target: 100)\n")
    print("| Machines | Steps | Orders | Load | Seconds | Target | Status |\n|---|---|---|---|---|---|---|")
    sizes = [(100, 500, 50, load, "1 s") for load in (0.2, 0.6, 1.1)] + [
        (10, 50, 1000, 0.6, ""),
        (1000, 50, 50, 0.6, ""),
    ]
    for machines, steps, orders, load, target in sizes:
        plan = large_plan(1, machines, steps, orders, load)
        seconds, result = timed(lambda plan=plan: solve(plan), 3)
        print(f"| {machines} | {steps} | {orders} | {load:.0%} | {seconds:.2f} | {target} | {result.status} |")


if __name__ == "__main__":
    main()
