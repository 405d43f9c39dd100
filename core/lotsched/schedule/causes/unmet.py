"""Why what is still owed at the horizon was not made."""

import math

import numpy as np

from lotsched.plan import HOUR_TOLERANCE
from lotsched.plan.wording import figure, listed
from lotsched.schedule.account import Account
from lotsched.schedule.causes.hold import Hold
from lotsched.schedule.causes.runs import NEAR, RunHolds, last_under
from lotsched.schedule.curve import Floats
from lotsched.schedule.pauses import Pauses

_MOST_STAGES = 50


class Unmet:
    """Asks whether one more run of an item would fit between those that there are, stage by stage."""

    def __init__(self, account: Account, holds: RunHolds) -> None:
        self._account, self._holds, self._shop = account, holds, account.times.shop
        self._when, self._span = self._shop.plan.when, account.span
        self._known: dict[str, Hold] = {}

    def of_product(self, name: str) -> Hold:
        """The same for all the product's unmet orders, since one run could make what they lack."""
        if name not in self._known:
            owed = -float(self._account.stocks[name].usable.after[-1])
            hold = self._arrival(name, owed, {}, 0)
            if hold.earliest <= self._span:
                hold = self._by_choice(name, owed, hold)
            self._known[name] = hold._replace(text=f"not made: {hold.text}") if self._is_made(name) else hold
        return self._known[name]

    def _is_made(self, name: str) -> bool:
        return not self._shop.items[name].is_bought

    def _by_choice(self, name: str, owed: float, room: Hold) -> Hold:
        shop, item = self._shop, self._shop.items[name]
        if item.late_cost is not None:
            due = min(
                shop.due_orders[row].due
                for row in shop.order_rows[name]
                if self._account.deliveries[row].complete is None
            )
            saved = item.late_cost * owed * (self._span - max(due, room.earliest) + shop.unmet_hours)
            if saved <= (cost := self._cost_to_make(name, owed, {}, 0)):
                text = f"leaving it unmet costs {figure(saved)}, and making it would cost about {figure(cost)}"
                return Hold(math.inf, "cost", name, self._span, text)
        if item.store is not None:
            use = self._account.stores[item.store]
            if float(use.level.after[-1]) + item.space * self._lot(name, room.thing, owed) > use.capacity:
                return Hold(math.inf, "store", item.store, self._span, f"{item.store} has no room for the lot")
        return room._replace(text=f"no rule was found against it, and {room.text}")

    def _lacks(self, name: str, quantity: float) -> list[tuple[str, float, float]]:
        """Of each component for a further lot: its name, how much of it is not left over, and its lead hours."""
        lacks = []
        for use in self._holds.components[name]:
            stock = self._account.stocks[use.component]
            if (lack := use.quantity * quantity - max(0.0, float(stock.usable.after[-1]))) > stock.tolerance:
                lacks.append((use.component, lack, use.lead_hours))
        return lacks

    def _machines(self, name: str) -> list[str]:
        return [machine for machine in self._shop.machines if (name, machine) in self._shop.recipes]

    def _lot(self, name: str, machine: str, quantity: float) -> float:
        recipe = self._shop.recipes[name, machine]
        lot = min(max(quantity, recipe.min_lot), recipe.max_lot)
        return math.ceil(lot / recipe.lot_multiple - 1e-9) * recipe.lot_multiple if recipe.lot_multiple else lot

    def _cost_to_make(self, name: str, quantity: float, seen: dict[str, float], stage: int) -> float:
        """The setups and running of new lots. A component that several stages share counts once."""
        shop = self._shop
        if name in seen or not self._is_made(name) or stage > _MOST_STAGES:
            return 0.0
        seen[name] = min(
            math.ceil(quantity / lot - 1e-9) * shop.setup(machine, None, name).cost
            + recipe.running_cost * recipe.hours(max(lot, quantity))
            for machine in self._machines(name)
            for recipe, lot in [(shop.recipes[name, machine], self._lot(name, machine, quantity))]
        )
        lacks = self._lacks(name, quantity)
        return seen[name] + sum(self._cost_to_make(part, lack, seen, stage + 1) for part, lack, _ in lacks)

    def _arrival(self, name: str, quantity: float, seen: dict[str, Hold], stage: int) -> Hold:
        """When more of an item could be there, or what rules that out: then `earliest` is past the horizon."""
        if name not in seen:
            seen[name] = self._made(name, quantity, seen, stage) if self._is_made(name) else self._bought(name)
        return seen[name]

    def _bought(self, name: str) -> Hold:
        if (hour := self._shop.items[name].buy_from) is not None:
            text = f"{name} cannot be bought before {self._when(hour, 'start')}"
            return Hold(hour, "purchase", name, hour, text)
        return Hold(math.inf, "no_supply", name, self._span, f"{name} runs out, and no more is due in by the horizon")

    def _made(self, name: str, quantity: float, seen: dict[str, Hold], stage: int) -> Hold:
        frozen = self._shop.frozen_until
        ready = Hold(frozen, "kept", name, frozen, f"the schedule is frozen until {self._when(frozen)}")
        supplies = [
            (hold := self._arrival(part, lack, seen, stage + 1))._replace(earliest=hold.earliest + lead_hours)
            for part, lack, lead_hours in (self._lacks(name, quantity) if stage < _MOST_STAGES else ())
        ]
        for use in self._holds.components[name]:
            if left := self._left_over(use.component, use.quantity * quantity):
                supplies.append(left._replace(earliest=left.earliest + use.lead_hours))
        ready = max([ready, *supplies], key=lambda hold: hold.earliest)
        if ready.earliest > self._span:
            return ready
        rooms = [self._room(name, machine, quantity, ready.earliest) for machine in self._machines(name)]
        room = min(rooms, key=lambda hold: (hold.earliest, hold.kind == "machine"))
        if room.earliest <= self._span:
            return room
        if ready.earliest and any(
            self._room(name, m, quantity, 0.0).earliest <= self._span for m in self._machines(name)
        ):
            wait = (
                ready.text if ready.kind != "none" else f"its components could be there by {self._when(ready.earliest)}"
            )
            kind = ready.kind if ready.kind != "none" else room.kind
            thing = ready.thing if ready.kind != "none" else room.thing
            return Hold(math.inf, kind, thing, ready.hour, f"{wait}, and after that {room.text}")
        if room.kind == "machine" and len(rooms) > 1:
            machines = listed(self._machines(name), most=4)
            return room._replace(text=f"{machines} have no room for a run of {name} before the horizon")
        return room

    def _left_over(self, name: str, quantity: float) -> Hold | None:
        """What holds stock that is left at the horizon, if that is enough and is not there from the start."""
        stock = self._account.stocks[name]
        there = last_under(stock.usable, quantity - stock.tolerance, self._span)
        if not there or stock.usable.after[-1] < quantity - stock.tolerance:
            return None
        if (hour := self._shop.items[name].buy_from) is not None and hour < there:
            return self._bought(name)
        hold = self._holds.of_arrival(name, there, 1)
        return hold and hold._replace(earliest=there)

    def _room(self, name: str, machine: str, quantity: float, ready: float) -> Hold:
        """The first gap on a machine that takes a further run, with the resources that it needs."""
        shop, recipe = self._shop, self._shop.recipes[name, machine]
        setup_hours, hours = recipe.setup.hours, recipe.hours(self._lot(name, machine, quantity))
        runs = self._account.times.by_machine[shop.machines.index(machine)]
        taken = [np.array([runs.setup_start, runs.end]), np.reshape(shop.downtime_of(machine), (-1, 2)).T]
        needs = f"the {figure(setup_hours + hours)} h that a run of {name} takes"
        gaps = self._gaps(taken, name)
        end = self._first_end(name, machine, gaps, ready, setup_hours, hours)
        if math.isinf(end):
            return Hold(end, "machine", machine, self._span, f"{machine} has no room before the horizon for {needs}")
        for need in shop.needs_of(name, machine):
            spare = self._account.resources[need.resource].spare
            lacking = np.flatnonzero(spare.after[:-1] < need.quantity - HOUR_TOLERANCE)
            if need.during == "setup":
                is_blocked = setup_hours > 0 and len(lacking) == len(spare.hours) - 1
            else:
                # A resource that is away while the machine pauses is not missed.
                busy = self._holds.pauses(machine).spans(spare.hours[lacking], spare.hours[lacking + 1])
                taken.append(np.array([busy.start, busy.end]))
                lead = setup_hours if need.during == "mounted" else 0.0
                end = max(end, self._first_end(name, machine, self._gaps(taken, name), ready, lead, hours))
                is_blocked = math.isinf(end)
            if is_blocked:
                text = f"{machine} has room, but not while there is enough of {need.resource} for {needs}"
                return Hold(math.inf, "resource", need.resource, self._span, text)
        arrival = end + shop.items[name].transport_hours
        return Hold(arrival, "none", machine, end, f"{machine} has room to make it by {self._when(end)}")

    def _gaps(self, taken: list[Floats], name: str) -> tuple[Floats, Floats]:
        """The starts and ends of the free time from which an item still arrives. `taken` has starts over ends."""
        last = self._span - self._shop.items[name].transport_hours
        starts, ends = np.sort(np.hstack(taken))
        frees, stops = np.maximum(np.append(0.0, ends), 0.0), np.minimum(np.append(starts, last), last)
        return frees[stops > frees], stops[stops > frees]

    def _first_end(
        self, name: str, machine: str, gaps: tuple[Floats, Floats], ready: float, setup_hours: float, hours: float
    ) -> float:
        pauses = self._holds.pauses(machine)
        frees, ends = gaps
        starts = np.maximum(pauses.start_at(pauses.net(frees) + setup_hours), ready)
        if not self._shop.recipes[name, machine].can_pause:
            _, starts, ends = pauses.spans(starts, ends)
            _, starts, ends = Pauses([(hour, hour) for hour in self._shop.plant_breaks]).spans(starts, ends)
        fits = np.flatnonzero(pauses.hours_between(starts, ends) >= hours - NEAR)
        return pauses.after(float(starts[fits[0]]), hours) if len(fits) else math.inf
