"""Fits one run around downtime, pauses and shared resources, as early or as late as it can be.

Each limit that the run meets pushes it on, and all are then checked again. A routing that meets none of them but
downtime `is_plain`, and takes a short cut.
"""

import math

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.compiled.records import clear
from lotsched.solvers.batch.model.records import DURING_RUN, DURING_SETUP, TINY, WHILE_MOUNTED
from lotsched.solvers.batch.rules.downtime import downtime_within, earliest_clear_start, latest_clear_end
from lotsched.solvers.batch.rules.pauses import end_after, start_before
from lotsched.solvers.batch.rules.resources import conflict, holds_from_start, stays_mounted
from lotsched.solvers.batch.state.records import Search

# Each try passes a stop, a shift or another run, so this many are reached only where time has lost its digits.
_MAX_TRIES = 100_000


@kernel
def _conflict_during(s: Search, r: int, during: int, start: float, end: float, forwards: bool) -> float:
    """By how many hours a span must move on for the resources that are held `during` it."""
    routing = s.routings[s.runs[r].routing]
    for u in range(routing.first_use, routing.first_use + routing.uses):
        if s.uses[u].during == during:
            hours = conflict(s, r, s.uses[u], start, end, forwards)
            if hours > 0.0:
                return hours
    return 0.0


@kernel
def _tool_conflict(
    s: Search, r: int, neighbour: int, setup_hours: float, start: float, end: float, forwards: bool
) -> float:
    """The same for mounted tools. It is below 0 where moving on cannot help, as the neighbour holds the tool too.

    `setup_hours` are those between the run and that neighbour.
    """
    routing, stuck = s.routings[s.runs[r].routing], 0.0
    first, second = (neighbour, r) if forwards else (r, neighbour)
    for u in range(routing.first_use, routing.first_use + routing.uses):
        use = s.uses[u]
        if use.during != WHILE_MOUNTED:
            continue
        is_linked = stays_mounted(s, first, second, setup_hours, use.need_row)
        held_from = s.runs[neighbour].earliest_end if is_linked and forwards else start
        if not forwards and holds_from_start(s, r, use.need_row):
            held_from = 0.0
        held_until = max(end, s.runs[neighbour].setup_start) if is_linked and not forwards else end
        hours = conflict(s, r, use, held_from, held_until, forwards)
        if hours > 0.0 and not is_linked:
            return hours
        stuck += hours
    return -stuck


@inlined
def _start_try(s: Search) -> None:
    clear(s.displaced)
    s.work.displaces = False


@kernel
def conflicts_in_place(s: Search, r: int, forwards: bool) -> float:
    """The hours of overload of a run that cannot move."""
    run = s.runs[r]
    _start_try(s)
    setup_start = run.earliest_setup_start if forwards else run.setup_start
    start, end = (run.earliest_start, run.earliest_end) if forwards else (run.start, run.end)
    setup_end = end_after(s, run.machine, setup_start, run.setup_hours)
    hours = _conflict_during(s, r, DURING_SETUP, setup_start, setup_end, forwards)
    hours += _conflict_during(s, r, DURING_RUN, start, end, forwards)
    neighbour = run.before if forwards else run.after
    setup_hours = run.setup_hours if forwards else s.runs[run.after].setup_hours
    return hours + abs(_tool_conflict(s, r, neighbour, setup_hours, setup_start, end, forwards))


@kernel
def _search_earliest(s: Search, r: int, before: int, setup_hours: float) -> float:
    run = s.runs[r]
    m, routing, machine = run.machine, s.routings[run.routing], s.machines[run.machine]
    setup_from, start_from = max(s.runs[before].earliest_end, s.plan.frozen_until), run.ready
    has_crew, hours = routing.has_setup_crew and setup_hours > 0.0, 0.0
    s.work.priority = max(s.work.priority, max(setup_from + setup_hours, start_from))
    run.is_held_up = False
    for _ in range(_MAX_TRIES):
        _start_try(s)
        setup_start = start_before(s, m, setup_from, 0.0)
        setup_end = max(setup_start, end_after(s, m, setup_start, setup_hours))
        start = start_before(s, m, max(setup_end, start_from), 0.0)
        if not routing.can_pause:
            start = earliest_clear_start(s, machine.first_interruption, machine.interruptions, start, run.hours)
        end = end_after(s, m, start, run.hours)
        if not has_crew:
            setup_start = start_before(s, m, start, setup_hours)
        run.earliest_setup_start, run.earliest_start, run.earliest_end = setup_start, start, end
        stop = downtime_within(s, m, setup_start, end)
        if stop >= 0:
            setup_from = s.spans[stop].end
            continue
        hours = _conflict_during(s, r, DURING_SETUP, setup_start, setup_end, True) if has_crew else 0.0
        if hours == 0.0:
            hours = _conflict_during(s, r, DURING_RUN, start, end, True)
            if hours > 0.0:
                start_from, run.is_held_up = start + hours, True
                continue
            hours = _tool_conflict(s, r, before, setup_hours, setup_start, end, True)
        run.is_held_up |= hours != 0.0
        if hours <= 0.0:
            break
        setup_from = setup_start + hours
    return abs(hours)


