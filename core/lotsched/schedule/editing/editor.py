"""Move, resize, split, merge, add, delete and pin runs. Setups always follow the new order."""

import math
from collections.abc import Collection, Iterable

from lotsched.plan import HOUR_TOLERANCE, Plan, Run, Schedule, refusal
from lotsched.plan.limits import MAX_HOURS, MAX_NUMBER
from lotsched.plan.shop import Recipe, shop_of
from lotsched.plan.wording import did_you_mean, figure, listed, quoted


class Editor:
    """Works on one schedule over a horizon, and never changes it.

    `moved`, `resized`, `with_quantity` and `new_run` shape a single run; the other methods return a new schedule.
    Runs keep their rows, and new ones come last. What makes no sense at all raises `PlanError`.
    """

    def __init__(self, plan: Plan, schedule: Schedule) -> None:
        self.plan, self.shop = plan, shop_of(plan)
        self.runs = schedule.runs
        self._schedule = schedule

    def recipe(self, product: str, machine: str) -> Recipe:
        shop = self.shop
        if product not in shop.items:
            raise refusal(f"There is no product {quoted(product)}.{did_you_mean(product, shop.items)}")
        if machine not in shop.machines:
            raise refusal(f"There is no machine {quoted(machine)}.{did_you_mean(machine, shop.machines)}")
        if (product, machine) not in shop.recipes:
            able = [name for name in shop.machines if (product, name) in shop.recipes]
            raise refusal(f"{machine} cannot make {product}. Use {listed(able, 'or')}.")
        return shop.recipes[product, machine]

    def products_of(self, machine: str) -> list[str]:
        return [name for name in self.shop.items if (name, machine) in self.shop.recipes]

    def rows_on(self, machine: str) -> list[int]:
        """The rows of a machine's runs, in the order in which they run."""
        return _rows_on(self.runs, machine)

    def with_quantity(self, run: Run, quantity: float) -> Run:
        """The run with the end that this quantity takes, on its machine and at its load."""
        if not 0 < quantity <= MAX_NUMBER:
            raise refusal(f"A run cannot make {quantity:g}. Enter a quantity above 0, or delete the run.")
        if not 0 < run.load <= 1 + 1e-9:
            raise refusal(f"A load of {run.load * 100:g} % is not possible. Enter more than 0, up to 100.")
        end = run.start + quantity / (self.recipe(run.product, run.machine).rate * run.load)
        if not (abs(run.start) <= MAX_HOURS and end <= MAX_HOURS):
            raise refusal(f"The run would lie beyond hour {figure(MAX_HOURS)}. Enter an earlier time or a smaller lot.")
        return run._replace(end=end, quantity=quantity)

    def moved(self, run: Run, machine: str, start: float) -> Run:
        """The same lot at another time or place."""
        setup_start = start - (run.start - run.setup_start)
        return self.with_quantity(run._replace(machine=machine, setup_start=setup_start, start=start), run.quantity)

    def resized(self, run: Run, *, start: float | None = None, end: float | None = None) -> Run:
        """The run with one edge moved, as near as whole multiples allow."""
        recipe = self.recipe(run.product, run.machine)
        hours = (run.end if end is None else end) - (run.start if start is None else start)
        if not hours > HOUR_TOLERANCE:
            raise refusal("A run must end after it starts. To remove it, delete it.")
        speed = recipe.rate * run.load
        sized = self.with_quantity(run, _whole(hours * speed, recipe.lot_multiple))
        return sized if start is None else self.moved(sized, run.machine, run.end - sized.quantity / speed)

    def new_run(self, machine: str, product: str, start: float) -> Run:
        """A lot like the product's others, or as much as fits before the next run, within the lot limits."""
        recipe = self.recipe(product, machine)
        lots = sorted(run.quantity for run in self.runs if run.product == product)
        usual = lots[len(lots) // 2] if lots else recipe.rate * (self.shop.horizon or 0) / 20
        later = [run.setup_start for run in self.runs if run.machine == machine and run.setup_start > start]
        fits = (min([*later, self.shop.horizon or math.inf]) - start) * recipe.rate
        quantity = max(min(usual, fits if fits > HOUR_TOLERANCE else usual, recipe.max_lot), recipe.min_lot)
        return self.with_quantity(Run(machine, product, start, start, start, 0), _whole(quantity, recipe.lot_multiple))

    def put(self, row: int | None, run: Run, *, make_room: bool = False) -> Schedule:
        """Replaces the run in a row, or adds one. To `make_room`, runs that would overlap on its machine go later."""
        runs = list(self.runs)
        if row is None:
            runs.append(run)
        else:
            runs[row] = run
        self._fit_setups(runs, {run.machine} if row is None else {run.machine, self.runs[row].machine})
        if make_room:
            self._push_apart(runs, len(runs) - 1 if row is None else row)
        return self._schedule_of(runs)

    def split(self, row: int, hour: float) -> Schedule:
        """Cuts a run in two. The second part starts after the setup that it needs, and pushes what is in its way."""
        run = self.runs[row]
        recipe = self.recipe(run.product, run.machine)
        first = _whole((hour - run.start) * recipe.rate * run.load, recipe.lot_multiple)
        if not 1e-6 < first / run.quantity < 1 - 1e-6:
            raise refusal("The run cannot be split there: one part would be empty. Choose a time nearer its middle.")
        head = self.with_quantity(run, first)
        start = head.end + self.shop.setup(run.machine, run.product, run.product).hours
        tail = self.with_quantity(run._replace(setup_start=head.end, start=start), run.quantity - first)
        runs = [*self.runs[:row], head, *self.runs[row + 1 :], tail]
        if tail.end > run.end + HOUR_TOLERANCE:
            self._push_apart(runs, len(runs) - 1)
        return self._schedule_of(runs)

    def next_of_same(self, row: int) -> int | None:
        """The next run of the same product on the same machine."""
        run = self.runs[row]
        rows = [other for other in self.rows_on(run.machine) if self.runs[other].product == run.product]
        return next(iter(rows[rows.index(row) + 1 :]), None)

    def merge(self, rows: Collection[int]) -> Schedule:
        """One run in the place of the earliest, making as much as all of them. It pushes what is in its way."""
        if len(rows) < 2 or len({self.runs[row].product for row in rows}) > 1:
            raise refusal("Only runs of one product can be merged. Select two or more of them.")
        first = min(rows, key=lambda row: self.runs[row].start)
        runs = list(self.runs)
        runs[first] = self.with_quantity(runs[first], sum(runs[row].quantity for row in rows))
        gone = set(rows) - {first}
        kept = self._without(runs, gone)
        self._push_apart(kept, first - sum(row < first for row in gone))
        return self._schedule_of(kept)

    def delete(self, rows: Collection[int]) -> Schedule:
        return self._schedule_of(self._without(list(self.runs), set(rows)))

    def pin(self, rows: Collection[int], pinned: bool) -> Schedule:
        chosen = set(rows)
        return self._schedule_of(r._replace(pinned=pinned) if row in chosen else r for row, r in enumerate(self.runs))

    def setup_hours(self, before: Run | None, run: Run) -> float:
        """The setup that a run needs after another, or as the first on its machine."""
        shop = self.shop
        if (run.product, run.machine) not in shop.recipes:
            return run.start - run.setup_start
        previous = before.product if before else shop.set_up_for.get(run.machine)
        return shop.setup(run.machine, previous if previous in shop.items else None, run.product).hours

    def _without(self, runs: list[Run], gone: set[int]) -> list[Run]:
        kept = [run for row, run in enumerate(runs) if row not in gone]
        self._fit_setups(kept, {runs[row].machine for row in gone})
        return kept

    def _fit_setups(self, runs: list[Run], machines: set[str]) -> None:
        for machine in machines:
            before = None
            for row in _rows_on(runs, machine):
                run = runs[row]
                setup_start = run.start - self.setup_hours(before, run)
                if abs(setup_start - run.setup_start) > 1e-9:
                    runs[row] = run._replace(setup_start=setup_start)
                before = run

    def _push_apart(self, runs: list[Run], first: int) -> None:
        """Delays the run in row `first` and those after it, as far as they overlap.

        Other pinned runs stay where they are, and a pushed run skips downtime.
        """
        machine = runs[first].machine
        rows, stops = _rows_on(runs, machine), self.shop.downtime_of(machine)
        position = rows.index(first)
        free = max((runs[row].end for row in rows[:position]), default=-math.inf)
        for row in rows[position:]:
            run = runs[row]
            if run.setup_start < free - HOUR_TOLERANCE and (row == first or not run.pinned):
                for start, end in stops:
                    if start < free + run.end - run.setup_start and end > free:
                        free = end
                delay = free - run.setup_start
                runs[row] = run._replace(setup_start=free, start=run.start + delay, end=run.end + delay)
            elif row != first and run.setup_start >= free - HOUR_TOLERANCE:
                return
            free = max(free, runs[row].end)

    def _schedule_of(self, runs: Iterable[Run]) -> Schedule:
        return Schedule(tuple(runs), self._schedule.cycle_hours, self._schedule.opening_stock)


def _rows_on(runs: Iterable[Run], machine: str) -> list[int]:
    return [row for _, row in sorted((run.start, row) for row, run in enumerate(runs) if run.machine == machine)]


def _whole(quantity: float, multiple: float) -> float:
    return max(1, round(quantity / multiple)) * multiple if multiple else quantity
