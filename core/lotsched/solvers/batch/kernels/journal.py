"""Undoing a move, and the lists of what a move has left to work out."""

from lotsched.solvers.batch.kernels.jit import inlined
from lotsched.solvers.batch.kernels.layout import Search


@inlined
def open_move(s: Search) -> None:
    tally = s.tally[0]
    tally.stamp += 1
    tally.saved = 0
    tally.hope = 0.0
    tally.failed = False


@inlined
def save(s: Search, r: int) -> None:
    """Call before changing a run."""
    tally = s.tally[0]
    if s.runs[r].stamp != tally.stamp:
        s.journal[tally.saved] = s.runs[r]
        s.runs[r].stamp = tally.stamp
        tally.saved += 1


@inlined
def undo(s: Search, cost: float, fault: float) -> None:
    tally = s.tally[0]
    for i in range(tally.saved):
        s.runs[s.journal[i].slot] = s.journal[i]
    for i in range(tally.queued):
        s.products[s.lists[i].review].queued = False
    for i in range(tally.to_price):
        s.products[s.lists[i].price].to_price = False
    tally.dirty = tally.pending = tally.queued = tally.to_price = 0
    tally.cost, tally.fault = cost, fault


@inlined
def to_retime(s: Search, r: int) -> None:
    tally = s.tally[0]
    save(s, r)
    if r >= tally.first_run and not s.runs[r].dirty:
        s.runs[r].dirty = True
        s.lists[tally.dirty].run = r
        tally.dirty += 1
        tally.pending += 1


@inlined
def to_review(s: Search, p: int) -> None:
    tally = s.tally[0]
    if not s.products[p].queued:
        s.products[p].queued = True
        s.lists[tally.queued].review = p
        tally.queued += 1


@inlined
def to_price(s: Search, p: int) -> None:
    tally = s.tally[0]
    if s.products[p].is_priced and not s.products[p].to_price:
        s.products[p].to_price = True
        s.lists[tally.to_price].price = p
        tally.to_price += 1


@inlined
def charge(s: Search, r: int, cost: float, fault: float) -> None:
    """Sets what a saved run adds to the totals."""
    tally, run = s.tally[0], s.runs[r]
    tally.cost += cost - run.cost
    tally.fault += fault - run.fault
    run.cost, run.fault = cost, fault