@inlined
def place_earliest(s: Search, r: int, before: int, setup_hours: float) -> float:
    """Sets the earliest times of a run that follows another. Returns the hours of any overload that it cannot avoid.

    The setup may be done before the components are ready.
    """
    run = s.runs[r]
    if not s.routings[run.routing].is_plain:
        return _search_earliest(s, r, before, setup_hours)
    machine = s.machines[run.machine]
    start = max(max(s.runs[before].earliest_end, s.plan.frozen_until), run.ready - setup_hours)
    start = earliest_clear_start(s, machine.first_downtime, machine.downtimes, start, setup_hours + run.hours)
    run.earliest_setup_start, run.earliest_start = start, start + setup_hours
    run.earliest_end, run.is_held_up = run.earliest_start + run.hours, False
    return 0.0


@inlined
def _latest_setup_start(s: Search, r: int) -> float:
    """A setup may be done long before its run, while the crew is there."""
    run, setup_end = s.runs[r], s.runs[r].start
    setup_start = start_before(s, run.machine, setup_end, run.setup_hours)
    for _ in range(_MAX_TRIES if s.routings[run.routing].has_setup_crew and run.setup_hours > 0.0 else 0):
        hours = _conflict_during(s, r, DURING_SETUP, setup_start, setup_end, False)
        if hours == 0.0:
            break
        setup_end, run.is_held_back = setup_end - hours, True
        setup_start = start_before(s, run.machine, setup_end, run.setup_hours)
    return setup_start


@kernel
def _search_latest(s: Search, r: int, limit: float) -> float:
    run, after = s.runs[r], s.runs[r].after
    m, routing, machine = run.machine, s.routings[run.routing], s.machines[run.machine]
    earliest = run.earliest_end if s.settings.times_forward else -math.inf
    s.work.priority = max(s.work.priority, -limit)
    run.is_held_back, hours = False, 0.0
    for _ in range(_MAX_TRIES):
        _start_try(s)
        end = min(limit, end_after(s, m, limit, 0.0))
        if not routing.can_pause:
            end = latest_clear_end(s, machine.first_interruption, machine.interruptions, end, run.hours)
        run.start, run.end = start_before(s, m, end, run.hours), end
        if end <= earliest + TINY:
            break
        hours = _conflict_during(s, r, DURING_RUN, run.start, end, False)
        if hours == 0.0:
            run.setup_start = _latest_setup_start(s, r)
            stop = downtime_within(s, m, run.setup_start, end)
            if stop >= 0:
                limit = s.spans[stop].start
                continue
            hours = _tool_conflict(s, r, after, s.runs[after].setup_hours, run.setup_start, end, False)
        run.is_held_back |= hours != 0.0
        if hours <= 0.0:
            break
        limit = end - hours
    if s.settings.times_forward and (run.end <= earliest + TINY or run.setup_start < run.earliest_setup_start - TINY):
        run.setup_start, run.start, run.end = run.earliest_setup_start, run.earliest_start, run.earliest_end
        hours = conflicts_in_place(s, r, False)
        run.is_held_back |= hours > 0.0
    return abs(hours)


@inlined
def place_latest(s: Search, r: int) -> float:
    """Sets a run's times, no earlier than forward timing has them. Returns the same as `place_earliest`."""
    run = s.runs[r]
    limit = min(min(s.runs[run.after].setup_start, run.deadline), s.plan.horizon)
    if not s.routings[run.routing].is_plain:
        return _search_latest(s, r, limit)
    machine = s.machines[run.machine]
    end = latest_clear_end(s, machine.first_downtime, machine.downtimes, limit, run.setup_hours + run.hours)
    run.end = max(end, run.earliest_end) if s.settings.times_forward else end
    run.start = run.end - run.hours
    run.setup_start, run.is_held_back = run.start - run.setup_hours, False
    return 0.0
