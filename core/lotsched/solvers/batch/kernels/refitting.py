"""Moves that fit lots to times: each run arrives just as the one before it is used up."""

import math

from lotsched.solvers.batch.kernels.chance import chance, uniform
from lotsched.solvers.batch.kernels.edits import is_free, lift, resize, whole_steps
from lotsched.solvers.batch.kernels.jit import kernel
from lotsched.solvers.batch.kernels.layout import Search
from lotsched.solvers.batch.kernels.needs import needed_before, refresh_needs
from lotsched.solvers.batch.kernels.placing import run_of_product_by, seat


@kernel
def refit(s: Search, r: int, time: float) -> None:
    """Lets a run take over from the one before it at a time: the earlier one keeps just what is needed until then."""
    run = s.runs[r]
    early, product = s.runs[run.earlier], s.products[run.product]
    if not (is_free(s, r) and is_free(s, run.earlier)):
        return
    both = early.quantity + run.quantity
    kept = needed_before(s, run.product, time + product.transport_hours) + product.safety - early.prior
    kept = whole_steps(s, early.routing, min(kept, both))
    if kept != early.quantity:
        resize(s, run.earlier, kept)
        resize(s, r, whole_steps(s, run.routing, both - kept))
        run.prior = early.prior + kept


@kernel
def relocate(s: Search, r: int) -> None:
    """Moves a run to any time between its product's runs before and after, and shares the needs out anew."""
    tally, run = s.tally[0], s.runs[r]
    if not is_free(s, run.earlier):
        tally.failed = True
        return
    low, high = s.runs[run.earlier].end, s.runs[run.later].start if s.runs[run.later].alive else tally.horizon
    earlier = run.earlier
    lift(s, r)
    seat(s, r, run.before, low + (high - low) * 0.5 * (uniform(s) + uniform(s)))
    if run.earlier == earlier:
        refit(s, r, run.end if chance(s, 0.5) else s.runs[run.after].begin - (run.end - run.start))


@kernel
def refit_components(s: Search, p: int) -> None:
    """After a product's lots have changed, keeps its components' runs where they are and fits their lots to it."""
    first, last = math.inf, -math.inf
    for i in range(s.tally[0].saved):
        was = s.journal[i]
        run = s.runs[was.slot]
        if was.slot >= s.tally[0].first_run and run.product == p and (run.quantity != was.quantity or not was.alive):
            first, last = min(first, run.start), max(last, run.start, was.start if was.alive else -math.inf)
    if first >= last:
        return
    for u in range(s.products[p].first_use, s.products[p].first_use + s.products[p].uses):
        component = s.uses[u].component
        refresh_needs(s, component)
        r = s.runs[run_of_product_by(s, component, first - s.uses[u].lead)].later
        while s.runs[r].alive and s.runs[r].end <= last and not s.tally[0].failed:
            run, later = s.runs[r], s.runs[r].later
            refit(s, r, min(run.start if s.products[component].continuous else run.end, run.need))
            r = later
