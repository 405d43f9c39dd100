"""Solves one problem of job_shops.py with CP-SAT. It runs in an environment that has PyJobShop and no LotSched.

The request comes as JSON on standard input, and the answer goes as JSON to standard output.
"""

import json
import sys
from itertools import pairwise

from pyjobshop import Model, ScheduledTask, Solution, SolveStatus

OBJECTIVES = {
    "makespan": "weight_makespan",
    "total tardiness": "weight_total_tardiness",
    "weighted tardiness": "weight_total_tardiness",
}


def model_of(problem, horizon):
    """The model, and the (job, step) of its first tasks. The horizon keeps the variables' domains small."""
    model, places, tasks = Model(), [], []
    machines = [model.add_machine() for _ in range(problem["machines"])]
    for number, steps in enumerate(problem["jobs"]):
        job = model.add_job(weight=problem["weights"][number], due_date=problem["dues"][number], deadline=horizon)
        own = [model.add_task(job, latest_end=horizon) for _ in steps]
        for task, choices in zip(own, steps, strict=True):
            for machine, hours in choices:
                model.add_mode(task, machines[machine], hours)
        for before, after in pairwise(own):
            model.add_end_before_start(before, after)
        places += [(number, step) for step in range(len(steps))]
        tasks += own
    if problem["setups"]:
        # PyJobShop has setups only between tasks, so an empty task at hour 0 gives the first job its own.
        opening = model.add_task(latest_start=0, latest_end=0)
        model.add_mode(opening, machines[0], 0)
        for before, row in zip([*tasks, opening], problem["setups"], strict=True):
            for after, hours in zip(tasks, row, strict=True):
                if before is not after:
                    model.add_setup_time(machines[0], before, after, hours)
    model.set_objective(**{OBJECTIVES[problem["objective"]]: 1})
    return model, places


def earliest_due_first(problem, model):
    """A start for a problem with setups, where CP-SAT is slow to find a first sequence. Task n has only mode n."""
    count = len(problem["jobs"])
    tasks, now, before = {count: ScheduledTask(count, [0], 0, 0)}, 0, count
    for job in sorted(range(count), key=problem["dues"].__getitem__):
        [[(machine, hours)]] = problem["jobs"][job]
        start = now + problem["setups"][before][job]
        now, before = start + hours, job
        tasks[job] = ScheduledTask(job, [machine], start, now)
    return Solution(model.data(), [tasks[number] for number in range(count + 1)])


def main():
    request = json.load(sys.stdin)
    problem = request["problem"]
    model, places = model_of(problem, request["horizon"])
    result = model.solve(
        time_limit=request["seconds"],
        num_workers=request["threads"],
        random_seed=request["seed"],
        display=False,
        initial_solution=earliest_due_first(problem, model) if problem["setups"] else None,
    )
    answer = None
    if result.status in (SolveStatus.OPTIMAL, SolveStatus.FEASIBLE):
        tasks = result.best.tasks[: len(places)]
        steps = [(task.start, task.end, task.resources[0], *place) for task, place in zip(tasks, places, strict=True)]
        answer = {"objective": result.objective, "bound": result.lower_bound, "steps": steps}
    json.dump(answer, sys.stdout)


if __name__ == "__main__":
    main()
