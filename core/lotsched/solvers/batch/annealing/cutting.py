"""Makes a schedule workable by making less: it cuts what passes the horizon or breaks another rule.

Every run keeps its start meanwhile. If they were timed again, each cut would move others into new trouble.
"""

from lotsched.solvers.batch.annealing.loading import work_out
from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.model.records import ORDER, TINY, Store
from lotsched.solvers.batch.moves.balancing import cut_surplus
from lotsched.solvers.batch.moves.edits import is_free, set_quantity
from lotsched.solvers.batch.moves.placing import last_lot_starting_by
from lotsched.solvers.batch.rules.lot_sizes import quantity_in, rounded_down
from lotsched.solvers.batch.rules.pauses import hours_between
from lotsched.solvers.batch.state.best import keep_as_best
from lotsched.solvers.batch.state.journal import commit, open_move, undo
from lotsched.solvers.batch.state.records import NO_RUN, Search
from lotsched.solvers.batch.state.totals import add_up

# Each pass cuts one run for each store, and for each product that expires or leaves a draw short.
_MAX_PASSES = 20_000
# Of a lot. A smaller batch also fills its tank more slowly, so ever smaller cuts could go on for long.
_MIN_CUT = 0.01


@kernel
def _take_off(s: Search, r: int, quantity: float) -> None:
    """All of the run goes if the rest is too little for a lot."""
    run = s.runs[r]
    limits = s.routings[run.routing]
    rest = rounded_down(s, run.routing, run.quantity - max(quantity, _MIN_CUT * run.quantity))
    set_quantity(s, r, rest if max(limits.min_run, limits.min_lot) <= rest < run.quantity else 0.0)


@inlined
def _cut_run(s: Search, r: int) -> bool:
    """Says whether the run broke a rule."""
    run = s.runs[r]
    is_in_the_way = s.runs[run.after].is_kept and s.runs[run.after].backward_violation > 0.0
    if is_in_the_way or run.lot_violation + run.backward_violation > 0.0:
        set_quantity(s, r, 0.0)
        return True
    if run.end <= s.plan.horizon + TINY:
        return False
    hours = hours_between(s, run.machine, run.start, s.plan.horizon)
    fitting = rounded_down(s, run.routing, quantity_in(s, run.routing, hours))
    limits = s.routings[run.routing]
    set_quantity(s, r, fitting if max(limits.min_run, limits.min_lot) <= fitting < run.quantity else 0.0)
    return True


@inlined
def _cut_short_draw(s: Search, p: int) -> bool:
    """A kept run cannot draw less, so one before it does."""
    stock = s.stocks[p]
    for j in range(stock.short_draw, s.products[p].first_need - 1, -1):
        need = s.needs[j]
        if need.run != ORDER and is_free(s, need.run):
            _take_off(s, need.run, stock.draw_shortage / need.per_unit)
            return True
    return False


@inlined
def _cut_expired(s: Search, p: int) -> bool:
    stock, r = s.stocks[p], s.runs[s.products[p].head].later
    while stock.expired > 0.0 and s.runs[r].is_alive:
        if s.runs[r].end == stock.expired_lot_end and is_free(s, r):
            _take_off(s, r, stock.expired)
            return True
        r = s.runs[r].later
    return False


@inlined
def _cut_overflow(s: Search, store: Store) -> bool:
    """The last lot to start before the store is too full."""
    stock, last = s.stocks[s.store_members[store.first_member].index], NO_RUN
    for i in range(store.first_member, store.first_member + store.members * (stock.store_violation > 0.0)):
        p = s.store_members[i].index
        r = last_lot_starting_by(s, p, stock.overflow_at)
        while s.runs[r].is_kept:
            r = s.runs[r].earlier
        is_later = last == NO_RUN or s.runs[r].start > s.runs[last].start
        if s.runs[r].is_alive and s.products[p].space > 0.0 and is_later:
            last = r
    if last != NO_RUN:
        _take_off(s, last, stock.overflow / s.products[s.runs[last].product].space)
    return last != NO_RUN


@inlined
def _cut_once(s: Search) -> bool:
    """Each kind of cut changes the figures of the kinds after it, so those wait for a later pass."""
    has_cut = False
    for r in range(s.plan.first_run, s.totals.rows):
        if is_free(s, r):
            has_cut |= _cut_run(s, r)
    for p in range(0 if has_cut else len(s.products)):
        has_cut |= _cut_short_draw(s, p)
    for p in range(0 if has_cut else len(s.products)):
        has_cut |= _cut_expired(s, p)
    for i in range(0 if has_cut else len(s.stores)):
        has_cut |= _cut_overflow(s, s.stores[i])
    return has_cut


@kernel
def cut_to_fit(s: Search) -> None:
    """For a search that keeps its given times. The components that were made for what is cut go too."""
    for _ in range(_MAX_PASSES):
        open_move(s)
        if not _cut_once(s):
            break
        for p in range(len(s.products)):
            if s.stocks[p].is_edited and not s.products[p].may_clear_stock:
                cut_surplus(s, p)
        if not work_out(s):
            undo(s)
            break
        commit(s)
    add_up(s)
    keep_as_best(s)
