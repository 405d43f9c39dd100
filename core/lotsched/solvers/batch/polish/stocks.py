"""The rules and costs of stock in a sequence's program. They are linear while arrivals and needs keep their order."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from lotsched.plan import HOUR_TOLERANCE
from lotsched.plan.batch import Component
from lotsched.plan.shop import Item
from lotsched.schedule import Account
from lotsched.solvers.batch.model.model import Model
from lotsched.solvers.batch.polish.keeping import StoreLevel, keep_dates, keep_shelf_life
from lotsched.solvers.batch.polish.program import Program, Terms, constant, times
from lotsched.solvers.batch.polish.slots import Need, Slot
from lotsched.solvers.batch.polish.stretches import Moment


class Stocks:
    def __init__(self, program: Program, model: Model, account: Account, *, earlier: bool) -> None:
        self._program, self._model, self._account, self._shop = program, model, account, model.shop
        self._horizon, self._every = model.horizon, model.shop.stock_count_hours
        self._counts = round(self._horizon / self._every) if self._every else 0
        self._lean = HOUR_TOLERANCE if earlier else -HOUR_TOLERANCE
        self._receipts: dict[str, list[Need]] = defaultdict(list)
        self._stored: dict[str, list[Need]] = defaultdict(list)
        for arrival in sorted(self._shop.arrivals):
            self._receipts[arrival.item].append(self._fixed(arrival.hour, arrival.quantity))
            takes_room_from = 0.0 if self._shop.is_made_before(arrival) else arrival.hour
            self._stored[arrival.item].append(self._fixed(takes_room_from, arrival.quantity))
        self._purchases: dict[str, list[tuple[float, float]]] = defaultdict(list)
        for purchase in account.purchases:
            self._purchases[purchase.product].append((purchase.needed, purchase.quantity))

    def _fixed(self, hour: float, quantity: float) -> Need:
        hour = min(max(hour, 0.0), self._horizon)
        return Need(hour, constant(hour), constant(quantity))

    def add(self, slots: list[Slot]) -> None:
        slots_of, orders = defaultdict(list), defaultdict(list)
        draws: dict[str, list[Need]] = defaultdict(list)
        for slot in sorted(slots, key=lambda slot: slot.run.end):
            slots_of[slot.run.product].append(slot)
            self._charge_output(slot)
        for order in self._shop.due_orders:
            orders[order.product].append(self._fixed(order.due, order.quantity))
        for use in self._shop.components:
            draws[use.component] += [self._draw(slot, use) for slot in slots_of[use.product]]
        stores = {name: StoreLevel(self._program, store.capacity) for name, store in self._shop.stores.items()}
        for name, item in self._shop.items.items():
            if self._program.halted():
                return
            own, wanted = slots_of[name], sorted(orders[name] + draws[name])
            keep_dates(self._program, [lot for lot in self._shop.dated_lots if lot.item == name], wanted)
            if item.buy_from is not None and item.buy_from <= self._horizon:
                from_stock = self._buy(item, wanted, item.buy_from)
                if item.store:
                    stores[item.store].add(item, own, from_stock, self._stored[name])
                continue
            if item.store:
                leaving = wanted if item.late_cost is None else self._shipments(name)
                stores[item.store].add(item, own, leaving, self._stored[name])
            if item.max_wait_hours is not None:
                keep_shelf_life(self._program, self._shop, item, own, wanted, self._receipts[name])
            safety, dip_cost = self._model.products[self._model.position[name]][["safety_stock", "dip_cost"]].item()
            item = replace(item, safety_stock=safety)
            if item.late_cost is None or item.safety_stock or not self._every:
                self._keep_levels(item, own, wanted)
            self._keep_due_buffer(item, own, draws[name])
            self._keep_total(item, own, wanted)
            if item.late_cost is not None and self._every:
                self._charge_counted_shortage(item, own, wanted, (item.late_cost + item.holding_cost) * self._every)
            elif item.late_cost is not None:
                self._charge_time_under(item, own, 0.0, item.late_cost + item.holding_cost)
            if item.safety_stock:
                self._charge_time_under(item, own, item.safety_stock, dip_cost)
        for store in stores.values():
            store.keep(self._horizon, [count * (self._every or 0.0) for count in range(1, self._counts + 1)])

    def _shipments(self, name: str) -> list[Need]:
        """A product's orders, each leaving when it is complete."""
        rows = self._shop.order_rows.get(name, ())
        orders = ((self._shop.due_orders[row], self._account.deliveries[row].complete) for row in rows)
        return [self._fixed(max(order.due, done), order.quantity) for order, done in orders if done is not None]

    def _buy(self, item: Item, needs: list[Need], buy_from: float) -> list[Need]:
        """Needs that could be bought for stay that late, and stock covers the others. Returns them less what is bought.

        A purchase is never held: it moves with its need, and grows with all the needs since the purchase before.
        """
        program, purchases = self._program, sorted(self._purchases[item.name], reverse=True)
        self._keep_levels(item, [], [need for need in needs if need.now < buy_from - HOUR_TOLERANCE])
        from_stock, drawn, lacking = list[Need](), list[tuple[int, float]](), 0.0
        for need in needs:
            if need.now >= buy_from - HOUR_TOLERANCE:
                program.at_most(constant(buy_from), need.hour)
            while purchases and purchases[-1][0] <= need.now + HOUR_TOLERANCE:
                lacking += purchases.pop()[1]
            bought = min(lacking, program.value(need.quantity))
            lacking, drawn = lacking - bought, drawn + need.quantity
            if bought:
                program.charge(need.hour, 0.0 if self._every else -item.holding_cost * bought)
                program.charge(drawn, item.holding_cost * self._hours_charged(need.now))
                drawn = []
            from_stock.append(need._replace(quantity=need.quantity + constant(-bought)))
        return from_stock

    def _count_after(self, hour: float, every: float) -> int:
        return max(1, math.ceil((hour - HOUR_TOLERANCE) / every))

    def _hours_charged(self, hour: float) -> float:
        """For a unit that is held from this hour on."""
        every = self._every
        return every * (self._counts + 1 - self._count_after(hour, every)) if every else self._horizon - hour

    def _keep_total(self, item: Item, slots: list[Slot], needs: list[Need]) -> None:
        """The closing stock is met, no surplus is added, and what is still owed at the horizon is charged."""
        program = self._program
        left = [term for slot in slots for term in slot.quantity] + constant(item.opening_stock)
        left += [term for receipt in self._receipts[item.name] for term in receipt.quantity]
        left += times([term for need in needs for term in need.quantity], -1)
        if item.closing_stock:
            program.at_most(constant(item.closing_stock), left)
        if slots:
            program.at_most(left, constant(max(program.value(left), item.closing_stock, item.safety_stock)))
        if item.late_cost and self._shop.unmet_hours:
            unmet = program.column(max(0.0, -program.value(left)), 0.0)
            program.at_most(times(left, -1), unmet)
            program.charge(unmet, item.late_cost * self._shop.unmet_hours)

    def _charge_output(self, slot: Slot) -> None:
        """Output is charged as if it were held until the horizon. Needs take their part off again."""
        program, run, every = self._program, slot.run, self._every
        holding = self._shop.items[run.product].holding_cost
        if not every:
            program.charge(slot.start.hour, -holding * slot.rate * (run.end - run.start))
            program.charge(slot.quantity, holding * (self._horizon - self._hour_of_a_unit_more(slot)))
            return
        first, last = (min(max(0, int((hour - self._lean) / every)), self._counts - 1) for hour in (run.start, run.end))
        for hour, period in ((slot.start.hour, first), (slot.end.hour, last)):
            program.at_most(constant(period * every), hour)
            program.at_most(hour, constant((period + 1) * every))
        program.charge(slot.start.hour, -holding * every * slot.rate * (last - first))
        program.charge(slot.quantity, holding * every * (self._counts - last))

    def _hour_of_a_unit_more(self, slot: Slot) -> float:
        """It is made at the end, or spread over the run as far as it only fills up a batch."""
        if not self._shop.recipes[slot.run.product, slot.run.machine].batch_size:
            return slot.run.end
        pieces = slot.stretches.pieces(slot.start, slot.end)
        mean = sum(last.now**2 - first.now**2 for first, last in pieces) / 2 * slot.rate / slot.run.quantity
        return mean + slot.rate * slot.unit_hours * (slot.run.end - mean)

    def _draw(self, slot: Slot, use: Component) -> Need:
        program, now = self._program, slot.run.start - use.lead_hours
        hour, quantity = slot.start.hour + constant(-use.lead_hours), times(slot.quantity, use.quantity)
        holding = self._shop.items[use.component].holding_cost
        if now < -HOUR_TOLERANCE:
            program.at_most(hour, constant(0.0))
            now, hour = 0.0, constant(0.0)
        if self._every:
            program.at_most(hour, constant(self._count_after(now, self._every) * self._every))
        else:
            program.at_most(constant(0.0), hour)
            program.charge(hour, holding * use.quantity * slot.run.quantity)
        program.charge(quantity, -holding * self._hours_charged(now))
        return Need(now, hour, quantity)

    def _levels(self, item: Item, slots: list[Slot], needs: list[Need]) -> Iterator[Terms]:
        """The usable stock just after each need. Runs and receipts that have arrived by then must still do so."""
        program, lag, continuous = self._program, item.transport_hours, item.phases[0].transport == "continuous"
        lean = self._lean if continuous else HOUR_TOLERANCE
        settled, arrived = constant(item.opening_stock), 0
        receipts = self._receipts[item.name][::-1]
        for need in needs:
            ready_by, ready_now = need.hour + constant(-lag), need.now - lag + lean
            settled = settled + times(need.quantity, -1)
            while receipts and receipts[-1].now <= need.now + HOUR_TOLERANCE:
                program.at_most(receipts[-1].hour, need.hour)
                settled += receipts.pop().quantity
            while arrived < len(slots) and slots[arrived].run.end <= ready_now:
                program.at_most(slots[arrived].end.hour, ready_by)
                settled += slots[arrived].quantity
                arrived += 1
            settled = program.shortened(settled)
            level = list(settled)
            for slot in slots[arrived:] if continuous else ():
                if slot.run.start < ready_now:
                    program.at_most(ready_by, slot.end.hour)
                    level += slot.made_by(Moment(need.now - lag, ready_by))
            yield level

    def _keep_levels(self, item: Item, slots: list[Slot], needs: list[Need]) -> None:
        """No need that is met on time becomes late, and no dip under the safety stock becomes deeper."""
        for first, second in pairwise(needs):
            self._program.at_most(first.hour, second.hour)
        for level in self._levels(item, slots, needs):
            now = self._program.value(level)
            if item.late_cost is None or now > -self._account.stocks[item.name].tolerance:
                self._program.at_most(constant(min(max(now, 0.0), item.safety_stock)), level)

    def _keep_due_buffer(self, item: Item, slots: list[Slot], draws: list[Need]) -> None:
        """An order that is complete a due buffer early stays so."""
        if not (buffer := float(self._model.products["due_buffer"][self._model.position[item.name]])):
            return
        orders = (self._shop.due_orders[row] for row in self._shop.order_rows.get(item.name, ()))
        wanted = sorted([*(self._fixed(order.due - buffer, order.quantity) for order in orders), *draws])
        for level in self._levels(item, slots, wanted):
            if (now := self._program.value(level)) > -self._account.stocks[item.name].tolerance:
                self._program.at_most(constant(min(now, 0.0)), level)

    def _charge_counted_shortage(self, item: Item, slots: list[Slot], orders: list[Need], price: float) -> None:
        every = self._horizon / self._counts
        due = np.zeros(self._counts + 1)
        for order in orders:
            due[self._count_after(order.now, every)] += self._program.value(order.quantity)
        counts = [Need(k * every, constant(k * every), constant(due[k])) for k in range(1, self._counts + 1)]
        for level in self._levels(item, slots, counts):
            short = self._program.column(max(0.0, -self._program.value(level)), 0.0)
            self._program.at_most(times(level, -1), short)
            self._program.charge(short, price)

    def _charge_time_under(self, item: Item, slots: list[Slot], floor: float, price: float) -> None:
        """The gradient of the area under a floor: a unit more helps for as long as stock is still under it."""
        stock = self._account.stocks[item.name]
        curve = stock.usable.raised(stock.tolerance - floor)
        left, right = curve.after[:-1], curve.before[1:]
        under = np.diff(curve.hours) * np.clip(-left / np.maximum(right - left, 1e-30), 0, 1)
        to_come = np.append(np.cumsum(under[::-1])[::-1], 0.0)
        for slot in slots:
            first, last = slot.run.start + item.transport_hours, slot.run.end + item.transport_hours
            from_first, from_last = np.interp([first, last], curve.hours, to_come)
            self._program.charge(slot.quantity, -price * from_last)
            if item.phases[0].transport == "continuous":
                self._program.charge(slot.start.hour, price * slot.rate * (from_first - from_last))
            elif last <= self._horizon:
                waiting = float(np.clip(-curve.at(last - 2 * HOUR_TOLERANCE), 0, slot.run.quantity))
                self._program.charge(slot.end.hour, price * waiting)
