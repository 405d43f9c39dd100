"""What a batch schedule makes that no order, stock target or lot rule calls for."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from lotsched.plan import HOUR_TOLERANCE, Finding, Place, Run, Shop
from lotsched.plan.shop import Item, Recipe
from lotsched.plan.wording import counted, figure
from lotsched.schedule.curve import Floats
from lotsched.schedule.pauses import Pauses
from lotsched.schedule.run_columns import RunColumns
from lotsched.schedule.stock import Stock

_MOST_LISTED = 20
# A solver may round a lot that has no multiple up to a whole unit.
_ROUNDED_UP_UNITS = 1.0
# Sums of lots are exact to this share of a stock's tolerance.
_SUM_ROUNDING = 1e-3


def needless_cuts(
    shop: Shop, runs: Sequence[Run], columns: RunColumns, campaigns: Floats, stocks: Mapping[str, Stock]
) -> dict[int, float]:
    """By row, how much each item's last run that is not kept could be cut, where that is more than rounding.

    `campaigns` gives, by row, the quantity of all the runs that share the run's setup.
    """
    by_end = np.argsort(columns.end, kind="stable")
    made = zip(columns.product[by_end].tolist(), columns.row[by_end].tolist(), strict=True)
    last = {index: row for index, row in made if not shop.keeps(runs[row])}
    cuts, clearing = {}, clearing_items(shop)
    for index, row in last.items():
        if (name := shop.products[index]) in clearing:
            continue
        run, item, stock = runs[row], shop.items[name], stocks[name]
        recipe, rounding = shop.recipes[name, run.machine], _SUM_ROUNDING * stock.tolerance
        # Most products end with nothing to spare, which shows at a glance.
        if not item.transport_hours and stock.usable.after[-1] <= item.safety_stock + stock.tolerance:
            continue
        spare = _spare(item, recipe, run, stock, Pauses(shop.pauses_of(run.machine)))
        cut = _allowed_cut(recipe, run.quantity, float(campaigns[row]), spare, rounding)
        if cut > stock.tolerance and (recipe.lot_multiple or cut >= _ROUNDED_UP_UNITS - rounding):
            cuts[row] = cut
    return cuts


def surplus_findings(shop: Shop, runs: Sequence[Run], cuts: Mapping[int, float]) -> Iterator[Finding]:
    for count, (row, cut) in enumerate(sorted(cuts.items())[:_MOST_LISTED], 1):
        run = shop.as_item_run(runs[row])
        rest = len(cuts) - count if count == _MOST_LISTED else 0
        message = (
            f"{run.product} on {run.machine} at {shop.plan.when(run.start, 'start')} makes {figure(cut)} that no order "
            f"or stock target calls for. {'Delete' if cut == run.quantity else 'Shorten'} "
            "the run, or solve again."
        )
        more = f" The same holds for {counted(rest, 'more product')}." if rest else ""
        yield Finding("warning", message + more, Place("runs", row, "quantity"), run.start)


def clearing_items(shop: Shop) -> set[str]:
    """Items that may have to use up a component: it cannot be left in stock, and no less of it can be had."""
    limited = {name for name, item in shop.items.items() if item.store or item.max_wait_hours is not None}
    limited |= (aged := {lot.item for lot in shop.dated_lots})
    if not limited:
        return set()
    forced = {name for (name, _), recipe in shop.recipes.items() if recipe.min_lot or recipe.lot_multiple}
    forced |= {name for name, *_ in shop.receipts if shop.items[name].store}
    forced |= {shop.as_item_run(run).product for run in shop.kept_runs}
    forced = forced & limited | aged
    return {use.product for use in shop.components if use.component in forced}


def _spare(item: Item, recipe: Recipe, run: Run, stock: Stock, pauses: Pauses) -> float:
    """How much of a run's end could be missing without touching the safety stock or the closing stock."""
    usable = stock.usable
    spare = float(stock.on_hand.after[-1]) - item.closing_stock if item.closing_stock else math.inf
    arrived = run.end + item.transport_hours
    hours = float(pauses.hours_between(run.start, run.end))
    flows_in = item.phases[0].transport == "continuous" and hours > 0
    first = int(usable.hours.searchsorted(run.start + item.transport_hours if flows_in else arrived))
    above = usable.after[first:] - item.safety_stock
    if flows_in:
        to_come = np.maximum(pauses.hours_between(usable.hours[first:] - item.transport_hours, run.end), 0) / hours
        if recipe.batch_size:
            # A smaller batch takes as long, so a cut thins the output from the start.
            above = np.divide(above, 1 - to_come, out=np.full(len(above), math.inf), where=to_come < 1)
        else:
            # A cut takes the last units, so it does not lower the stock while more than the cut is still to come.
            above = above + run.quantity * to_come
    # Another lot that arrives a rounding error after its need is not late.
    lasts = np.append(np.diff(usable.hours[first:]) > HOUR_TOLERANCE, True)[: len(above)]
    return min(spare, float(above[lasts].min(initial=math.inf)))


def _allowed_cut(recipe: Recipe, quantity: float, campaign: float, spare: float, rounding: float) -> float:
    """The most, up to `spare`, that the lot rules let a run lose."""
    is_alone = campaign <= quantity
    if is_alone and spare + rounding >= quantity:
        return quantity
    cut = min(spare, campaign - recipe.min_lot)
    if cut + rounding >= quantity:
        return quantity
    return math.floor((cut + rounding) / recipe.lot_multiple) * recipe.lot_multiple if recipe.lot_multiple else cut
