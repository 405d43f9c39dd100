"""Buying: from some hour on, just what would be short arrives when it is needed.

For timing, that is one receipt without limit. Only what is really bought is charged for holding, which cancels the
credit of the draws that it serves.
"""

from lotsched.solvers.batch.compiled.kernels import kernel
from lotsched.solvers.batch.model.records import GRACE, UNLIMITED
from lotsched.solvers.batch.rules.holding import hours_held
from lotsched.solvers.batch.rules.needs import end_of_needs
from lotsched.solvers.batch.state.records import Search


@kernel
def holding_of_purchases(s: Search, p: int) -> float:
    product, horizon = s.products[p], s.plan.horizon
    supplied, unit_hours, j, last = product.opening_stock, 0.0, product.first_need, end_of_needs(s, p)
    r, time, needed = s.runs[product.head].later, product.buy_from, 0.0
    for _ in range(s.stocks[p].needs + 2):
        while j < last and s.needs[j].time <= time + GRACE:
            needed, j = s.needs[j].total, j + 1
        while r != product.head and s.runs[r].end + product.transport_hours <= time + GRACE:
            supplied += s.runs[r].quantity if s.runs[r].quantity < UNLIMITED else 0.0
            r = s.runs[r].later
        bought = max(0.0, needed + product.closing_stock * (time >= horizon) - supplied)
        supplied, unit_hours = supplied + bought, unit_hours + bought * hours_held(s, time)
        if time >= horizon:
            break
        time = min(s.needs[j].time, horizon) if j < last else horizon
    return product.holding_cost * unit_hours
