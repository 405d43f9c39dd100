"""Classic scheduling problems from fixed seeds, and the same problems as batch plans."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from itertools import pairwise
from random import Random

from lotsched import Run, Schedule, make_plan

MAKESPAN, TARDINESS, WEIGHTED_TARDINESS = "makespan", "total tardiness", "weighted tardiness"
# The common due date of a shop, as a share of a lower bound on its makespan. So it cannot be met.
DUE_SHARE = 0.98
ASSEMBLY, ASSEMBLY_HOURS = "Assembly", 1


@dataclass(frozen=True)
class Problem:
    """`jobs[job][step]` lists the (machine, hours) that can do the step.

    A problem with setups has one machine and one step a job. They are `setups[before][after]`, and the last row is
    for the first job on the machine.
    """

    name: str
    objective: str
    machines: int
    jobs: list[list[list[tuple[int, int]]]]
    dues: list[int]
    weights: list[int]
    setups: list[list[int]] = field(default_factory=list)

    @property
    def horizon(self):
        """Time for all steps one after the other, at their slowest. It rules out no schedule worth having."""
        work = sum(max(hours for _, hours in step) for job in self.jobs for step in job)
        return work + sum(max(column) for column in zip(*self.setups, strict=True))


def problems():
    shops = [job_shop(jobs, machines, seed=1) for jobs, machines in ((10, 10), (15, 15), (30, 15), (50, 15))]
    shops.append(flexible_shop(20, 10, seed=1))
    late = [
        late_jobs(f"late-{dates}-{setups}-setups", 60, tightness, mean_setup, seed=1)
        for dates, tightness in (("loose", 0.3), ("tight", 0.7))
        for setups, mean_setup in (("short", 25), ("long", 75))
    ]
    return [*(replace(shop, objective=objective) for shop in shops for objective in (TARDINESS, MAKESPAN)), *late]


def job_shop(jobs, machines, seed):
    """In Taillard's style: each job visits every machine once, in a random order, for 1 to 99 hours."""
    random = Random(seed)
    routes = [random.sample(range(machines), machines) for _ in range(jobs)]
    steps = [[[(machine, random.randint(1, 99))] for machine in route] for route in routes]
    return _shop(f"shop-{jobs}x{machines}", machines, steps)


def flexible_shop(jobs, machines, seed):
    """Each job has a step for each machine. One to three machines can do a step, each in 5 to 20 hours."""
    random = Random(seed)

    def step():
        return [(machine, random.randint(5, 20)) for machine in random.sample(range(machines), random.randint(1, 3))]

    return _shop(f"flexible-{jobs}x{machines}", machines, [[step() for _ in range(machines)] for _ in range(jobs)])


def _shop(name, machines, jobs):
    due = int(DUE_SHARE * _least_makespan(machines, jobs))
    return Problem(name, TARDINESS, machines, jobs, [due] * len(jobs), [1] * len(jobs))


def _least_makespan(machines, jobs):
    """The longest job, the mean load, or a machine's own load with the least work before and after it."""
    lengths, visits = [], defaultdict(list)
    for job in jobs:
        times = [min(hours for _, hours in step) for step in job]
        lengths.append(sum(times))
        for number, step in enumerate(job):
            if len(step) == 1:
                visits[step[0][0]].append((sum(times[:number]), times[number], sum(times[number + 1 :])))
    columns = (zip(*own, strict=True) for own in visits.values())
    return max(
        *lengths, sum(lengths) / machines, *(min(heads) + sum(own) + min(tails) for heads, own, tails in columns)
    )


