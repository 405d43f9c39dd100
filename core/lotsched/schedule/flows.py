"""What comes into and goes out of each product's stock."""

import math
from collections.abc import Iterable
from hashlib import blake2b
from typing import NamedTuple

import numpy as np

from lotsched.plan import HOUR_TOLERANCE, Shop
from lotsched.plan.shop import Arrival, Item
from lotsched.schedule.buying import receipts_of, to_buy
from lotsched.schedule.curve import Flow
from lotsched.schedule.run_columns import RunColumns
from lotsched.schedule.run_times import RunTimes


class Flows(NamedTuple):
    """`made` counts at the machine, and `arrived` where it can be used. `needed` is negative, and orders come first.

    `received` holds the receipts and what is `bought`. They are among the arrivals too.
    """

    made: Flow
    arrived: list[Flow]
    needed: list[Flow]
    received: tuple[Flow, ...] = ()
    bought: Flow | None = None

    def fingerprint(self) -> tuple[object, ...]:
        """Equal for equal flows."""
        flows = self.made, *self.arrived, *self.needed
        digest = blake2b(b"".join([column.tobytes() for flow in flows for column in flow]), digest_size=16).digest()
        return digest, len(self.arrived), len(self.received), *(len(flow.starts) for flow in flows)


def flows_of(shop: Shop, times: RunTimes, span: float, receipts: Iterable[Arrival]) -> dict[str, Flows]:
    """By item. An overdue order keeps its hour below 0, so it is owed from the start and the oldest comes first."""
    output_of = runs_of = dict(zip(shop.items, times.by_item, strict=True))
    if any(map(shop.pauses_of, shop.machines)):
        output = times.output()
        output_of = dict(zip(shop.items, output.split_by(output.product, len(shop.items)), strict=True))
    received_of = receipts_of(receipts)
    needed: dict[str, list[Flow]] = {name: [] for name in shop.items}
    dues = np.minimum(np.array([order.due for order in shop.due_orders]), span)
    quantities = -np.array([order.quantity for order in shop.due_orders])
    for name, rows in shop.order_rows.items():
        own_dues = dues[picked := np.array(rows)]
        needed[name].append(Flow(own_dues, own_dues, quantities[picked]))
    for use in shop.components:
        users = runs_of[use.product]
        drawn = np.maximum(users.start - use.lead_hours, 0.0)
        needed[use.component].append(Flow(drawn, drawn, -use.quantity * users.quantity))
    flows = {}
    for name, item in shop.items.items():
        own = output_of[name]
        if any(phase.demand_rate for phase in item.phases):
            edges = np.minimum([*(phase.start for phase in item.phases), span], span)
            rates = np.array([phase.demand_rate for phase in item.phases])
            needed[name].append(Flow(edges[:-1], edges[1:], -rates * np.diff(edges)))
        lots_of = output_of if item.phases[0].transport == "continuous" else runs_of
        arrivals = _arrivals(item, lots_of, span if shop.horizon is None else None)
        received: tuple[Flow, ...] = (received_of[name],) if name in received_of else ()
        bought = None
        if item.buy_from is not None:
            bought = to_buy(item, [*received, *needed[name]], span)
            received += (bought,)
        made = Flow(own.start, own.end, own.quantity)
        flows[name] = Flows(made, [*arrivals, *received], needed[name], received, bought)
    return flows


def _arrivals(item: Item, runs_of: dict[str, RunColumns], cycle: float | None) -> list[Flow]:
    own = runs_of[item.name]
    changes = [phase.start for phase in item.phases[1:]]
    phase_of_run = np.searchsorted(changes, own.start + HOUR_TOLERANCE, side="right") if changes else None
    arrivals = []
    for index, phase in enumerate(item.phases):
        lots = own if phase_of_run is None else own.take(phase_of_run == index)
        starts, ends, quantities = lots.start, lots.end, lots.quantity
        if phase.carrier:
            starts, ends = runs_of[phase.carrier].start, runs_of[phase.carrier].end
            if cycle:
                starts, ends = np.append(starts, starts[:1] + cycle), np.append(ends, ends[:1] + cycle)
            ride = np.searchsorted(starts, lots.start)
            carried = ride < len(starts)
            starts, ends, quantities = starts[ride[carried]], ends[ride[carried]], quantities[carried]
        firsts = starts if phase.transport in ("continuous", "kit") else ends
        arrivals.append(Flow(firsts + item.transport_hours, ends + item.transport_hours, quantities))
    return [turn for flow in arrivals for turn in _settled(flow, cycle)] if cycle else arrivals


def _settled(flow: Flow, cycle: float) -> list[Flow]:
    """The arrivals of a wheel that has long been turning, counted against the stock at hour 0.

    That stock includes the lots of earlier turns that are still on their way, so they are taken out before hour 0
    and come back as they arrive.
    """
    if not len(flow.starts):
        return []
    skipped = max(0, math.floor(flow.starts.min() / cycle) - 1)
    turns = min(skipped + 4, math.ceil(flow.ends.max() / cycle))
    earlier = [Flow(flow.starts - k * cycle, flow.ends - k * cycle, flow.quantities) for k in range(skipped, turns + 1)]
    return [Flow.of(-cycle, -cycle, -turns * flow.quantities.sum()), *earlier]
