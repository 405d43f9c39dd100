"""What is needed of each product and when, and from that the latest end of each of its runs."""

import math

from lotsched.solvers.batch.kernels.jit import inlined, kernel
from lotsched.solvers.batch.kernels.journal import charge, save, to_price, to_retime
from lotsched.solvers.batch.kernels.layout import TINY, Search


@kernel
def refresh_needs(s: Search, p: int) -> None:
    """Brings a component's needs in line with the runs that draw it.

    The list is never undone. It stays nearly sorted, and a draw is dropped once no undo can bring its run back.
    """
    product, needs, stamp = s.products[p], s.needs, s.tally[0].stamp
    first = kept = product.first_need
    held = len(needs) - 1
    for i in range(first, first + product.needs):
        need = needs[i]
        if need.run >= 0:
            run = s.runs[need.run]
            if run.alive and run.birth == need.birth:
                need.time, need.quantity = max(0.0, run.start - need.lead), run.quantity * need.per
            elif run.stamp == stamp:
                need.quantity = 0.0
            else:
                continue
        if kept != i or (kept > first and needs[kept - 1].time > need.time):
            needs[held] = need
            j = kept
            while j > first and needs[j - 1].time > needs[held].time:
                needs[j] = needs[j - 1]
                j -= 1
            needs[j] = needs[held]
        kept += 1
    product.needs = kept - first
    total = firm = 0.0
    for i in range(first, kept):
        total += needs[i].quantity
        firm += needs[i].quantity if needs[i].is_firm else 0.0
        needs[i].total, needs[i].firm = total, firm


@inlined
def rounding(quantity: float) -> float:
    return TINY + 1e-11 * abs(quantity)


@inlined
def surplus_of(s: Search, p: int) -> float:
    """What is made beyond the least that the rules ask for."""
    head = s.runs[s.products[p].head]
    return float(head.quantity - head.prior - s.products[p].required)


@kernel
def review(s: Search, p: int) -> None:
    """Gives each run of a product its latest end: the needs are served by the runs in their ring's order."""
    product, needs = s.products[p], s.needs
    if product.is_component:
        refresh_needs(s, p)
    to_price(s, p)
    first = j = product.first_need
    last = first + product.needs
    if product.may_be_late and not product.is_component:
        last = first
    prior = product.opening
    r = s.runs[product.head].later
    while r != product.head:
        run = s.runs[r]
        covered = prior - run.cushion + rounding(prior)
        while j > first and needs[j - 1].firm > covered:
            j -= 1
        while j < last and (needs[j].firm <= covered or not needs[j].is_firm or needs[j].quantity == 0.0):
            j += 1
        latest = math.inf
        if j < last and product.continuous:
            for k in range(j, last):
                beyond = prior - run.cushion + run.quantity - needs[k].firm
                latest = min(latest, needs[k].time + max(0.0, beyond) / s.routings[run.routing].rate)
                if beyond <= rounding(prior):
                    break
        elif j < last:
            latest = needs[j].time
        latest -= product.transport_hours
        if latest != run.need or prior != run.prior:
            save(s, r)
            if latest != run.need and (latest < run.end or run.need <= run.end + TINY):
                to_retime(s, r)
            run.need, run.prior = latest, prior
        prior += run.quantity
        r = run.later
    missing = -surplus_of(s, p)
    fault = missing / product.speed + 1e-3 if missing > 100 * rounding(prior) else 0.0
    if fault != s.runs[product.head].fault:
        save(s, product.head)
        charge(s, product.head, s.runs[product.head].cost, fault)


@inlined
def first_need_over(s: Search, p: int, supply: float) -> int:
    """The first need that a total supply leaves short, or the end of the product's needs."""
    low = s.products[p].first_need
    high = low + s.products[p].needs
    while low < high:
        middle = (low + high) >> 1
        if s.needs[middle].total <= supply + rounding(supply):
            low = middle + 1
        else:
            high = middle
    return int(low)


@kernel
def needed_before(s: Search, p: int, time: float) -> float:
    first = low = s.products[p].first_need
    high = low + s.products[p].needs
    while low < high:
        middle = (low + high) >> 1
        if s.needs[middle].time < time - TINY:
            low = middle + 1
        else:
            high = middle
    return float(s.needs[low - 1].total) if low > first else 0.0


@kernel
def runs_out(s: Search, p: int, supply: float) -> float:
    """When a total supply runs out, less the transport time."""
    product = s.products[p]
    j = first_need_over(s, p, supply - product.safety)
    if j == product.first_need + product.needs:
        return float(s.tally[0].horizon)
    return float(s.needs[j].time - product.transport_hours)


@kernel
def boundary(s: Search, p: int, supply: float, steps: int) -> float:
    """The total supply that covers so many whole needs more, or if negative fewer."""
    product = s.products[p]
    supply -= product.safety
    j = first_need_over(s, p, supply if steps > 0 else supply - 4 * rounding(supply))
    j += steps - 1 if steps > 0 else steps
    if j < product.first_need or product.needs == 0:
        return float(product.safety)
    return float(s.needs[min(j, product.first_need + product.needs - 1)].total + product.safety)
