"""One change to a solved plant: how long the repair takes and how much it keeps, beside planning afresh.

Run it as `python -m tests.benchmarks.bench_repair [CASE …]`.
"""

import sys
from random import Random

from lotsched import make_plan, solve
from lotsched.solvers.batch.warm_up import warm_up
from tests.benchmarks.bench_month import is_kept
from tests.support import case

FIRST_SECONDS, AFRESH_SECONDS, SEEDS = 20, 3, (1, 2)


def rush_order(draft, dice):
    like, horizon = dice.choice(draft["orders"]), draft["settings"]["horizon_hours"]
    rush = like | {"due": round(horizon * dice.uniform(0.25, 0.5)), "quantity": like["quantity"] / 2}
    return draft | {"orders": [*draft["orders"], rush]}


def breakdown(draft, dice):
    horizon = draft["settings"]["horizon_hours"]
    run = dice.choice([run for run in draft["schedule"]["runs"] if 0.15 < run["start"] / horizon < 0.6])
    stop = {"machine": run["machine"], "start": run["start"], "end": run["start"] + 8}
    return draft | {"downtime": [*draft.get("downtime", []), stop]}


def cancelled_order(draft, dice):
    gone = dice.choice(draft["orders"])
    return draft | {"orders": [order for order in draft["orders"] if order is not gone]}


def figures(old, result):
    kept = sum(is_kept(run, result.runs) for run in old.runs) / len(old.runs)
    late = len(result.account.late_orders)
    return f"{result.seconds:.1f} s, {kept:.1%} kept, cost {result.cost / old.cost - 1:+.2%}, {late} late"


def main():
    warm_up()
    print("Target: a repair of plant-200 takes 3 s. Each repair has the default limit, and ends by itself.")
    for name in sys.argv[1:] or ["plant-200"]:
        old = solve(case(name), time_limit=FIRST_SECONDS, seed=1)
        for change in (rush_order, breakdown, cancelled_order):
            for seed in SEEDS:
                plan = make_plan(change(old.to_plan().to_dict(), Random(seed)))
                mended, fresh = solve(plan, repair=True, seed=seed), solve(plan, time_limit=AFRESH_SECONDS, seed=seed)
                print(f"{name}, {change.__name__}: {figures(old, mended)}; afresh {figures(old, fresh)}", flush=True)


if __name__ == "__main__":
    main()
