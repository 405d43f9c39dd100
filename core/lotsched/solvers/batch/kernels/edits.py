"""The edits that moves are made of. One that breaks a lot limit or finds no room marks the move as failed."""

import math

from lotsched.solvers.batch.kernels.jit import inlined, kernel
from lotsched.solvers.batch.kernels.journal import charge, save, to_retime, to_review
from lotsched.solvers.batch.kernels.layout import TINY, Search
from lotsched.solvers.batch.kernels.needs import refresh_needs


@inlined
def is_free(s: Search, r: int) -> bool:
    return bool(s.runs[r].alive and not s.runs[r].pinned)


@inlined
def whole_steps(s: Search, routing: int, quantity: float) -> float:
    """A quantity rounded up to the routing's step."""
    step = s.routings[routing].step
    return float(max(0, math.ceil(quantity / step * (1 - 1e-13) - 1e-7)) * step)


@inlined
def allowed_lot(s: Search, routing: int, quantity: float) -> float:
    """The nearest lot that may stand alone."""
    limits = s.routings[routing]
    return float(min(max(whole_steps(s, routing, max(quantity, limits.min_lot)), limits.least), limits.most))


@kernel
def lift(s: Search, r: int) -> None:
    """Takes a run out of both rings. Its idle time stays in place."""
    run = s.runs[r]
    for neighbour in (r, run.before, run.after):
        to_retime(s, neighbour)
    save(s, run.earlier)
    save(s, run.later)
    if s.machines[run.machine].loose:
        s.runs[run.before].gap += run.gap
    run.gap = 0.0
    s.runs[run.before].after, s.runs[run.after].before = run.after, run.before
    s.runs[run.earlier].later, s.runs[run.later].earlier = run.later, run.earlier


@kernel
def put(s: Search, r: int, before: int, end: float) -> None:
    """Puts a lifted run after another on its machine, as near to `end` as that place is."""
    run, previous, first_run = s.runs[r], s.runs[before], s.tally[0].first_run
    following = s.runs[previous.after]
    for neighbour in (r, before, previous.after):
        to_retime(s, neighbour)
    run.before, run.after = before, previous.after
    previous.after = following.before = r
    if s.machines[run.machine].loose:
        run.gap = min(max(following.begin - end, 0.0), previous.gap)
        previous.gap -= run.gap
    if not run.pinned:
        # Until it is timed, its hours only have to sort it among the others.
        low = previous.end if before >= first_run else -1e12
        high = following.end if run.after >= first_run else 1e12
        margin = min(1e-4, 0.5 * (high - low))
        run.end = min(max(end, low + margin), high - margin)
        run.start = run.end - run.quantity / s.routings[run.routing].rate
    head = s.products[run.product].head
    earlier = run.earlier
    if earlier == head or s.runs[s.runs[earlier].later].earlier != earlier or not s.runs[earlier].alive:
        earlier = s.runs[head].earlier
    while earlier != head and s.runs[earlier].end > run.end:
        earlier = s.runs[earlier].earlier
    while s.runs[earlier].later != head and s.runs[s.runs[earlier].later].end < run.end:
        earlier = s.runs[earlier].later
    run.earlier, run.later = earlier, s.runs[earlier].later
    save(s, run.earlier)
    save(s, run.later)
    s.runs[run.earlier].later = s.runs[run.later].earlier = r
    to_review(s, run.product)


@kernel
def resize(s: Search, r: int, quantity: float) -> None:
    """Sets a run's quantity. Nothing at all removes it."""
    tally, run = s.tally[0], s.runs[r]
    routing, product = s.routings[run.routing], s.products[run.product]
    if quantity > 0.0 and not run.pinned and not routing.least - TINY <= quantity <= routing.most + TINY:
        tally.failed = True
    to_retime(s, r)
    to_review(s, run.product)
    save(s, product.head)
    s.runs[product.head].quantity += quantity - run.quantity
    for u in range(product.first_use, product.first_use + product.uses):
        component = s.uses[u].component
        save(s, s.products[component].head)
        s.runs[s.products[component].head].prior += (quantity - run.quantity) * s.uses[u].per
        to_review(s, component)
    run.quantity = quantity
    if quantity <= 0.0:
        lift(s, r)
        charge(s, r, 0.0, 0.0)
        tally.hope += run.credit
        run.alive = False


@inlined
def _spare_slot(s: Search) -> int:
    tally = s.tally[0]
    used, can_grow = tally.top - tally.first_run, tally.top < len(s.runs)
    r = tally.spare
    for _ in range(min(used, 64) if can_grow else used):
        r = r if tally.first_run <= r < tally.top else tally.first_run
        # A slot that this move has touched may yet be restored.
        if not s.runs[r].alive and s.runs[r].stamp != tally.stamp:
            return int(r)
        r += 1
    if not can_grow:
        return -1
    tally.top += 1
    return int(tally.top - 1)


@kernel
def new_run(s: Search, routing: int, quantity: float) -> int:
    """A lifted run, or -1 if there is no room for it."""
    tally, p = s.tally[0], s.routings[routing].product
    product = s.products[p]
    r = tally.spare = _spare_slot(s)
    if r < 0:
        tally.failed = True
        return -1
    for u in range(product.first_use, product.first_use + product.uses):
        use = s.uses[u]
        component = s.products[use.component]
        if component.needs == component.room:
            refresh_needs(s, use.component)
        if component.needs == component.room:
            tally.failed = True
            return -1
        need = s.needs[component.first_need + component.needs]
        need.run, need.birth, need.per, need.lead, need.is_firm = r, tally.stamp, use.per, use.lead, True
        need.time, need.quantity = tally.horizon, 0.0
        need.total = need.firm = math.inf
        component.needs += 1
    save(s, r)
    run = s.runs[r]
    run.routing, run.product, run.machine, run.birth = routing, p, s.routings[routing].machine, tally.stamp
    run.alive, run.pinned, run.earlier = True, False, product.head
    run.quantity = run.gap = run.lack = run.credit = run.setup_hours = 0.0
    run.need, run.cushion = math.inf, product.safety
    resize(s, r, quantity)
    return int(r)
