"""Shared resources in a sequence's program. Holdings that follow one another still do, so no use can rise."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise
from operator import itemgetter

from lotsched.plan import HOUR_TOLERANCE, Shop
from lotsched.plan.resources import ResourceNeed
from lotsched.solvers.batch.polish.program import Program, Terms, constant
from lotsched.solvers.batch.polish.slots import Slot
from lotsched.solvers.batch.polish.stretches import Moment, fixed

_Holding = tuple[Moment, Moment]


def keep_resources(program: Program, shop: Shop, slots: dict[str, list[Slot]]) -> None:
    """`slots` are in their order on each machine."""
    holdings: dict[str, list[_Holding]] = defaultdict(list)
    for machine, own in slots.items():
        before = shop.mounted_at_start(machine)
        for position, slot in enumerate(own):
            needs = shop.needs_of(slot.run.product, machine)
            is_shortened = slot.setup_hours < shop.recipes[slot.run.product, machine].setup.hours
            for need in needs:
                if need.during == "mounted" and need in before and is_shortened:
                    holdings[need.resource].append((own[position - 1].end if position else fixed(0.0), slot.end))
                else:
                    holdings[need.resource] += _holdings(slot, need)
            before = needs
    for name, held in holdings.items():
        if program.halted():
            return
        takes, gives = [start for start, _ in held], [end for _, end in held]
        for (_, capacity), (hour, following) in pairwise(shop.resources[name].steps):
            (takes if following < capacity else gives).append(fixed(hour))
        _keep_in_turn(program, takes, gives)


def _holdings(slot: Slot, need: ResourceNeed) -> Iterator[_Holding]:
    stretches = slot.stretches
    if need.during == "run":
        yield from stretches.pieces(slot.start, slot.end)
    elif need.during == "mounted":
        yield fixed(slot.run.setup_start) if slot.is_kept else stretches.moment(slot.net_setup_start), slot.end
    elif slot.setup_hours:
        done = stretches.moment(slot.net_setup_start + constant(slot.setup_hours), is_end=True)
        yield from stretches.pieces(stretches.moment(slot.net_setup_start), done)


def _keep_in_turn(program: Program, takes: list[Moment], gives: list[Moment]) -> None:
    """What is given back before something is taken stays before it. One column at each handover says so for all."""
    events = [(now - HOUR_TOLERANCE, False, hour) for now, hour in gives] + [(now, True, hour) for now, hour in takes]
    handover: Terms = []
    given: list[Terms] = []
    for is_taken, group in groupby(sorted(events, key=itemgetter(0)), itemgetter(1)):
        hours = [hour for _, _, hour in group]
        if not is_taken:
            given = [*hours, handover] if handover else hours
        elif given:
            handover = program.column(program.value(hours[0]))
            for hour in given:
                program.at_most(hour, handover)
            for hour in hours:
                program.at_most(handover, hour)
