"""The batch search on the largest plant: its first plan, memory and Stop.

Run it as `python -m tests.benchmarks.bench_batch_search`. With `PLAN:SECONDS:REFERENCE_COST …` it solves those instead.
"""

import sys
import time

from lotsched import load, solve
from lotsched.solvers.batch.warm_up import warm_up
from tests.benchmarks.memory import peak_megabytes
from tests.benchmarks.stopping import seconds_to_stop
from tests.support import case

LARGEST = ("plant-200", 618782.57, 45)


def shown(result, reference, seconds):
    if not result.keeps_rules:
        return f"no plan in {seconds:.1f} s"
    return f"{result.cost:,.0f} ({result.cost / reference - 1:+.2%}) in {seconds:.1f} s"


def largest_plant():
    (name, reference, limit), on_time = LARGEST, []

    def listen(progress):
        if progress.result and progress.result.keeps_rules and not on_time:
            on_time.append(shown(progress.result, reference, time.perf_counter() - began))

    plan = case(name)
    began = time.perf_counter()
    result = solve(plan, time_limit=limit, seed=1, on_progress=listen)
    print(f"{name}: {shown(result, reference, result.seconds)} (target +1% in {limit} s)")
    print(f"  first plan on time: {on_time[0]} (target 3 s)")
    print(f"  memory: {peak_megabytes():.0f} MB (target 500 MB)")
    stops = ", ".join(f"{seconds_to_stop(plan, after):.2f} s after {after} s" for after in (1, 2.5, 6))
    print(f"  Stop: {stops} (target 0.3 s)")


def main(arguments):
    warm_up()
    for argument in arguments:
        path, limit, reference = argument.rsplit(":", 2)
        for seed in (1, 2, 3):
            result = solve(load(path), time_limit=float(limit), seed=seed)
            print(f"{path}, seed {seed}: {shown(result, float(reference), result.seconds)}", flush=True)
    if not arguments:
        largest_plant()


if __name__ == "__main__":
    main(sys.argv[1:])
