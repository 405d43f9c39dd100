"""What keeps a run from starting sooner, with the other runs on its machine left where they are.

Each rule gives the earliest start that it allows, and the latest of those holds the run. A component counts from when
its own run could deliver it, so a chain of runs that are timed backward from their need leads to its true root.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from lotsched.plan import HOUR_TOLERANCE, Run
from lotsched.plan.batch import Component
from lotsched.plan.intervals import merged
from lotsched.plan.wording import figure, listed
from lotsched.schedule import shared_resources, stores
from lotsched.schedule.account import Account
from lotsched.schedule.causes.hold import Hold
from lotsched.schedule.curve import Curve, Floats
from lotsched.schedule.pauses import Pauses

# Hours this near count as one moment. A solver's times are exact only to a few tolerances.
NEAR = 100 * HOUR_TOLERANCE
# A machine is called full if runs, setups and stops take this share of the hours.
_FULL_SHARE = 0.9
# A store that fills up only in this last share of a run would be no fuller if the run came sooner.
_LAST_SHARE = 0.01
# A chain of components is followed so many stages back.
_MOST_STAGES = 50
_FIRST_POINTS_SEARCHED = 32


class RunHolds:
    """Runs are named by their rows. Each is worked out once, when it is first asked about."""

    def __init__(self, runs: Sequence[Run], account: Account) -> None:
        self._runs, self._account, self._times = runs, account, account.times
        self._shop = account.times.shop
        self._when = self._shop.plan.when
        self._known: dict[int, Hold] = {}
        self._pauses: dict[str, Pauses] = {}
        self._lanes: dict[str, tuple[Floats, Floats]] = {}

    @cached_property
    def components(self) -> dict[str, list[Component]]:
        """By the item that uses them."""
        uses = defaultdict(list)
        for use in self._shop.components:
            uses[use.product].append(use)
        return uses

    @cached_property
    def receipt_hours(self) -> dict[str, list[float]]:
        hours = defaultdict(list)
        for name, hour, *_ in self._shop.arrivals_with(self._runs):
            hours[name].append(hour)
        return hours

    def pauses(self, machine: str) -> Pauses:
        if machine not in self._pauses:
            self._pauses[machine] = Pauses(self._shop.pauses_of(machine))
        return self._pauses[machine]

    def run_arriving(self, name: str, hour: float) -> int | None:
        """The run from which an item arrives at an hour."""
        item = self._shop.items[name]
        runs, left = self._times.by_item[item.index], hour - item.transport_hours
        first = runs.start if item.phases[0].transport == "continuous" else runs.end
        rows = runs.row[(first - NEAR <= left) & (left <= runs.end + NEAR)]
        return int(rows[0]) if len(rows) else None

    def of_arrival(self, name: str, hour: float, stage: int = 0) -> Hold | None:
        """What holds the stock of an item that arrives at an hour. At `stage` 0 it is the ordered product itself."""
        item, when = self._shop.items[name], self._when
        if any(abs(due - hour) <= NEAR for due in self.receipt_hours[name]):
            return Hold(hour, "receipt", name, hour, f"waits for {name}, due in at {when(hour, 'start')}")
        if item.buy_from is not None and abs(item.buy_from - hour) <= NEAR:
            text = f"waits for {name}, which cannot be bought before {when(hour, 'start')}"
            return Hold(hour, "purchase", name, hour, text)
        if (row := self.run_arriving(name, hour)) is None:
            return None
        hold, run = self.of_run(row, stage), self._runs[row]
        pauses, left = self.pauses(run.machine), hour - item.transport_hours
        earliest = pauses.after(hold.earliest, float(pauses.hours_between(run.start, left))) + item.transport_hours
        # Only the stage at the root is named, however many lie between.
        is_named = stage and not hold.text.startswith("waits for")
        return hold._replace(earliest=earliest, text=f"waits for {name}: {hold.text}" if is_named else hold.text)

    def of_run(self, row: int, stage: int = 0) -> Hold:
        if row not in self._known:
            self._known[row] = self._binding(row, stage)
        return self._known[row]

    def _binding(self, row: int, stage: int) -> Hold:
        run = self._shop.as_item_run(self._runs[row])
        if self._shop.keeps(run):
            state = (
                "finished" if run.finished else "under way" if run.has_begun else "pinned" if run.pinned else "frozen"
            )
            text = f"the run on {run.machine} at {self._when(run.start, 'start')} is {state}"
            return Hold(run.start, "kept", run.machine, run.start, text)
        machine = max(self._machine_holds(row, run), key=lambda hold: hold.earliest)
        supplies = list(self._component_holds(run, stage)) if stage < _MOST_STAGES else []
        hold = machine
        for other in (*supplies, *self._resource_holds(row, run), *self._store_holds(run), *self._life_holds(run)):
            # A run that ends just in time for a delivery was fitted in before it, and is not what holds this one.
            wins_ties = hold.kind == "machine" and other.kind in ("receipt", "purchase")
            if other.earliest > hold.earliest + (-NEAR if wins_ties else NEAR):
                hold = other
        if hold.kind == "machine" and hold is machine:
            hold = self._behind_others(row, run, machine, supplies)
        return self._unbroken(run, hold._replace(earliest=min(hold.earliest, run.start)))

    def _machine_holds(self, row: int, run: Run) -> Iterator[Hold]:
        shop, machine, when = self._shop, run.machine, self._when
        pauses, setup_hours = self.pauses(machine), float(self._times.setup_hours[row])

        def ready(free: float) -> float:
            return pauses.resumed(pauses.after(free, setup_hours))

        done = pauses.after(ready(0.0), float(pauses.hours_between(run.start, run.end)))
        text = (
            f"{machine} cannot finish the lot of {figure(run.quantity)} before {when(done)}, even if it starts at once"
        )
        yield Hold(ready(0.0), "lead_time", machine, done, text)
        if frozen := shop.frozen_until:
            yield Hold(ready(frozen), "kept", machine, frozen, f"the schedule is frozen until {when(frozen)}")
        if stops := [end for _, end in shop.downtime_of(machine) if end <= run.setup_start + NEAR]:
            yield Hold(ready(stops[-1]), "downtime", machine, stops[-1], f"{machine} is down until {when(stops[-1])}")
        if (previous := int(self._times.previous[row])) >= 0:
            before = shop.as_item_run(self._runs[previous])
            is_full = self._idle_hours(previous) <= (1 - _FULL_SHARE) * before.end
            other = "an earlier lot" if before.product == run.product else before.product
            state = "full" if is_full else f"busy with {other}"
            yield Hold(
                ready(before.end), "machine", machine, before.end, f"{machine} is {state} until {when(before.end)}"
            )

    def _lane(self, row: int) -> tuple[Floats, Floats, int]:
        """For the runs on a run's machine: their starts, the idle hours so far before each, and the run's place."""
        machine = self._runs[row].machine
        runs = self._times.by_machine[self._shop.machines.index(machine)]
        if machine not in self._lanes:
            stops = Pauses(merged([*self._shop.pauses_of(machine), *self._shop.downtime_of(machine)]))
            gaps = stops.hours_between(np.append(0.0, runs.end[:-1]), runs.setup_start)
            self._lanes[machine] = runs.start, np.maximum(gaps, 0.0).cumsum()
        starts, idle = self._lanes[machine]
        return starts, idle, int(starts.searchsorted(self._runs[row].start))

    def _idle_hours(self, row: int) -> float:
        _, idle, place = self._lane(row)
        return float(idle[place])

    def _behind_others(self, row: int, run: Run, machine: Hold, supplies: list[Hold]) -> Hold:
        """If the runs ahead began only when this run's material came, the material is the root and not the machine."""
        starts, idle, place = self._lane(int(self._times.previous[row]))
        ahead = starts[idle.searchsorted(idle[place] - NEAR) : place + 1]
        for supply in supplies:
            # Runs that were fitted in just before a delivery are no part of the queue behind it.
            firsts = ahead if supply.kind in ("receipt", "purchase") else ahead[:1]
            if (abs(supply.earliest - firsts) <= NEAR).any() and idle[place] > NEAR:
                text = f"{supply.text}; {run.machine} is then busy until {self._when(machine.hour)}"
                return supply._replace(earliest=machine.earliest, text=text)
        return machine

    def _component_holds(self, run: Run, stage: int) -> Iterator[Hold]:
        for use in self.components[run.product]:
            stock, drawn = self._account.stocks[use.component], max(0.0, run.start - use.lead_hours)
            needed = use.quantity * run.quantity - stock.tolerance
            item, there = self._shop.items[use.component], last_under(stock.usable, needed, drawn)
            if there is not None and item.buy_from is not None:
                there = min(there, item.buy_from)
            if there and (hold := self.of_arrival(use.component, there, stage + 1)):
                yield hold._replace(earliest=self.pauses(run.machine).resumed(hold.earliest + use.lead_hours))

    def _resource_holds(self, row: int, run: Run) -> Iterator[Hold]:
        pauses, setup_hours = self.pauses(run.machine), float(self._times.setup_hours[row])
        needed: dict[tuple[str, bool], float] = defaultdict(float)
        for need in self._shop.needs_of(run.product, run.machine):
            if need.during != "setup" or setup_hours:
                needed[need.resource, need.during == "run"] += need.quantity
        for (name, while_running), quantity in needed.items():
            use = self._account.resources[name]
            # What the run would take in its machine's last pause is of no account.
            taken = min(run.start if while_running else run.setup_start, self._account.span)
            taken = min(taken, float(pauses.end_at(pauses.net(taken))))
            if free := last_under(use.spare, quantity - shared_resources.ROUNDING, taken):
                earliest = pauses.resumed(free if while_running else pauses.after(free, setup_hours))
                text = f"{run.machine} is free, but {self.lack_of(name, free - NEAR)} until {self._when(free)}"
                yield Hold(earliest, "resource", name, free, text)

    def lack_of(self, resource: str, hour: float) -> str:
        """Says where a resource is at an hour when it is wanted."""
        use = self._account.resources[resource]
        capacity = float(use.capacity.at(hour))
        machines = list(dict.fromkeys(machine for _, machine in shared_resources.holders_of(self._times, use, hour)))
        if not machines:
            return f"there {'are only ' + figure(capacity) + ' of' if capacity > 0 else 'is no'} {resource}"
        where = listed(machines, most=3)
        if capacity <= 1:
            return f"{resource} is on {where}"
        used = float(use.used.at(hour))
        count = f"{figure(used)} of the" if used < capacity - shared_resources.ROUNDING else "all"
        count = "both" if count == "all" and capacity == 2 else f"{count} {figure(capacity)}"
        return f"{count} {resource} are busy on {where}"

    def _store_holds(self, run: Run) -> Iterator[Hold]:
        item = self._shop.items[run.product]
        if item.store is None:
            return
        use, room = self._account.stores[item.store], self._room[item.store]
        lot, rounding = item.space * run.quantity, stores.ROUNDING * use.capacity
        # Made sooner, the lot lies in the store beside what was there before the run.
        freed = last_under(room, min(lot, use.capacity) - rounding, run.start)
        fullest = last_under(room, rounding, run.end - _LAST_SHARE * (run.end - run.start))
        if fullest is not None and fullest > run.start:
            earliest = run.start
            freed = fullest
        elif freed:
            pauses = self.pauses(run.machine)
            share = max(0.0, float(room.at(freed - NEAR))) / lot
            earliest = pauses.before(freed, share * float(pauses.hours_between(run.start, run.end)))
        else:
            return
        yield Hold(earliest, "store", item.store, freed, f"{item.store} is full until {self._when(freed)}")

    @cached_property
    def _room(self) -> dict[str, Curve]:
        return {name: use.level.negated().raised(use.capacity) for name, use in self._account.stores.items()}

    def _life_holds(self, run: Run) -> Iterator[Hold]:
        shop, item = self._shop, self._shop.items[run.product]
        if item.max_wait_hours is None:
            return
        stock, limit = self._account.stocks[item.name], shop.expires_at(item.name, run.end)
        # Some of the lot is used only as its time is up, so any earlier it would expire.
        later = self._times.by_item[item.index]
        later = later.take((later.end > run.end) & (later.start < limit))
        younger = later.quantity @ np.minimum((limit - later.start) / np.maximum(later.end - later.start, NEAR), 1.0)
        if limit <= self._account.span and stock.on_hand.at(limit - NEAR) - younger > stock.tolerance:
            text = (
                f"{item.name} keeps for only {figure(item.max_wait_hours)} h, and the same lot must last until "
                f"{self._when(limit)}"
            )
            yield Hold(run.start, "shelf_life", item.name, limit, text)

    def _unbroken(self, run: Run, hold: Hold) -> Hold:
        """A run that may not pause waits further, for a stretch that is long enough."""
        if self._shop.recipes[run.product, run.machine].can_pause or hold.earliest >= run.start - NEAR:
            return hold
        pauses = self.pauses(run.machine)
        hours, start = float(pauses.hours_between(run.start, run.end)), hold.earliest
        while start < run.start:
            stop = float(pauses.first_interruption(start, pauses.after(start, hours), self._shop.plant_breaks))
            if math.isinf(stop):
                break
            start = pauses.resumed(stop)
        if start == hold.earliest:
            return hold
        text = f"the run may not pause, and {run.machine} has no {figure(hours)} h in one stretch before "
        text += self._when(start, "start")
        if hold.kind == "lead_time":
            return Hold(min(start, run.start), "pause", run.machine, start, text)
        return hold._replace(earliest=min(start, run.start), text=f"{hold.text}; {text}")


def last_under(curve: Curve, level: float, until: float) -> float | None:
    """The end of the last time before `until` that a curve lies under a level."""
    high, count = int(curve.hours.searchsorted(until - NEAR)), _FIRST_POINTS_SEARCHED
    high = min(high, len(curve.hours) - 1)
    while high > 0:
        low = max(0, high - count)
        starts, ends = curve.hours[low:high], curve.hours[low + 1 : high + 1]
        left, right = curve.after[low:high], curve.before[low + 1 : high + 1]
        reached = left + (right - left) * np.minimum((until - starts) / np.maximum(ends - starts, 1e-300), 1.0)
        under = np.flatnonzero((np.minimum(left, reached) < level) & (ends - starts > HOUR_TOLERANCE))
        if len(under):
            i = under[-1]
            share = 1.0 if reached[i] < level else (level - left[i]) / (right[i] - left[i])
            return min(until, float(starts[i] + share * (ends[i] - starts[i])))
        high, count = low, 4 * count
    return None
