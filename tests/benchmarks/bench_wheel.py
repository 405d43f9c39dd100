"""Product wheels: long horizons, the best runs per cycle, the best order, the rollout from stock, and Stop.

Run it as `python -m tests.benchmarks.bench_wheel`.
"""

from random import Random

from lotsched import make_plan, solve
from tests.benchmarks.stopping import seconds_to_stop
from tests.solvers.wheel.plans import draft_of, plain_products
from tests.support import case

BEST = {"cycle": "lowest_cost", "runs_per_cycle": "best", "sequence": "best"}


def long_horizon(cycles, rollout):
    products = plain_products(Random(1), 200, 0.8)
    cycle = solve(make_plan(draft_of(products))).cycle_hours
    plan = make_plan(draft_of(products, horizon_hours=cycles * cycle, rollout=rollout))
    result = min((solve(plan) for _ in range(3)), key=lambda result: result.seconds)
    assert result.keeps_rules
    return result


def with_changeovers(size):
    random = Random(size)
    pairs = [(f"P{a}", f"P{b}") for a in range(size) for b in range(size) if a != b]
    changeovers = [{"from": a, "to": b, "hours": round(random.uniform(0.25, 3), 2)} for a, b in pairs]
    return draft_of(plain_products(random, size, 0.7), changeovers)


def with_stock(size, cycles):
    """The ideal opening stock of the cheapest wheel, shuffled between the products as hours of cover."""
    random = Random(size)
    products = plain_products(random, size, 0.7)
    wheel = solve(make_plan(draft_of(products, cycle="lowest_cost")))
    covers = [run.start for run in random.sample(wheel.runs, size)]
    for product, cover in zip(products, covers, strict=True):
        product.update(opening_stock=product["demand_rate"] * cover, lot_multiple=10)
    return draft_of(products, cycle="lowest_cost", horizon_hours=cycles * wheel.cycle_hours, rollout="from_stock")


def changed(draft, **settings):
    return make_plan({**draft, "settings": {**draft["settings"], **settings}})


def main():
    for rollout in ("balanced", "backward"):
        short, full, long = (long_horizon(cycles, rollout) for cycles in (125, 500, 1000))
        print(
            f"200 products × 500 cycles, {rollout}: {full.seconds:.2f} s (target 1 s) for {len(full.runs):,} runs; "
            f"125 cycles {short.seconds:.2f} s, 1,000 cycles {long.seconds:.2f} s (target: in proportion)"
        )
    hundreds = [
        make_plan(draft_of(plain_products(Random(seed), 100, load), **BEST)) for seed, load in ((1, 0.7), (2, 0.92))
    ]
    for plan, load in zip(hundreds, (70, 92), strict=True):
        result = solve(plan, time_limit=30)
        once_gap = result.details.once_cost_per_hour * result.cycle_hours / result.lower_bound - 1
        print(
            f"100 products at {load} % load: {result.gap:.2%} over the bound in {result.seconds:.1f} s "
            f"(target 2 % in 30 s); once a cycle {once_gap:.0%}"
        )
    result = solve(case("best-bomberger-88"), time_limit=10)
    turns_a_day = 8 / result.cycle_hours
    print(
        f"Bomberger's press: {result.cost * turns_a_day:.2f} a day in {result.seconds:.1f} s (target 31.82); "
        f"bound {result.lower_bound * turns_a_day:.2f}, once a cycle {8 * result.details.once_cost_per_hour:.2f}"
    )
    for size in (20, 100):
        draft = with_changeovers(size)
        result = solve(changed(draft, sequence="best"), time_limit=15)
        print(
            f"Best order of {size} products: a cycle of {result.cycle_hours:.1f} h, {result.status}, in "
            f"{result.seconds:.1f} s; as listed {solve(changed(draft)).cycle_hours:.1f} h"
        )
    draft = with_stock(30, 12)
    result, ideal = solve(changed(draft), time_limit=15), solve(changed(draft, rollout="balanced"))
    print(
        f"30 products × 12 cycles from a shuffled stock: cost {result.cost:,.0f}, {result.status}, in "
        f"{result.seconds:.1f} s; from the ideal stock, with unrounded lots, {ideal.cost:,.0f}"
    )
    plans = (hundreds[0], changed(with_changeovers(20), sequence="best"), changed(with_stock(100, 50)))
    slowest = max(seconds_to_stop(plan, after) for plan in plans for after in (0.1, 1.5))
    print(f"Stop: {slowest:.2f} s at most (target 0.3 s)")


if __name__ == "__main__":
    main()
