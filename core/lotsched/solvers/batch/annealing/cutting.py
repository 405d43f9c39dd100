"""Makes a schedule workable by making less: it cuts what passes the horizon or breaks another rule."""

from lotsched.solvers.batch.annealing.loading import work_out
from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.model.records import GRACE, Store
from lotsched.solvers.batch.moves.balancing import cut_surplus
from lotsched.solvers.batch.moves.edits import is_free, set_quantity
from lotsched.solvers.batch.moves.placing import last_lot_starting_by
from lotsched.solvers.batch.rules.lot_sizes import quantity_in, rounded_down
from lotsched.solvers.batch.rules.pauses import hours_between
from lotsched.solvers.batch.state.best import keep_as_best
from lotsched.solvers.batch.state.journal import commit, open_move, undo
from lotsched.solvers.batch.state.records import NO_RUN, Search
from lotsched.solvers.batch.state.totals import add_up

# Each pass cuts one lot for each store and each product that expires.
_MAX_PASSES = 5000
# Of a lot. A shorter run also starts later, so ever smaller cuts could go on for long.
_MIN_CUT = 0.1


@kernel
def _shorten(s: Search, r: int, quantity: float) -> None:
    """To at most a quantity, or to nothing if that is too little for a lot."""
    run = s.runs[r]
    limits, quantity = s.routings[run.routing], rounded_down(s, run.routing, quantity)
    set_quantity(s, r, quantity if max(limits.min_run, limits.min_lot) <= quantity < run.quantity else 0.0)


@inlined
def _cut_run(s: Search, r: int) -> bool:
    """Says whether the run broke a rule."""
    run = s.runs[r]
    follower = s.runs[run.after]
    is_in_the_way = follower.is_kept and (
        run.earliest_end > follower.setup_start + GRACE
        or follower.setup_hours > hours_between(s, run.machine, follower.setup_start, follower.start) + GRACE
    )
    if not (is_in_the_way or run.lot_violation + run.forward_violation + run.backward_violation > 0.0):
        return False
    hours = 0.0 if is_in_the_way else hours_between(s, run.machine, run.earliest_start, s.plan.horizon)
    _shorten(s, r, quantity_in(s, run.routing, hours))
    return True


@kernel
def _last_free_lot_by(s: Search, p: int, time: float) -> int:
    """The last to start by a time, or the head of the product's list."""
    r = last_lot_starting_by(s, p, time)
    while s.runs[r].is_kept:
        r = s.runs[r].earlier
    return r


@inlined
def _cut_expired(s: Search, p: int) -> bool:
    stock, r = s.stocks[p], s.runs[s.products[p].head].later
    while stock.excess > 0.0 and s.runs[r].is_alive:
        if s.runs[r].end == stock.excess_at and is_free(s, r):
            _shorten(s, r, s.runs[r].quantity - stock.excess)
            return True
        r = s.runs[r].later
    return False


@inlined
def _cut_overflow(s: Search, store: Store) -> bool:
    stock, culprit = s.stocks[s.store_members[store.first_member].index], NO_RUN
    for i in range(store.first_member, store.first_member + store.members * (stock.store_violation > 0.0)):
        p = s.store_members[i].index
        r = _last_free_lot_by(s, p, stock.overflow_at)
        if (
            s.runs[r].is_alive
            and s.products[p].space > 0.0
            and (culprit == NO_RUN or s.runs[r].start > s.runs[culprit].start)
        ):
            culprit = r
    if culprit == NO_RUN:
        return False
    run = s.runs[culprit]
    _shorten(s, culprit, run.quantity - max(stock.overflow / s.products[run.product].space, _MIN_CUT * run.quantity))
    return True


@inlined
def _cut_once(s: Search) -> bool:
    """Stock is looked at only once the runs fit their machines, since those cuts change it."""
    has_cut = False
    for r in range(s.plan.first_run, s.totals.rows):
        if is_free(s, r):
            has_cut |= _cut_run(s, r)
    if not has_cut:
        for p in range(len(s.products)):
            has_cut |= _cut_expired(s, p)
        for i in range(len(s.stores)):
            has_cut |= _cut_overflow(s, s.stores[i])
    return has_cut


@kernel
def cut_to_fit(s: Search) -> None:
    """Under forward timing. The components that were made for what is cut go too."""
    for _ in range(_MAX_PASSES):
        open_move(s)
        if not _cut_once(s):
            break
        for p in range(len(s.products)):
            cut_surplus(s, p)
        if not work_out(s):
            undo(s)
            break
        commit(s)
    add_up(s)
    keep_as_best(s)
