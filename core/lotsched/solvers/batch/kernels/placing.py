"""Finding a place on a machine, and adding lots where a product falls short."""

from lotsched.solvers.batch.kernels.chance import below, chance, uniform
from lotsched.solvers.batch.kernels.edits import allowed_lot, is_free, new_run, put, resize, whole_steps
from lotsched.solvers.batch.kernels.jit import inlined, kernel
from lotsched.solvers.batch.kernels.layout import Search
from lotsched.solvers.batch.kernels.needs import rounding, runs_out, surplus_of
from lotsched.solvers.batch.kernels.timing import setup_slot, slot_between


@inlined
def any_routing(s: Search, p: int) -> int:
    return int(s.products[p].first_routing + below(s, s.products[p].routings))


@inlined
def last_ending_by(s: Search, m: int, near: int, time: float) -> int:
    """The last run of a machine that ends by a time, or its head. The walk starts at `near` if that is on it."""
    r = near if s.runs[near].machine == m and s.runs[s.runs[near].after].before == near else s.runs[m].before
    while r != m and s.runs[r].end > time:
        r = s.runs[r].before
    while s.runs[r].after != m and s.runs[s.runs[r].after].end <= time:
        r = s.runs[r].after
    return int(r)


@inlined
def _added_setup(s: Search, before: int, routing: int) -> float:
    added = s.setups[setup_slot(s, before, routing)].second
    after = s.runs[before].after
    if after >= s.tally[0].first_run:
        following = s.runs[after].routing
        added += s.setups[slot_between(s, routing, following)].second
        added -= s.setups[setup_slot(s, before, following)].second
    return float(added)


@kernel
def seat(s: Search, r: int, near: int, time: float) -> None:
    """Puts a lifted run about where it ends at a time, often by the neighbour with the cheapest changeover."""
    run = s.runs[r]
    m = run.machine
    before = last_ending_by(s, m, near, time)
    after = s.runs[before].after
    if after != m and s.runs[after].begin < time and chance(s, 0.5):
        before = after
    if chance(s, 0.6):
        other, least = before, _added_setup(s, before, run.routing)
        for _ in range(1 + below(s, 6)):
            if other == m:
                break
            other = s.runs[other].before
            added = _added_setup(s, other, run.routing) * (0.9 + 0.3 * uniform(s))
            if added < least:
                before, least = other, added
    elif before != m and chance(s, 0.3):
        before = s.runs[before].before
    put(s, r, before, time)


@inlined
def run_of_product_by(s: Search, p: int, time: float) -> int:
    """A product's last run that starts by a time, or its head."""
    head = s.products[p].head
    r = s.runs[head].earlier
    while r != head and s.runs[r].start > time:
        r = s.runs[r].earlier
    return int(r)


@kernel
def _change_output(s: Search, p: int, change: float, time: float) -> None:
    r = run_of_product_by(s, p, time if chance(s, 0.7) else s.tally[0].horizon)
    if is_free(s, r):
        run = s.runs[r]
        quantity = whole_steps(s, run.routing, run.quantity + change)
        if quantity > 0.0:
            quantity = max(quantity, s.routings[run.routing].least)
        if quantity <= s.routings[run.routing].most and (change < 0.0 or chance(s, 0.8)):
            if quantity != run.quantity:
                resize(s, r, quantity)
            return
    if change > 0.0:
        routing = any_routing(s, p)
        due = runs_out(s, p, s.products[p].opening + s.runs[s.products[p].head].quantity)
        added = new_run(s, routing, allowed_lot(s, routing, change))
        if added >= 0:
            seat(s, added, r, min(time, due) if chance(s, 0.7) else due)


@kernel
def balance(s: Search, time: float) -> None:
    """Makes components follow a change in what is drawn of them, and tops up any product that falls short."""
    tally = s.tally[0]
    i = 0
    while i < tally.saved and not tally.failed:
        was = s.journal[i]
        i += 1
        if not len(s.machines) <= was.slot < tally.first_run:
            continue
        p = was.slot - len(s.machines)
        product, head = s.products[p], s.runs[was.slot]
        noise = 100 * rounding(head.quantity)
        redrawn = abs(head.prior - was.prior) > noise
        wanted = min(max(0.0, was.quantity - was.prior - product.required), product.reserve) if redrawn else 0.0
        for _ in range(4):
            change = wanted - surplus_of(s, p)
            if change > noise or (redrawn and change < -noise and not product.may_be_late):
                _change_output(s, p, change, time)
            if tally.failed or surplus_of(s, p) >= wanted - noise:
                break
