"""How near the lower bound comes to the best known cost, beside a running search, and how soon a solve stops."""

import threading
import time

from lotsched import solve
from lotsched.solvers.batch.warm_up import warm_up
from tests.support import case

# The best known cost, and the target for the bound's distance under it.
PLANS = {
    "batch-table1": (4240, 0.02),
    "batch-six-13": (4875, 0.02),
    "plant-20": (35964.35, 0.1),
    "plant-60": (118861.44, 0.1),
    "plant-200": (618782.57, 0.1),
}
SECONDS = 30


def main():
    warm_up()
    print("| Plan | Status | Cost | Bound | Under best known | Target | Seconds | Stop took |\n" + "|---" * 8 + "|")
    for name, (known, target) in PLANS.items():
        stop = threading.Event()
        timer = threading.Timer(SECONDS - 1, stop.set)
        began = time.perf_counter()
        timer.start()
        result = solve(case(name), time_limit=SECONDS, seed=1, stop=stop)
        seconds = time.perf_counter() - began
        timer.cancel()
        under = 1 - result.lower_bound / min(known, result.cost)
        figures = f"{result.cost:,.0f} | {result.lower_bound:,.0f} | {under:.1%} | {target:.0%} | {seconds:.1f}"
        lag = f"{seconds - SECONDS + 1:.2f} s" if stop.is_set() else ""
        print(f"| {name} | {result.status} | {figures} | {lag} |", flush=True)


if __name__ == "__main__":
    main()
