"""The linear program of a schedule's sequence: runs keep their order, and their place between downtimes."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable
from itertools import groupby
from operator import itemgetter

from lotsched.plan import HOUR_TOLERANCE, Run
from lotsched.solvers.batch.candidates import Candidate
from lotsched.solvers.batch.model.model import Model
from lotsched.solvers.batch.polish.program import Program, constant
from lotsched.solvers.batch.polish.slots import Slot
from lotsched.solvers.batch.polish.stocks import Stocks


class Sequence:
    """No run's start or length changes by more than `reach` hours. Runs that touch a count may cross it `earlier`."""

    def __init__(
        self, model: Model, found: Candidate, reach: float, halted: Callable[[], bool], *, earlier: bool
    ) -> None:
        self._model, self._program, self._reach = model, Program(halted), reach
        self._least_gain = 1e-7 * abs(found.rank.cost) + 1e-9
        self._kept = set(model.shop.kept_runs)
        runs = defaultdict(list)
        for run in found.schedule.runs:
            runs[run.machine].append(run)
        self._slots = {machine: self._add_machine(machine, own) for machine, own in runs.items()}
        slots = [slot for own in self._slots.values() for slot in own]
        Stocks(self._program, model, found.account, earlier=earlier).add(slots)

    def _add_machine(self, machine: str, runs: list[Run]) -> list[Slot]:
        model, program, shop = self._model, self._program, self._model.shop
        stops = [(0.0, 0.0), *shop.downtime_of(machine), (math.inf, math.inf)]
        slots: list[Slot] = []
        for _, group in groupby(runs, lambda run: run.product if machine in shop.keeps_setup else run):
            campaign = list(group)
            for run in campaign:
                slot = self._add_run(run, may_vanish=len(campaign) > 1)
                before = slots[-1].run.product if slots else shop.set_up_for[machine]
                setup = run.start - run.setup_start if slot.is_kept else shop.setup(machine, before, run.product).hours
                begin = slot.start + constant(-setup)
                if slots:
                    program.at_most(slots[-1].end, begin)
                if not slot.is_kept:
                    stop = bisect_right(stops, run.start + HOUR_TOLERANCE, key=itemgetter(1))
                    program.at_most(constant(max(stops[stop - 1][1], shop.frozen_until)), begin)
                    program.at_most(slot.end, constant(min(stops[stop][0], model.horizon)))
                slots.append(slot)
            if min_lot := shop.recipes[campaign[0].product, machine].min_lot:
                program.at_most(constant(min_lot), [term for slot in slots[-len(campaign) :] for term in slot.quantity])
        return slots

    def _add_run(self, run: Run, *, may_vanish: bool) -> Slot:
        program, reach = self._program, self._reach
        rate, running_cost, step, least, most = self._model.routing(run)[
            ["rate", "running_cost", "step", "min_run", "max_lot"]
        ].item()
        if run in self._kept:
            return Slot(run, constant(run.start), constant(run.quantity), rate, True)
        start, quantity = program.column(run.start, run.start - reach, run.start + reach), constant(run.quantity)
        if not self._model.shop.recipes[run.product, run.machine].lot_multiple:
            leeway = math.ceil(min(reach * rate, most) / step) * step
            lower, upper = max(0.0 if may_vanish else least, run.quantity - leeway), run.quantity + leeway
            quantity = program.column(run.quantity, lower, min(upper, max(most, run.quantity)), step)
        program.charge(quantity, running_cost / rate)
        # Where its hour makes no difference, a run goes as late as it can, and so closes up with the next.
        program.charge(start, -1e-6 * self._model.scale / self._model.scales.run_hours)
        return Slot(run, start, quantity, rate, False)

    def best_runs(self) -> list[Run] | None:
        """The runs that are not kept, or None if the program finds nothing better."""
        if not self._program.solve(self._least_gain):
            return None
        runs, shop = [], self._model.shop
        for machine, slots in self._slots.items():
            before = shop.set_up_for[machine]
            for slot in slots:
                product, step = slot.run.product, float(self._model.routing(slot.run)["step"])
                start, quantity = (
                    self._program.value(slot.start),
                    round(self._program.value(slot.quantity) / step) * step,
                )
                if quantity and not slot.is_kept:
                    begin = start - shop.setup(machine, before, product).hours
                    runs.append(Run(machine, product, begin, start, start + quantity / slot.rate, quantity))
                before = product if quantity or slot.is_kept else before
        return runs
