"""How soon plants with tanks, tools, crews and steps get a schedule that keeps every rule, also at ten times the size.

Each plan is solved in a process of its own, so that its memory can be told apart. The last cost is the baseline for
the first.
"""

import subprocess
import sys

from lotsched import make_plan, solve
from lotsched.solvers.batch.warm_up import warm_up
from tests.benchmarks.memory import peak_megabytes
from tests.support import case

PLANTS = ("works-dairy-large", "works-moulding-large", "works-machining-large")
TARGET_SECONDS = {1: 2, 10: 30}
# The columns that name something of which each copy has its own.
OWN_NAMES = ("name", "machine", "product", "component", "family", "from", "to", "store", "resource", "set_up_for")


def enlarged(draft, times):
    """So many copies of a plant under one roof. They pool their people, and so must be planned together."""
    pooled = {row["resource"] for row in draft["resource_needs"] if row.get("during") != "mounted"}

    def is_pooled(row):
        return row.get("name", row.get("resource")) in pooled and not row.get("machine")

    def copied(row, copy):
        return row | {key: f"{row[key]} #{copy}" for key in OWN_NAMES if row.get(key) and row[key] not in pooled}

    def enlarged_rows(rows):
        for row in rows:
            if is_pooled(row):
                yield row | ({"capacity": times * row["capacity"]} if "capacity" in row else {})
            else:
                yield from (copied(row, copy) for copy in range(times))

    return {key: list(enlarged_rows(rows)) if isinstance(rows, list) else rows for key, rows in draft.items()}


def measure(name, times):
    plan, first = make_plan(enlarged(case(name).to_dict(), times)), []

    def note(progress):
        if not first and progress.result and progress.result.keeps_rules:
            first.extend((progress.seconds, progress.result))

    warm_up()
    result = solve(plan, time_limit=30, seed=1, on_progress=note)
    title = f"{name} × {times}, {len(plan.products)} products"
    if not first:
        print(f"{title}: no schedule keeps the rules")
        return
    seconds, early = first
    print(
        f"{title}: first schedule in {seconds:.1f} s (target {TARGET_SECONDS[times]} s) with {figures(early)}; "
        f"after 30 s {figures(result)}; {peak_megabytes():.0f} MB (target 1,000 MB)"
    )


def figures(result):
    return f"{result.account.on_time_share:.0%} of the orders on time, cost {result.cost:,.0f}"


def main():
    if sys.argv[1:]:
        measure(sys.argv[1], int(sys.argv[2]))
        return
    for times in TARGET_SECONDS:
        for name in PLANTS:
            subprocess.run([sys.executable, "-m", __spec__.name, name, str(times)], check=True)


if __name__ == "__main__":
    main()
