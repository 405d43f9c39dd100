"""The lists of what a move has left to work out. Each function saves the row that it lists."""

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.compiled.records import append
from lotsched.solvers.batch.state.journal import save_run, save_stock
from lotsched.solvers.batch.state.records import Search
from lotsched.solvers.batch.state.totals import shortage_penalty


@kernel
def touch(s: Search, r: int) -> None:
    """The run needs its setup and its times worked out again. A list's head is only saved."""
    save_run(s, r)
    if r >= s.plan.first_run and not s.runs[r].is_touched:
        s.runs[r].is_touched = True
        append(s.touched, r)


@kernel
def mark_edited(s: Search, p: int) -> None:
    """The product's lots or draws have changed in size or order."""
    save_stock(s, p)
    if not s.stocks[p].is_edited:
        s.stocks[p].is_edited = True
        append(s.edited_products, p)


@inlined
def request_due_dates(s: Search, p: int) -> None:
    if not s.stocks[p].awaits_due_dates:
        save_stock(s, p)
        s.stocks[p].awaits_due_dates = True
        append(s.products_to_date, p)


@inlined
def request_pricing(s: Search, p: int) -> None:
    if not s.stocks[p].awaits_pricing:
        save_stock(s, p)
        s.stocks[p].awaits_pricing = True
        append(s.products_to_price, p)
        s.work.possible_gain += shortage_penalty(s, s.stocks[p])
