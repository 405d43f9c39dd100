"""How soon a promise has its date and its schedule, and whether a plain repair keeps it too."""

import time
from dataclasses import replace

from lotsched import solve
from lotsched.schedule.changes import changes_between
from lotsched.studies.promise import promise
from tests.support import case

PLANS = ("two-weeks-week1", "plant-20", "plant-60", "plant-200")
SOLVE_SECONDS, QUESTIONS = 5, 3


def is_kept_by_a_repair(plan, answer):
    after = solve(replace(answer.result.plan, schedule=plan.schedule.outdated()), repair=True, time_limit=SOLVE_SECONDS)
    *others, new = after.account.deliveries
    pairs = zip(answer.before.account.deliveries, others, strict=True)
    return new.on_time and all(now.late_hours <= old.late_hours + 1e-4 for old, now in pairs)


def measure(plan, order):
    """Asks for twice an order's quantity."""
    began, dated = time.perf_counter(), []
    answer = promise(plan, order.product, 2 * order.quantity, on_hour=lambda _: dated.append(time.perf_counter()))
    seconds = time.perf_counter() - began
    if answer.result is None:
        return f"no date, after {seconds:.1f} s"
    kept = changes_between(answer.before, answer.result).kept
    return (
        f"hour {answer.hour:.2f} after {dated[0] - began:.1f} s, and its schedule after {seconds:.1f} s; "
        f"{kept} of {len(answer.before.runs)} runs stay; a repair keeps it: {is_kept_by_a_repair(plan, answer)}"
    )


def main():
    for name in PLANS:
        plan = solve(case(name), time_limit=SOLVE_SECONDS).to_plan()
        for order in plan.orders[:: len(plan.orders) // QUESTIONS][:QUESTIONS]:
            print(f"{name}, {order.product}: {measure(plan, order)}", flush=True)
    print("Target: the date in about a second.")


if __name__ == "__main__":
    main()
