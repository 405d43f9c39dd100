"""Keeping a move local on a loose machine, which is one that makes products that may be late.

No due date holds such runs in place, so the machine is a tape of setups, runs and idle gaps as long as the horizon.
Whatever a move adds or frees is taken from or given to a gap or a run nearby.
"""

from lotsched.solvers.batch.kernels.chance import below, chance, few, uniform
from lotsched.solvers.batch.kernels.edits import is_free, resize, whole_steps
from lotsched.solvers.batch.kernels.jit import inlined, kernel
from lotsched.solvers.batch.kernels.journal import to_retime
from lotsched.solvers.batch.kernels.layout import TINY, Search


@kernel
def take_idle(s: Search, r: int, hours: float, forwards: bool) -> float:
    """Takes hours from the gaps from a run's own onwards, and returns what they could not give."""
    while hours > TINY:
        run = s.runs[r]
        if run.gap > 0.0:
            to_retime(s, r)
            taken = min(run.gap, hours)
            run.gap -= taken
            hours -= taken
        if not is_free(s, run.after if forwards else r):
            break
        r = run.after if forwards else run.before
    return hours


@kernel
def _give_idle(s: Search, r: int, hours: float, forwards: bool) -> None:
    if chance(s, 0.6):
        while s.runs[r].gap < 0.1 and is_free(s, s.runs[r].after if forwards else r):
            r = s.runs[r].after if forwards else s.runs[r].before
    to_retime(s, r)
    s.runs[r].gap += hours


@kernel
def _stretch(s: Search, r: int, hours: float) -> float:
    """Makes a run of a product that may be late longer or shorter, and returns the hours that it gained."""
    run = s.runs[r]
    if not is_free(s, r) or not s.products[run.product].may_be_late:
        return 0.0
    routing = s.routings[run.routing]
    quantity = whole_steps(s, run.routing, run.quantity + hours * routing.rate - routing.step * (1 - 1e-6))
    quantity = min(max(quantity, routing.least), routing.most)
    gained = (quantity - run.quantity) / routing.rate
    if gained != 0.0:
        resize(s, r, quantity)
    return float(gained)


@inlined
def _wander(s: Search, r: int, steps: int, forwards: bool) -> int:
    for _ in range(steps):
        r = s.runs[r].after if forwards else s.runs[r].before
    return r


@kernel
def _absorb(s: Search, r: int, excess: float) -> None:
    forwards = chance(s, 0.5)
    way = uniform(s)
    if way < 0.4:
        other = _wander(s, r, few(s, 1.2 if way < 0.28 else 10.0), forwards)
        excess += _stretch(s, other, -excess)
    if not forwards and r >= s.tally[0].first_run:
        r = s.runs[r].before
    if excess > TINY:
        excess = take_idle(s, r, excess, forwards)
        excess = take_idle(s, r, excess, not forwards)
        for _ in range(3):
            if excess > TINY:
                excess += _stretch(s, _wander(s, r, few(s, 2.0), forwards), -excess)
    if excess < -TINY:
        _give_idle(s, r, -excess, forwards)


@kernel
def keep_length(s: Search) -> None:
    """Restores the length of each loose machine's tape after a move's edits."""
    tally = s.tally[0]
    count = tally.saved
    for i in range(count):
        was = s.journal[i]
        run = s.runs[was.slot]
        if was.slot < len(s.machines):
            s.machines[was.slot].excess += run.gap - was.gap
        if was.alive:
            s.machines[was.machine].excess -= was.gap + was.setup_hours + was.quantity / s.routings[was.routing].rate
        if run.alive:
            s.machines[run.machine].excess += run.gap + run.setup_hours + run.quantity / s.routings[run.routing].rate
    offset = below(s, count)
    for i in range(2 * count):
        r = s.journal[(i + offset) % count].slot
        run = s.runs[r]
        # A machine's head is the place to absorb at only if no edited run is left on it.
        if (run.alive and (run.dirty or i >= count)) or (i >= count and r < len(s.machines)):
            machine = s.machines[run.machine]
            excess, machine.excess = machine.excess, 0.0
            if machine.loose and abs(excess) > TINY:
                _absorb(s, r, excess)
