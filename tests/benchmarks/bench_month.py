"""A month of rolling and repairing: how much of the near future each repair keeps, and what that costs.

Run it as `python -m tests.benchmarks.bench_month [PLAN …]`. Each morning's plan is also solved afresh, to compare.
With --pinned it is solved a third time, afresh but for the near runs that the repair kept. That shows how much of a
repair's extra cost is the price of keeping them.
"""

import argparse
import math
from dataclasses import replace

from lotsched import load, solve
from lotsched.solvers.batch.warm_up import warm_up
from tests.month import DAYS, Month, cosmetics
from tests.support import case

NEAR_DAYS, KEPT_WITHIN_HOURS = 2, 4


def is_kept(old, runs):
    return any(
        (new.machine, new.product, new.step) == (old.machine, old.product, old.step)
        and math.isclose(new.quantity, old.quantity, rel_tol=1e-5)
        and abs(new.start - old.start) <= KEPT_WITHIN_HOURS
        for new in runs
    )


def with_kept_runs_pinned(morning, until):
    near, plan = [run for run in morning.plan.schedule.runs if run.start < until], morning.result.to_plan()
    runs = tuple(run._replace(pinned=True) for run in plan.schedule.runs if is_kept(run, near))
    return replace(plan, schedule=replace(plan.schedule.outdated(), runs=runs))


def late_hours(result):
    return sum(delivery.late_hours for delivery in result.account.deliveries)


def figures_of(morning, fresh, until):
    near, repair = [run for run in morning.plan.schedule.runs if run.start < until], morning.result
    figures = {"near": len(near), "seconds": repair.seconds}
    for name, result in (("repair", repair), ("fresh", fresh)):
        figures[f"{name} kept"] = sum(is_kept(run, result.runs) for run in near)
        figures[f"{name} late"], figures[f"{name} late hours"] = len(result.account.late_orders), late_hours(result)
        figures[f"{name} cost"], figures[f"{name} broken"] = result.cost, bool(result.account.rank.violations)
    return figures


def line(title, days):
    total = {name: sum(day[name] for day in days) for name in days[0]}
    near = max(1, total["near"])
    later = sum(day["repair late hours"] > day["fresh late hours"] + 0.01 for day in days)
    pinned = f" (pinned {total['pinned cost'] / total['fresh cost'] - 1:+.1%})" if "pinned cost" in total else ""
    return (
        f"{title}: kept {total['repair kept'] / near:.1%} of {total['near']} runs "
        f"(afresh {total['fresh kept'] / near:.1%}); "
        f"late {total['repair late']} orders by {total['repair late hours']:.0f} h "
        f"(afresh {total['fresh late']} by {total['fresh late hours']:.0f} h), later on {later} of {len(days)} days; "
        f"cost {total['repair cost'] / total['fresh cost'] - 1:+.1%}{pinned}; "
        f"rules broken on {total['repair broken']} days (afresh {total['fresh broken']}); "
        f"slowest repair {max(day['seconds'] for day in days):.1f} s"
    )


def play(name, plan, seed, options):
    effort = {"max_moves": options.moves, "threads": 1} if options.moves else {"time_limit": options.seconds}
    month, days = Month(solve(plan, seed=seed, **effort), seed), []
    until = NEAR_DAYS * month.day_hours
    for morning in month.mornings(options.days, seed=seed, **effort):
        days.append(figures_of(morning, solve(morning.plan, seed=seed, **effort), until))
        if options.pinned:
            days[-1]["pinned cost"] = solve(with_kept_runs_pinned(morning, until), seed=seed, **effort).cost
        if options.daily:
            print(line(f"  day {len(days)}", days[-1:]), flush=True)
    print(line(f"{name}, seed {seed}", days), flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plans", nargs="*", metavar="PLAN", help="default: two invented cosmetics plants")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--seconds", type=float, default=3.0, help="for each solve")
    parser.add_argument("--moves", type=int, help="for each solve, instead of seconds")
    parser.add_argument("--days", type=int, default=DAYS)
    parser.add_argument("--pinned", action="store_true", help="also solve afresh with the kept runs pinned")
    parser.add_argument("--daily", action="store_true", help="print a line for each day")
    options = parser.parse_args()
    warm_up()
    print("Targets: 95% of the next two days' runs kept, no later than afresh, and cost within +3%.")
    plans = {name: load(name) for name in options.plans}
    for name, plan in (plans or {"Every rule": cosmetics(), "Safety stocks": case("two-weeks-week1")}).items():
        for seed in options.seeds:
            play(name, plan, seed, options)


if __name__ == "__main__":
    main()
