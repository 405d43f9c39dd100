"""The linear program of a schedule's sequence: runs keep their order, and their place between downtimes and pauses."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import groupby
from operator import itemgetter

from lotsched.plan import HOUR_TOLERANCE, Run
from lotsched.solvers.batch.candidates import Candidate
from lotsched.solvers.batch.model.model import Model
from lotsched.solvers.batch.polish.program import Program, Terms, constant, times
from lotsched.solvers.batch.polish.resources import keep_resources
from lotsched.solvers.batch.polish.slots import Slot
from lotsched.solvers.batch.polish.stocks import Stocks
from lotsched.solvers.batch.polish.stretches import Stretches, fixed

# A quantity this near a whole number of steps, in steps, is that number.
_STEP_ROUNDING = 1e-9


class Sequence:
    """No run's start or length changes by more than `reach` hours. Runs that touch a count may cross it `earlier`."""

    def __init__(
        self, model: Model, found: Candidate, reach: float, halted: Callable[[], bool], *, earlier: bool
    ) -> None:
        self._model, self._shop, self._program, self._reach = model, model.shop, Program(halted), reach
        self._least_gain = 1e-7 * abs(found.rank.cost) + 1e-9
        self._kept = set(model.kept_runs)
        # Where its hour makes no difference, work goes as late as it can, and so closes up with what follows.
        self._tie_break = -1e-6 * model.scale / model.scales.run_hours
        runs = defaultdict(list)
        for run in found.schedule.runs:
            if run.counted_quantity or not run.finished:
                runs[run.machine].append(model.shop.as_item_run(run)._replace(quantity=run.counted_quantity))
        self._slots = {machine: self._add_machine(machine, own) for machine, own in runs.items()}
        slots = [slot for own in self._slots.values() for slot in own]
        Stocks(self._program, model, found.account, earlier=earlier).add(slots)
        if model.shop.resources:
            keep_resources(self._program, model.shop, self._slots)

    def _add_machine(self, machine: str, runs: list[Run]) -> list[Slot]:
        program, shop = self._program, self._shop
        stretches = Stretches(program, shop.pauses_of(machine))
        stops = [(0.0, 0.0), *shop.downtime_of(machine), (math.inf, math.inf)]
        slots: list[Slot] = []
        for _, group in groupby(runs, lambda run: run.product if machine in shop.keeps_setup else run):
            campaign = list(group)
            for run in campaign:
                setup = shop.setup_after(machine, slots[-1].run.product if slots else None, run.product).hours
                if run in self._kept:
                    slot = self._kept_slot(run, stretches, setup)
                else:
                    slot = self._free_slot(run, stretches, setup, shares_setup=len(campaign) > 1)
                    stop = bisect_right(stops, run.start + HOUR_TOLERANCE, key=itemgetter(1))
                    opens, closes = max(stops[stop - 1][1], shop.frozen_until), min(stops[stop][0], self._model.horizon)
                    program.at_most(constant(stretches.net(opens)), slot.net_setup_start)
                    program.at_most(slot.net_end, constant(stretches.net(closes)))
                if slots:
                    program.at_most(slots[-1].net_end, slot.net_setup_start)
                slots.append(slot)
            name, own = campaign[0].product, slots[-len(campaign) :]
            made = shop.campaign_before(machine, name) if len(own) == len(slots) else 0.0
            if (lacking := shop.recipes[name, machine].min_lot - made) > 0 and not all(slot.is_kept for slot in own):
                program.at_most(constant(lacking), [term for slot in own for term in slot.quantity])
        return slots

    def _kept_slot(self, run: Run, stretches: Stretches, setup: float) -> Slot:
        recipe = self._shop.recipes[run.product, run.machine]
        begin, start, end = (constant(stretches.net(hour)) for hour in (run.setup_start, run.start, run.end))
        hours = max(stretches.net(run.end) - stretches.net(run.start), HOUR_TOLERANCE)
        output = constant(run.quantity), run.quantity / hours, 1 / recipe.rate
        return Slot(run, stretches, begin, setup, start, end, fixed(run.start), fixed(run.end), *output, True)

    def _free_slot(self, run: Run, stretches: Stretches, setup: float, *, shares_setup: bool) -> Slot:
        program, shop, reach = self._program, self._shop, self._reach
        recipe, needs = shop.recipes[run.product, run.machine], shop.needs_of(run.product, run.machine)
        now, hours, unit_hours = stretches.net(run.start), recipe.hours(run.quantity), 1 / recipe.rate
        start = program.column(now, now - reach, now + reach)
        quantity = self._quantity(run, may_vanish=shares_setup and not needs)
        end = start + times(quantity, unit_hours)
        if recipe.batch_size:
            end += constant(hours - run.quantity * unit_hours)
        program.charge(quantity, recipe.running_cost * unit_hours)
        program.charge(start, self._tie_break)
        begin = start + constant(-setup)
        if setup and any(need.during == "setup" for need in needs):
            # The crew may be free only some time before the run.
            latest, begin = begin, program.column(stretches.net(run.setup_start))
            program.at_most(begin, latest)
            program.charge(begin, self._tie_break)
        first, last = stretches.moment(start), stretches.moment(end, is_end=True)
        if not recipe.can_pause:
            stretches.keep_unbroken(first, last, shop.plant_breaks)
        rate = run.quantity / hours if recipe.batch_size else recipe.rate
        return Slot(run, stretches, begin, setup, start, end, first, last, quantity, rate, unit_hours, False)

    def _quantity(self, run: Run, *, may_vanish: bool) -> Terms:
        """A run of fixed batches keeps their number."""
        shop = self._shop
        recipe, item = shop.recipes[run.product, run.machine], shop.items[run.product]
        # The output of a batch up to some moment is its quantity times a time, which is not linear.
        is_watched = item.phases[0].transport == "continuous" or item.store or shop.stock_count_hours
        if recipe.lot_multiple or (recipe.batch_size and is_watched):
            return constant(run.quantity)
        step, least, most = self._model.routing(run)[["step", "min_run", "max_lot"]].item()
        rate = run.quantity / recipe.hours(run.quantity) if recipe.batch_size else recipe.rate
        leeway = math.ceil(min(self._reach * rate, most) / step) * step
        lower = max(0.0 if may_vanish else least, run.quantity - leeway)
        upper = min(run.quantity + leeway, max(most, run.quantity))
        if recipe.batch_size:
            full = math.ceil(run.quantity / recipe.batch_size - _STEP_ROUNDING) * recipe.batch_size
            lower = max(lower, (math.floor((full - recipe.batch_size) / step + _STEP_ROUNDING) + 1) * step)
            upper = min(upper, math.floor(full / step + _STEP_ROUNDING) * step)
        if lower >= upper:
            return constant(run.quantity)
        return self._program.column(run.quantity, lower, upper, step)

    def best_runs(self) -> list[Run] | None:
        """The runs that are not kept, which name items. None if the program finds nothing better."""
        if not self._program.solve(self._least_gain):
            return None
        return [run for machine, slots in self._slots.items() for run in self._runs_on(machine, slots)]

    def _runs_on(self, machine: str, slots: list[Slot]) -> Iterator[Run]:
        shop, value = self._shop, self._program.value
        before: str | None = None
        has_pauses = bool(shop.pauses_of(machine))
        for slot in slots:
            name, quantity = slot.run.product, value(slot.quantity)
            if quantity != slot.run.quantity:
                step = float(self._model.routing(slot.run)["step"])
                quantity = round(quantity / step) * step
            if quantity and not slot.is_kept:
                start, setup = value(slot.net_start), shop.setup_after(machine, before, name).hours
                begin = min(value(slot.net_setup_start), start - setup)
                end = start + shop.recipes[name, machine].hours(quantity)
                if has_pauses:
                    pauses = slot.stretches.pauses
                    (begin, start), end = pauses.start_at([begin, start]).tolist(), float(pauses.end_at(end))
                yield Run(machine, name, begin, start, end, quantity)
            before = name if quantity else before
