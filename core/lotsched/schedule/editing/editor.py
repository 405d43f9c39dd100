"""Move, resize, split, merge, add, delete and pin runs. Setups always follow the new order."""

import math
from collections.abc import Collection, Iterable
from functools import cached_property

from lotsched.plan import HOUR_TOLERANCE, Plan, Run, Schedule, refusal
from lotsched.plan.limits import MAX_HOURS, MAX_NUMBER
from lotsched.plan.pieces import is_counted_in_pieces
from lotsched.plan.shop import Recipe, shop_of
from lotsched.plan.wording import did_you_mean, figure, listed, quoted
from lotsched.schedule.batches import nearest_full_batches, quantity_in
from lotsched.schedule.editing.timing import MachineTime
from lotsched.schedule.numbering import numbered


class Editor:
    """Works on one schedule over a horizon, and never changes it.

    `moved`, `resized`, `new_run` and the `with_` methods shape a single run; the others return a new schedule. Runs
    keep their rows, and new ones come last. A `product` is named as the shop's item, so each step has its own name.
    What makes no sense at all raises `PlanError`.
    """

    def __init__(self, plan: Plan, schedule: Schedule) -> None:
        self.plan, self.shop = plan, shop_of(plan)
        self._schedule = self._numbered(schedule)
        self.runs = self._schedule.runs
        self._times: dict[str, MachineTime] = {}

    def item_of(self, run: Run) -> str:
        return self.shop.as_item_run(run).product

    def time_on(self, machine: str) -> MachineTime:
        if machine not in self._times:
            self._times[machine] = MachineTime(self.shop, machine)
        return self._times[machine]

    def machines_for(self, product: str) -> list[str]:
        return [name for name in self.shop.machines if (product, name) in self.shop.recipes]

    def recipe(self, product: str, machine: str) -> Recipe:
        shop = self.shop
        if product not in shop.items:
            raise refusal(f"There is no product {quoted(product)}.{did_you_mean(product, shop.items)}")
        if machine not in shop.machines:
            raise refusal(f"There is no machine {quoted(machine)}.{did_you_mean(machine, shop.machines)}")
        if (product, machine) not in shop.recipes:
            if shop.items[product].is_bought:
                raise refusal(f"{product} is bought, not made. To make it, give it a routing.")
            raise refusal(f"{machine} cannot make {product}. Use {listed(self.machines_for(product), 'or')}.")
        return shop.recipes[product, machine]

    def products_of(self, machine: str) -> list[str]:
        return [name for name in self.shop.items if (name, machine) in self.shop.recipes]

    def rows_on(self, machine: str) -> list[int]:
        """The rows of a machine's runs, in the order in which they run."""
        return _rows_on(self.runs, machine)

    def with_quantity(self, run: Run, quantity: float) -> Run:
        """The run with the end that this quantity takes, on its machine and at its load. Pieces are whole.

        A run that would start in a pause starts after it, and one that may not pause goes to where it fits.
        """
        if not 0 < quantity <= MAX_NUMBER:
            raise refusal(f"A run cannot make {quantity:g}. Enter a quantity above 0, or delete the run.")
        if not 0 < run.load <= 1 + 1e-9:
            raise refusal(f"A load of {run.load * 100:g} % is not possible. Enter more than 0, up to 100.")
        if run.load != 1 and not self.plan.allows_part_load:
            raise refusal(f"A load of {run.load * 100:g} % is not possible: machines are on or off only. Enter 100.")
        recipe = self.recipe(self.item_of(run), run.machine)
        if is_counted_in_pieces(self.shop.items[self.item_of(run)].unit) and not run.has_begun and self.shop.horizon:
            quantity = _whole(quantity, 1.0)
        hours = recipe.hours_left(quantity, run.made_before) / run.load
        if not (abs(run.start) <= MAX_HOURS and run.start + hours <= MAX_HOURS):
            raise refusal(f"The run would lie beyond hour {figure(MAX_HOURS)}. Enter an earlier time or a smaller lot.")
        return self._timed(run._replace(quantity=quantity), hours)

    def with_product(self, run: Run, product: str) -> Run:
        self.recipe(product, run.machine)
        return self.with_quantity(self.shop.as_plan_run(run._replace(product=product, step=None)), run.quantity)

    def with_setup(self, before: Run | None, run: Run) -> Run:
        """The run with the setup that it needs after another, done just before it starts.

        A setup that needs a crew stays where it was while there is time for it, since the crew may not be free later.
        """
        if run.has_begun:
            return run
        hours, time = self.setup_hours(before, run), self.time_on(run.machine)
        if (
            hours
            and (run.machine, run.setup_start, run.start) in self._crewed_setups
            and run.setup_start >= (before.end if before else 0.0) - HOUR_TOLERANCE
            and time.hours_between(run.setup_start, run.start) >= hours - HOUR_TOLERANCE
        ):
            return run
        setup_start = time.pauses.before(run.start, hours)
        return run._replace(setup_start=setup_start) if abs(setup_start - run.setup_start) > 1e-9 else run

    def moved(self, run: Run, machine: str, start: float) -> Run:
        """The same lot at another time or place."""
        setup_start = self.time_on(machine).pauses.before(start, self._setup_allowance(run))
        return self.with_quantity(run._replace(machine=machine, setup_start=setup_start, start=start), run.quantity)

    def resized(self, run: Run, *, start: float | None = None, end: float | None = None) -> Run:
        """The run with one edge moved, as near as whole multiples and batches allow."""
        recipe, time = self.recipe(self.item_of(run), run.machine), self.time_on(run.machine)
        hours = time.hours_between(run.start if start is None else start, run.end if end is None else end)
        if not hours > HOUR_TOLERANCE:
            raise refusal("A run must end after it starts. To remove it, delete it.")
        before = run.made_before or 0.0
        quantity = _lot_for(recipe, hours * run.load + recipe.hours_left(before, run.quantity)) - before
        if math.isinf(recipe.rate) and recipe.hours(before + quantity) == recipe.hours(run.lot):
            quantity = run.quantity  # the same batches, of which the last need not be full
        if start is None:
            return self.with_quantity(run, quantity)
        start = time.pauses.before(run.end, recipe.hours(quantity) / run.load)
        return self.moved(run._replace(quantity=quantity), run.machine, start)

    def new_run(self, machine: str, product: str, start: float) -> Run:
        """A lot like the product's others, or as much as fits before the next run, within the lot limits."""
        recipe = self.recipe(product, machine)
        lots = sorted(run.quantity for run in self.runs if self.item_of(run) == product)
        usual = lots[len(lots) // 2] if lots else recipe.batch_size or recipe.rate * (self.shop.horizon or 0) / 20
        later = [run.setup_start for run in self.runs if run.machine == machine and run.setup_start > start]
        free_hours = self.time_on(machine).hours_between(start, min([*later, self.shop.horizon or MAX_HOURS]))
        fits = quantity_in(recipe, free_hours)
        quantity = max(min(usual, fits if fits > HOUR_TOLERANCE else usual, recipe.max_lot), recipe.min_lot)
        run = self.shop.as_plan_run(Run(machine, product, start, start, start, 0))
        return self.with_quantity(run, _whole(quantity, recipe.lot_multiple))

    def put(self, row: int | None, run: Run, *, make_room: bool = False) -> Schedule:
        """Replaces the run in a row, or adds one. To `make_room`, runs that would overlap on its machine go later."""
        runs = list(self.runs)
        if row is None:
            runs.append(_as_new(run))
        else:
            if problem := fixed_by_progress(runs[row], run):
                raise refusal(f"{problem}. {_remedy_for(runs[row])}")
            runs[row] = run._replace(number=runs[row].number)
        self._fit_setups(runs, {run.machine} if row is None else {run.machine, self.runs[row].machine})
        if make_room:
            self._push_apart(runs, len(runs) - 1 if row is None else row)
        return self._schedule_of(runs)

    def split(self, row: int, hour: float) -> Schedule:
        """Cuts a run in two. The second part starts after the setup that it needs, and pushes what is in its way."""
        run = self.runs[row]
        recipe, time = self.recipe(self.item_of(run), run.machine), self.time_on(run.machine)
        self._refuse_reported([row])
        before = run.made_before or 0.0
        hours = time.hours_between(run.start, hour) * run.load + recipe.hours_left(before, run.quantity)
        lot = nearest_full_batches(recipe, hours) if recipe.batch_size else hours * recipe.rate
        first = _whole(lot, recipe.lot_multiple) - before
        if not 1e-6 < first / run.quantity < 1 - 1e-6:
            raise refusal("The run cannot be split there: one part would be empty. Choose a time nearer its middle.")
        head = self.with_quantity(run, first)
        rest = run.quantity - first
        tail = self._set_up_from(
            _as_new(run)._replace(quantity=rest), head.end, self.setup_hours(run, run), recipe.hours(rest) / run.load
        )
        runs = [*self.runs[:row], head, *self.runs[row + 1 :], tail]
        if tail.end > run.end + HOUR_TOLERANCE:
            self._push_apart(runs, len(runs) - 1)
        return self._schedule_of(runs)

    def next_of_same(self, row: int) -> int | None:
        """The next run of the same product and step on the same machine."""
        run = self.runs[row]
        rows = [other for other in self.rows_on(run.machine) if self.item_of(self.runs[other]) == self.item_of(run)]
        return next(iter(rows[rows.index(row) + 1 :]), None)

    def merge(self, rows: Collection[int]) -> Schedule:
        """One run in the place of the earliest, making as much as all of them. It pushes what is in its way."""
        if len(rows) < 2 or len({self.runs[row].product for row in rows}) > 1:
            raise refusal("Only runs of one product can be merged. Select two or more of them.")
        if len({self.item_of(self.runs[row]) for row in rows}) > 1:
            raise refusal("These runs are different steps of the product. Select runs of one step.")
        self._refuse_reported(rows)
        first = min(rows, key=lambda row: self.runs[row].start)
        runs = list(self.runs)
        runs[first] = self.with_quantity(runs[first], sum(runs[row].quantity for row in rows))
        gone = set(rows) - {first}
        kept = self._without(runs, gone)
        self._push_apart(kept, first - sum(row < first for row in gone))
        return self._schedule_of(kept)

    def delete(self, rows: Collection[int]) -> Schedule:
        self._refuse_reported(rows)
        return self._schedule_of(self._without(list(self.runs), set(rows)))

    def pin(self, rows: Collection[int], pinned: bool) -> Schedule:
        chosen = set(rows)
        return self._schedule_of(r._replace(pinned=pinned) if row in chosen else r for row, r in enumerate(self.runs))

    def setup_hours(self, before: Run | None, run: Run) -> float:
        """The setup that a run needs after another, or as the first on its machine."""
        shop, item = self.shop, self.item_of(run)
        if (item, run.machine) not in shop.recipes:
            return self._setup_allowance(run)
        if before and self.item_of(before) not in shop.items:
            return shop.setup(run.machine, None, item).hours
        return shop.setup_after(run.machine, self.item_of(before) if before else None, item).hours

    def pushed(self, before: Run | None, run: Run, free: float) -> Run:
        """The run as early as it can follow another, on a machine that is free from an hour. It skips downtime."""
        setup_hours = self.setup_hours(before, run)
        hours = self.time_on(run.machine).hours_between(run.start, run.end)
        pushed = self._set_up_from(run, free, setup_hours, hours)
        for start, end in self.shop.downtime_of(run.machine):
            if start < pushed.end and end > pushed.setup_start:
                pushed = self._set_up_from(run, end, setup_hours, hours)
        return pushed

    def _refuse_reported(self, rows: Iterable[int]) -> None:
        for run in (self.runs[row] for row in rows if self.runs[row].is_reported):
            raise refusal(f"Run {run.number} has a report from the floor. {_remedy_for(run)}")

    @cached_property
    def _crewed_setups(self) -> set[tuple[str, float, float]]:
        shop = self.shop
        return {
            (run.machine, run.setup_start, run.start)
            for run in (self.runs if shop.resources else ())
            if (key := (self.item_of(run), run.machine)) in shop.recipes
            and any(need.during == "setup" for need in shop.needs_of(*key))
        }

    def _setup_allowance(self, run: Run) -> float:
        return self.time_on(run.machine).hours_between(run.setup_start, run.start)

    def _timed(self, run: Run, hours: float, *, only_later: bool = False) -> Run:
        """The run with so many hours of work, from its start or the nearest hour that its pauses allow."""
        time, recipe = self.time_on(run.machine), self.shop.recipes.get((self.item_of(run), run.machine))
        start, setup_hours = time.pauses.resumed(run.start), self._setup_allowance(run)
        if run.has_begun:
            start = run.start
        elif recipe and not recipe.can_pause:
            start = time.unbroken_start(start, hours, setup_hours, only_later=only_later)
        setup_start = run.setup_start if start == run.start else time.pauses.before(start, setup_hours)
        return run._replace(setup_start=setup_start, start=start, end=time.pauses.after(start, hours))

    def _set_up_from(self, run: Run, free: float, setup_hours: float, hours: float) -> Run:
        """The run as early as it can be, on a machine that is free from an hour."""
        pauses = self.time_on(run.machine).pauses
        free = pauses.resumed(free)
        return self._timed(
            run._replace(setup_start=free, start=pauses.after(free, setup_hours)), hours, only_later=True
        )

    def _without(self, runs: list[Run], gone: set[int]) -> list[Run]:
        kept = [run for row, run in enumerate(runs) if row not in gone]
        self._fit_setups(kept, {runs[row].machine for row in gone})
        return kept

    def _fit_setups(self, runs: list[Run], machines: set[str]) -> None:
        for machine in machines:
            before = None
            for row in _rows_on(runs, machine):
                before = runs[row] = self.with_setup(before, runs[row])

    def _push_apart(self, runs: list[Run], first: int) -> None:
        """Delays the run in row `first` and those after it, as far as they overlap.

        Other runs stay where they are if they are pinned or have begun.
        """
        machine = runs[first].machine
        rows = _rows_on(runs, machine)
        position = rows.index(first)
        free = max((runs[row].end for row in rows[:position]), default=-math.inf)
        for before, row in zip([None, *rows][position:], rows[position:], strict=False):
            run = runs[row]
            if run.setup_start < free - HOUR_TOLERANCE and (row == first or not run.pinned) and not run.has_begun:
                runs[row] = self.pushed(None if before is None else runs[before], run, free)
            elif row != first and run.setup_start >= free - HOUR_TOLERANCE:
                return
            free = max(free, runs[row].end)

    def _schedule_of(self, runs: Iterable[Run]) -> Schedule:
        old = self._schedule
        return self._numbered(Schedule(tuple(runs), old.cycle_hours, old.opening_stock, last_number=old.last_number))

    def _numbered(self, schedule: Schedule) -> Schedule:
        return schedule if self.plan.IS_CYCLIC else numbered(schedule)


def fixed_by_progress(old: Run, new: Run) -> str | None:
    """Why a run cannot be changed so. One that is under way can only be made longer or shorter."""
    if old.finished and old._replace(pinned=new.pinned) != new:
        return f"Run {old.number} is finished"
    if old.has_begun and ((old[:2], old.step) != (new[:2], new.step) or abs(old.start - new.start) > HOUR_TOLERANCE):
        return f"Run {old.number} is under way"
    return None


def _remedy_for(run: Run) -> str:
    if run.is_reported:
        return "Take its report back first, or roll the plan forward."
    return "Shorten or delete it, and add a run for the rest."


def _as_new(run: Run) -> Run:
    return run._replace(number=None, made=None, finished=False, made_before=None)


def _rows_on(runs: Iterable[Run], machine: str) -> list[int]:
    return [row for _, row in sorted((run.start, row) for row, run in enumerate(runs) if run.machine == machine)]


def _lot_for(recipe: Recipe, hours: float) -> float:
    """The lot whose time is nearest to so many hours."""
    fits = 0.0 if math.isinf(recipe.rate) else quantity_in(recipe, hours)
    return _whole(fits or nearest_full_batches(recipe, hours), recipe.lot_multiple)


def _whole(quantity: float, multiple: float) -> float:
    return max(1, round(quantity / multiple)) * multiple if multiple else quantity
