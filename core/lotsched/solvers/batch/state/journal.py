"""Undoes a move or commits it. Each row is saved before its first change."""

from lotsched.solvers.batch.compiled.kernels import inlined, kernel
from lotsched.solvers.batch.compiled.records import Table, append, clear, copy_row
from lotsched.solvers.batch.model.records import Need
from lotsched.solvers.batch.state.records import Search


@inlined
def open_move(s: Search) -> None:
    work = s.work
    work.move += 1
    work.failed = False
    work.queued = work.may_gain = work.lot_changes = 0
    work.possible_gain = 0.0
    copy_row(s.old_totals, s.totals)
    clear(s.saved_runs)
    clear(s.saved_stocks)
    clear(s.touched)
    clear(s.moved)
    clear(s.edited_products)
    clear(s.unbalanced_products)
    clear(s.products_to_date)
    clear(s.products_to_price)


@inlined
def save_run(s: Search, r: int) -> None:
    run = s.runs[r]
    if run.saved_in != s.work.move:
        s.old_runs[len(s.saved_runs)] = run
        append(s.saved_runs, r)
        run.saved_in = s.work.move
        run.visits = 0
        run.is_moved = False


@inlined
def copy_needs(s: Search, p: int, count: int, target: Table[Need], source: Table[Need]) -> None:
    """Only a component's needs ever change."""
    product = s.products[p]
    if product.is_component:
        for j in range(product.first_need, product.first_need + count):
            target[j] = source[j]


@inlined
def save_stock(s: Search, p: int) -> None:
    """Saves the product's needs too."""
    stock = s.stocks[p]
    if stock.saved_in != s.work.move:
        s.old_stocks[p] = stock
        append(s.saved_stocks, p)
        stock.saved_in = s.work.move
        copy_needs(s, p, stock.needs, s.old_needs, s.needs)


@kernel
def undo(s: Search) -> None:
    copy_row(s.totals, s.old_totals)
    for i in range(len(s.saved_runs)):
        s.runs[s.saved_runs[i]] = s.old_runs[i]
    for i in range(len(s.saved_stocks)):
        p = s.saved_stocks[i]
        s.stocks[p] = s.old_stocks[p]
        copy_needs(s, p, s.stocks[p].needs, s.needs, s.old_needs)


@kernel
def commit(s: Search) -> None:
    """A removed run's row is freed only now, so that within a move a row always means the same run."""
    for i in range(len(s.saved_runs)):
        r = s.saved_runs[i]
        run = s.runs[r]
        if r >= s.plan.first_run and not run.is_alive:
            run.after = s.totals.first_unused
            s.totals.first_unused = r
        elif run.is_alive and not s.old_runs[i].is_alive and len(s.focus) < len(s.runs):
            append(s.focus, r)
        if not run.differs_from_best:
            run.differs_from_best = True
            append(s.changed_runs, r)
    for i in range(len(s.saved_stocks)):
        stock = s.stocks[s.saved_stocks[i]]
        if not stock.differs_from_best:
            stock.differs_from_best = True
            append(s.changed_stocks, s.saved_stocks[i])