def late_jobs(name, jobs, tightness, mean_setup, seed):
    """One machine. Jobs take 50 to 150 hours and weigh 1 to 10, and a setup takes up to twice the mean.

    The due dates lie around 1 − `tightness` of the end of a good sequence, whose setups are about a third of the mean.
    """
    random = Random(seed)
    hours = [random.randint(50, 150) for _ in range(jobs)]
    weights = [random.randint(1, 10) for _ in range(jobs)]
    setups = [[random.randint(0, 2 * mean_setup) for _ in range(jobs)] for _ in range(jobs + 1)]
    end = sum(hours) + jobs * mean_setup / 3
    dues = [round(end * (1 - tightness + random.uniform(-0.2, 0.2))) for _ in range(jobs)]
    return Problem(name, WEIGHTED_TARDINESS, 1, [[[(0, own)]] for own in hours], dues, weights, setups)


def plan_of(problem):
    """Each step is a product, made in one lot of 1, whose component is the step before.

    Orders with no late cost rank schedules by the sum of their hours late. That is the total tardiness. It is also
    the makespan, but for a constant, if the only order is due at once and is for an assembly of all jobs.
    """
    chains = [[_product(job, step) for step in range(len(steps))] for job, steps in enumerate(problem.jobs)]
    finished = [chain[-1] for chain in chains]
    machines = [_machine(machine) for machine in range(problem.machines)]
    products = {name: {} for chain in chains for name in chain}
    uses = [(after, before) for chain in chains for before, after in pairwise(chain)]
    orders = list(zip(finished, problem.dues, strict=True))
    routings = [
        (_product(job, step), _machine(machine), hours, problem.setups[-1][job] if problem.setups else 0)
        for job, steps in enumerate(problem.jobs)
        for step, choices in enumerate(steps)
        for machine, hours in choices
    ]
    if problem.objective == WEIGHTED_TARDINESS:
        products |= {name: {"late_cost": weight} for name, weight in zip(finished, problem.weights, strict=True)}
    if problem.objective == MAKESPAN:
        machines.append(ASSEMBLY)
        products[ASSEMBLY] = {}
        routings.append((ASSEMBLY, ASSEMBLY, ASSEMBLY_HOURS, 0))
        uses += [(ASSEMBLY, name) for name in finished]
        orders = [(ASSEMBLY, 0)]
    return make_plan(
        {
            "format": 1,
            "kind": "batch",
            "name": problem.name,
            "settings": {"horizon_hours": problem.horizon + ASSEMBLY_HOURS},
            "machines": [{"name": name} for name in machines],
            "products": [{"name": name, "transport": "lot", **cells} for name, cells in products.items()],
            "routings": [
                {"product": name, "machine": machine, "rate": 1 / hours, "setup_hours": setup, "lot_multiple": 1}
                for name, machine, hours, setup in routings
            ],
            "components": [{"product": name, "component": component, "quantity": 1} for name, component in uses],
            "orders": [{"product": name, "due": due, "quantity": 1} for name, due in orders],
            "changeovers": [
                {"from": finished[before], "to": finished[after], "hours": hours}
                for before, row in enumerate(problem.setups[:-1])
                for after, hours in enumerate(row)
                if before != after
            ],
        }
    )


def schedule_of(problem, steps):
    """The schedule of `plan_of(problem)` that does the `steps`, which are (start, end, machine, job, step)."""
    runs, before = [], -1
    for start, end, machine, job, step in sorted(steps):
        setup = problem.setups[before][job] if problem.setups else 0
        runs.append(Run(_machine(machine), _product(job, step), start - setup, start, end, 1))
        before = job
    if problem.objective == MAKESPAN:
        end = max(run.end for run in runs)
        runs.append(Run(ASSEMBLY, ASSEMBLY, end, end, end + ASSEMBLY_HOURS, 1))
    return Schedule(tuple(runs))


def objective_of(problem, deliveries):
    """From the audit's deliveries, all of which must be complete."""
    if problem.objective == MAKESPAN:
        return deliveries[0].complete - ASSEMBLY_HOURS
    return sum(weight * delivery.late_hours for weight, delivery in zip(problem.weights, deliveries, strict=True))


def _product(job, step):
    return f"Job {job + 1} step {step + 1}"


def _machine(machine):
    return f"Machine {machine + 1}"
