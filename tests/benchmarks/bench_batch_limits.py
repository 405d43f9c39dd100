"""The batch search on very large plans: the time limit, Stop, memory, the time for a move, and compiling."""

import json
import math
import os
import subprocess
import sys
import tempfile
import time
from functools import cache
from pathlib import Path
from threading import Event

from lotsched import make_plan, solve
from lotsched.solvers.batch.conversion import given_rows
from lotsched.solvers.batch.model.model import Model
from lotsched.solvers.batch.search.annealer import Annealer
from lotsched.solvers.batch.search.approach import Approach, Goal, Timing
from lotsched.solvers.batch.search.budget import Budget
from lotsched.solvers.batch.warm_up import warm_up
from lotsched.solvers.job import Job
from tests.benchmarks.large_plans import long_chain, many_orders, many_products
from tests.benchmarks.memory import peak_megabytes
from tests.benchmarks.stopping import seconds_to_stop
from tests.support import case


def timed(*words, **environment):
    began = time.perf_counter()
    subprocess.run([sys.executable, *words], capture_output=True, check=False, env=os.environ | environment)
    return time.perf_counter() - began


def whole_command(name, draft, folder):
    plan, output = folder / "plan.lotsched", folder / "result.json"
    plan.write_text(json.dumps(draft))
    seconds = timed("-m", "lotsched", "solve", plan, "--time-limit", "5", "--json", output)
    result = json.loads(output.read_text())
    stops = ", ".join(f"{seconds_to_stop(make_plan(draft), after):.2f}" for after in (3, 5))
    print(f"{name}: {seconds:.1f} s (target 11 s), {result['status']}, {len(result['runs'])} runs; Stop {stops} s")


@cache
def solved_runs(name):
    return solve(case(name), time_limit=20, seed=1).runs


def microseconds_a_move(name, approach):
    """Over one cooling of 100 moves for each run: toward an on-time schedule, or for the cost of one."""
    plan = case(name)
    model, job = Model(plan), Job(plan, math.inf)
    runs = solved_runs(name)
    is_fresh = approach.aims_at_lateness
    annealer = Annealer(model, approach, given_rows(model, () if is_fresh else runs), 1, 0.0 if is_fresh else None)
    began = time.perf_counter()
    annealer.anneal(Budget(job, Event(), 100 * len(runs), math.inf))
    return 1e6 * (time.perf_counter() - began) / annealer.moves


def main():
    warm_up()
    for approach in (Approach(Goal.ON_TIME, Timing.FORWARD), Approach(Goal.COST, Timing.BACKWARD)):
        small, large = (microseconds_a_move(name, approach) for name in ("tight-160", "tight-2100"))
        print(f"A move, {approach.timing.name.lower()}: {small:.1f} µs on tight-160 and {large:.1f} µs on tight-2100,")
        print(f"  {large / small:.1f} times as long (target 3)")
    print(f"Memory so far: {peak_megabytes():.0f} MB (target 1,000 MB)")
    print("Stop on tight-2100:", ", ".join(f"{seconds_to_stop(case('tight-2100'), after):.2f} s" for after in (2, 8)))
    with tempfile.TemporaryDirectory() as folder:
        whole_command("100,000 orders", many_orders(), Path(folder))
        whole_command("5,000 products on 50 machines", many_products(), Path(folder))
        whole_command("5,000 products on one machine", many_products(machines=1), Path(folder))
        whole_command("A chain of 3,000 components", long_chain(), Path(folder))
        program = "from lotsched.solvers.batch.warm_up import warm_up; warm_up()"
        cold, warm = (timed("-c", program, LOTSCHED_CACHE=folder) for _ in range(2))
        print(f"Compiling: {cold:.0f} s (target 45 s); loading from the cache: {warm:.1f} s")


if __name__ == "__main__":
    main()
