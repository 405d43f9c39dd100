"""The procedure of Brüggemann and Jahnke, "DLSP for two-stage multi-item batch production".

The final stage is annealed twice: for a schedule that is on time, then for a cheap one. Its batches give the needs of
the first stage, which is annealed in the same way. If that finds nothing on time, dearer final schedules that were
saved on the way take its place, and then the final stage starts again: as it was, with cheaper setups, and with
cheaper setups and slower cooling. Each stage ends with a shift to the right.
"""

import math
from collections import defaultdict
from collections.abc import Iterator

from lotsched.plan import BatchPlan, Finding, Place, Run, Schedule, Shop
from lotsched.schedule import Proposal
from lotsched.solvers.batch.stagewise.annealing import Annealer, coarse_cooling, thorough_cooling
from lotsched.solvers.batch.stagewise.assumptions import period_of
from lotsched.solvers.batch.stagewise.stage import Item, Stage
from lotsched.solvers.job import Job

# The paper leaves both open: its ε, and how much cheaper setups become.
_SPARE_CAPACITY = 0.1
_REDUCED_SETUP_SHARE = 0.5


def solve_stagewise(plan: BatchPlan, job: Job) -> Proposal:
    """Raises `PlanError` for a plan outside the procedure's assumptions."""
    stages, annealer = _Stages(plan), Annealer(job)
    final = stages.stage(components=False, users=[])
    on_time = annealer.feasible(final)
    if final.shortage(on_time):
        candidates: Iterator[tuple[list[int], bool]] = iter([(on_time, False)])
    else:
        candidates = _final_schedules(annealer, final, on_time)
    least, runs = math.inf, None
    for schedule, is_replacement in candidates:
        final_runs = stages.runs(final, schedule)
        first = stages.stage(components=True, users=final_runs)
        load = first.early_load()
        if load > 1 - _SPARE_CAPACITY and is_replacement:
            continue
        job.report("Planning stage by stage")
        supply = annealer.feasible(first) if load <= 1 else first.first_schedule()
        if not first.shortage(supply):
            supply = annealer.cheaper(first, supply, coarse_cooling(first))[0]
        if (short := final.shortage(schedule) + first.shortage(supply)) < least:
            least, runs = short, (*final_runs, *stages.runs(first, supply))
        if not least:
            return Proposal(Schedule(runs or ()))
    message = 'Stage by stage found no schedule that is on time. Set the method to "All stages together".'
    finding = Finding("warning", message, Place("settings", None, "method"))
    return Proposal(Schedule(runs) if runs else None, findings=(finding,))


def _final_schedules(annealer: Annealer, stage: Stage, start: list[int]) -> Iterator[tuple[list[int], bool]]:
    """The best of each attempt, followed by its replacements."""
    coarse = coarse_cooling(stage)
    thorough = thorough_cooling(stage)._replace(temperature=coarse.temperature / 10)
    for cooling, share in ((coarse, 1), (coarse, 1), (coarse, _REDUCED_SETUP_SHARE), (thorough, _REDUCED_SETUP_SHARE)):
        for rank, schedule in enumerate(annealer.cheaper(stage, start, cooling, share)):
            yield schedule, rank > 0
            if annealer.spent >= 1:
                return


class _Stages:
    """Between a plan's hours and quantities, and a stage's periods and units."""

    def __init__(self, plan: BatchPlan) -> None:
        self._plan, self._shop = plan, Shop(plan)
        self._period = period_of(plan, self._shop)
        self._routings = {routing.product: routing for routing in plan.routings}

    def stage(self, *, components: bool, users: list[Run]) -> Stage:
        plan, horizon = self._plan, self._plan.settings.horizon_hours
        needs = defaultdict(list)
        for order in plan.orders:
            needs[order.product].append((min(order.due, horizon), order.quantity))
        for use in plan.components:
            draws = [
                (run.start - use.lead_hours, use.quantity * run.quantity) for run in users if run.product == use.product
            ]
            needs[use.component] += draws
        used, items = {use.component for use in plan.components}, []
        for product in plan.products:
            if (product.name in used) != components:
                continue
            routing = self._routings[product.name]
            unit, lacking, deadlines = routing.rate * self._period, -product.opening_stock, list[int]()
            for hour, quantity in [*sorted(needs[product.name]), (horizon, product.closing_stock)]:
                lacking += quantity
                # One unit more than the horizon holds is enough to show that it cannot be done.
                units = min(math.ceil(lacking / unit - 1e-9), self._periods(horizon) + 1)
                deadlines += [self._periods(hour)] * (units - len(deadlines))
            holding = product.holding_cost * unit * self._period
            items.append(Item(product.name, self._periods(routing.setup_hours), routing.setup_cost, holding, deadlines))
        return Stage(items, self._periods(horizon))

    def runs(self, stage: Stage, schedule: list[int]) -> list[Run]:
        runs = []
        for batch in stage.shifted_right(schedule):
            routing = self._routings[stage.items[batch.item].name]
            start, end = batch.start * self._period, batch.end * self._period
            quantity = (batch.end - batch.start) * (routing.lot_multiple or 0.0)
            runs.append(Run(routing.machine, routing.product, start - routing.setup_hours, start, end, quantity))
        return runs

    def _periods(self, hours: float) -> int:
        return max(math.floor(hours / self._period + 1e-6), 0)
