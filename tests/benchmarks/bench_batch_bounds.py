"""How near the lower bound comes to the best known cost, beside a running search, and how soon a solve stops."""

from lotsched import solve
from lotsched.solvers.batch.warm_up import warm_up
from tests.benchmarks.stopping import seconds_to_stop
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
    print("| Plan | Status | Cost | Bound | Under best known | Target | Seconds |\n" + "|---" * 7 + "|")
    for name, (known, target) in PLANS.items():
        result = solve(case(name), time_limit=SECONDS, seed=1)
        under = 1 - result.lower_bound / min(known, result.cost)
        figures = f"{result.cost:,.0f} | {result.lower_bound:,.0f} | {under:.1%} | {target:.0%} | {result.seconds:.1f}"
        print(f"| {name} | {result.status} | {figures} |", flush=True)
    print(f"\nStop during a proof: {seconds_to_stop(case('batch-six-13'), 12):.2f} s (target: 0.3 s)")


if __name__ == "__main__":
    main()
