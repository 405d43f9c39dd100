"""Works out all that follows from a move's edits: setups, pegging, times and shortages."""

from lotsched.solvers.batch.compiled.kernels import kernel
from lotsched.solvers.batch.compiled.records import clear
from lotsched.solvers.batch.rules.components import peg
from lotsched.solvers.batch.rules.lot_sizes import check_campaign, fits_limits
from lotsched.solvers.batch.rules.setups import update_setup
from lotsched.solvers.batch.rules.shortages import price_shortages
from lotsched.solvers.batch.rules.stores import check_stores
from lotsched.solvers.batch.state.pending import request_due_dates
from lotsched.solvers.batch.state.records import Search
from lotsched.solvers.batch.timing.backward import date_requested_products, time_backward
from lotsched.solvers.batch.timing.forward import time_forward


@kernel
def check_touched_runs(s: Search) -> None:
    """The rules that do not depend on times. A lot outside its limits fails the move."""
    for i in range(len(s.touched)):
        run = s.runs[s.touched[i]]
        if run.is_alive:
            update_setup(s, run)
            check_campaign(s, s.touched[i])
            s.work.failed |= not fits_limits(s, run)


@kernel
def propagate(s: Search, limit: float) -> bool:
    """Call `check_touched_runs` first. False leaves the work half done, and the move must then be undone."""
    settings = s.settings
    for i in range(len(s.edited_products)):
        p = s.edited_products[i]
        s.stocks[p].is_edited = False
        if settings.times_forward and s.products[p].is_component:
            peg(s, p)
        request_due_dates(s, p)
    clear(s.edited_products)
    if not settings.times_backward:
        date_requested_products(s)
    if settings.times_forward and not time_forward(s, limit):
        return False
    if not settings.times_backward:
        date_requested_products(s)
    elif not time_backward(s, limit):
        return False
    for i in range(len(s.touched)):
        s.runs[s.touched[i]].is_touched = False
    clear(s.touched)
    for i in range(len(s.products_to_price)):
        s.stocks[s.products_to_price[i]].awaits_pricing = False
        price_shortages(s, s.products_to_price[i])
    clear(s.products_to_price)
    return not s.work.failed and (len(s.stores) == 0 or check_stores(s, limit))
