"""After an operator: makes components follow what is drawn of them, and cuts any surplus.

A product may be short already, where the machines are overloaded. Balancing only keeps a move from adding to that.
"""

import math
from typing import NamedTuple

from lotsched.solvers.batch.compiled.kernels import kernel
from lotsched.solvers.batch.compiled.records import clear
from lotsched.solvers.batch.moves.chance import chance, coin
from lotsched.solvers.batch.moves.edits import is_free, new_run, set_quantity
from lotsched.solvers.batch.moves.placing import any_routing, insert_near, last_lot_starting_by
from lotsched.solvers.batch.rules.lot_sizes import allowed_lot, rounded_up
from lotsched.solvers.batch.rules.needs import runs_out, surplus_of
from lotsched.solvers.batch.rules.surplus import last_free_lot, quantity_called_for
from lotsched.solvers.batch.state.records import NO_RUN, Search


class BalancingParameters(NamedTuple):
    nearby_share: float = 0.7  # of the changes go to the lot at the move's time, and the rest to the last lot
    enlarge_share: float = 0.8  # of the shortfalls go to an existing lot where it has room
    max_tries: int = 4


PARAMETERS = BalancingParameters()


@kernel
def _change_output(s: Search, p: int, change: float) -> None:
    nearby = chance(s, PARAMETERS.nearby_share)
    r = last_lot_starting_by(s, p, s.work.time if nearby else math.inf)
    if is_free(s, r):
        run = s.runs[r]
        limits = s.routings[run.routing]
        quantity = rounded_up(s, run.routing, run.quantity + change)
        quantity = max(quantity, limits.min_run) if quantity > 0.0 else 0.0
        if quantity <= limits.max_lot and (change < 0.0 or chance(s, PARAMETERS.enlarge_share)):
            if quantity != run.quantity:
                set_quantity(s, r, quantity)
            return
    if change > 0.0:
        routing = any_routing(s, p)
        due = runs_out(s, p, s.products[p].opening_stock + s.stocks[p].made)
        added = new_run(s, routing, allowed_lot(s, routing, change))
        if added != NO_RUN:
            insert_near(s, added, r, min(s.work.time, due) if nearby else due)


@kernel
def cut_surplus(s: Search, p: int) -> None:
    for _ in range(s.totals.rows):
        r = last_free_lot(s, p)
        if not s.runs[r].is_alive or surplus_of(s, p) <= s.products[p].tolerance:
            break
        quantity = quantity_called_for(s, r)
        if quantity < s.runs[r].quantity:
            set_quantity(s, r, quantity)
        if quantity > 0.0:
            break


@kernel
def balance(s: Search) -> None:
    """The list of products grows as changes pass down to components. `set_quantity` bounds its length."""
    i = 0
    while i < len(s.unbalanced_products) and not s.work.failed:
        p = s.unbalanced_products[i]
        product, stock = s.products[p], s.stocks[p]
        i += 1
        if product.routings == 0:
            # Where too little can be bought, timing shows a violation.
            stock.is_unbalanced = stock.is_redrawn = False
            continue
        if stock.is_redrawn and surplus_of(s, p) > max(0.0, stock.surplus) + product.tolerance:
            _change_output(s, p, -surplus_of(s, p))
        tries = 0
        while surplus_of(s, p) < min(0.0, stock.surplus) - product.tolerance and not s.work.failed:
            _change_output(s, p, min(0.0, stock.surplus) - surplus_of(s, p))
            tries += 1
            s.work.failed |= tries > PARAMETERS.max_tries
        if not (product.may_clear_stock and coin(s)):
            cut_surplus(s, p)
        stock.surplus, stock.is_unbalanced, stock.is_redrawn = surplus_of(s, p), False, False
    clear(s.unbalanced_products)
