"""CP-SAT beside LotSched on job shops and late plans, one after the other, with the same cores and seconds.

CP-SAT comes through PyJobShop, which is no dependency. Give it an environment of its own:

    python -m venv cpsat && cpsat/bin/pip install pyjobshop
    python -m tests.benchmarks.bench_batch_cpsat cpsat/bin/python --seconds 10

Both figures come from LotSched's audit. Building CP-SAT's model is off its clock, as compiling is off LotSched's.
On the late plans CP-SAT is given the earliest-due-date sequence to start from.
"""

import argparse
import json
import math
import shutil
import subprocess
import sys
from dataclasses import asdict
from pathlib import Path

from lotsched import audit, solve
from lotsched.solvers.batch.warm_up import warm_up
from lotsched.solvers.job import available_cores
from tests.benchmarks.job_shops import objective_of, plan_of, problems, schedule_of

SCRIPT = Path(__file__).with_name("cpsat_side.py")
NO_SCHEDULE = "no schedule"
# All times are whole hours, so anything smaller is rounding.
TOLERANCE = 0.01


def figure_of(problem, result):
    """The objective of an audited schedule, or words that say why it has none. Being late breaks no rule here."""
    if result.account is None:
        return NO_SCHEDULE
    deliveries = result.account.deliveries
    if unmade := sum(delivery.complete is None for delivery in deliveries):
        return f"{unmade} of {len(deliveries)} orders unmade"
    if result.account.rank.violations:
        return "breaks a rule"
    return objective_of(problem, deliveries)


def with_cpsat(problem, plan, options):
    """Its figure and its lower bound."""
    limits = {"seconds": options.seconds, "threads": options.threads, "seed": options.seed}
    request = json.dumps({"problem": asdict(problem), "horizon": problem.horizon, **limits})
    done = subprocess.run([options.python, "-I", SCRIPT], input=request, stdout=subprocess.PIPE, text=True)
    if done.returncode:
        sys.exit(f"CP-SAT failed on {problem.name}. Check that {options.python} has PyJobShop: pip install pyjobshop")
    answer = json.loads(done.stdout)
    if answer is None:
        return NO_SCHEDULE, "none"
    figure = figure_of(problem, audit(plan, schedule_of(problem, answer["steps"])))
    # Short of the optimum, CP-SAT's own figure may have slack. It is credited with what its schedule achieves.
    if isinstance(figure, str) or not answer["bound"] - TOLERANCE <= figure <= answer["objective"] + TOLERANCE:
        sys.exit(f"The two models of {problem.name} differ. CP-SAT says {answer['objective']}, the audit: {figure}")
    return figure, answer["bound"]


def comparison(ours, theirs):
    if isinstance(ours, str):
        return "" if isinstance(theirs, str) else "worse"
    if isinstance(theirs, str):
        return "better"
    if math.isclose(ours, theirs, abs_tol=TOLERANCE):
        return "equal"
    return f"{ours / theirs - 1:+.1%}" if theirs else "worse"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("python", help="the Python of an environment that has PyJobShop")
    parser.add_argument("filter", nargs="?", default="", help='only rows with this text, as "late" or "10x10 makespan"')
    parser.add_argument("--seconds", type=float, default=10, help="for each solver and row (default: 10)")
    parser.add_argument("--threads", type=int, default=available_cores(), help="for each solver (default: all cores)")
    parser.add_argument("--seed", type=int, default=1, help="of both searches; the plans stay the same (default: 1)")
    options = parser.parse_intermixed_args()
    rows = {f"{problem.name} {problem.objective}": problem for problem in problems()}
    chosen = [problem for label, problem in rows.items() if options.filter in label]
    if not chosen:
        parser.error(f'no row has "{options.filter}". The rows are: {", ".join(rows)}')
    if not shutil.which(options.python):
        parser.error(f"{options.python} is no program. Give the Python of an environment that has PyJobShop.")
    if not (options.seconds > 0 and options.threads > 0):
        parser.error("--seconds and --threads must be above 0")
    warm_up()
    print(f"Seconds: {options.seconds:g}. Threads: {options.threads}. Lower is better. Target: LotSched is no worse.\n")
    print("| Plan | Objective | LotSched | CP-SAT | CP-SAT's bound | LotSched against CP-SAT |\n" + "|---" * 6 + "|")
    for problem in chosen:
        plan = plan_of(problem)
        theirs, bound = with_cpsat(problem, plan, options)
        ours = figure_of(problem, solve(plan, time_limit=options.seconds, threads=options.threads, seed=options.seed))
        cells = [cell if isinstance(cell, str) else f"{cell:,.0f}" for cell in (ours, theirs, bound)]
        print(
            f"| {problem.name} | {problem.objective} | {' | '.join(cells)} | {comparison(ours, theirs)} |", flush=True
        )


if __name__ == "__main__":
    main()
