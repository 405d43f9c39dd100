"""What the audit checks before it lets a solver's claims stand."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from lotsched.plan import HOUR_TOLERANCE, Finding, Place, Run, Shop
from lotsched.plan.setups import Setup
from lotsched.plan.shared_rows import Changeover
from lotsched.plan.shop import Item
from lotsched.plan.wording import counted
from lotsched.schedule.account import Account
from lotsched.schedule.stock import Stock, lowest_from

_PROOF_TOLERANCE = 1e-6
_SMALLEST_SCALE = 1e-3


def checked_bound(bound: float | None, value: float) -> float | None:
    """The value itself if it meets the bound. None if it lies under the bound, which is then false."""
    if bound is None:
        return None
    if abs(value - bound) <= _PROOF_TOLERANCE * max(abs(value), _SMALLEST_SCALE):
        return value
    return bound if bound < value else None


def kept_run_findings(shop: Shop, runs: Sequence[Run]) -> Iterator[Finding]:
    """For a solver's runs only: by hand, a planner may move a pinned run or add one to the frozen time."""
    kept, returned = Counter(shop.kept_runs), Counter(filter(shop.keeps, runs))
    remedy = "This is a fault in the solver. Solve again, or edit the schedule by hand."
    if lost := list((kept - returned).elements()):
        message = f"Pinned or frozen, but changed or left out: {_named(shop, lost)}. {remedy}"
        yield Finding("error", message, Place("runs"), lost[0].start)
    if early := [run for run in (returned - kept).elements() if shop.is_frozen(run)]:
        message = f"New, but begun in the frozen time: {_named(shop, early)}. {remedy}"
        yield Finding("error", message, Place("runs", runs.index(early[0]), "start"), early[0].start)


def _named(shop: Shop, runs: list[Run]) -> str:
    more = f", and {counted(len(runs) - 1, 'more run')}" if len(runs) > 1 else ""
    return f"{shop.as_item_run(runs[0]).product} on {runs[0].machine} at {shop.plan.when(runs[0].start, 'start')}{more}"


def is_best_of_the_cheapest(shop: Shop, account: Account, setup_hours_bound: float | None) -> bool:
    """Whether a batch schedule that keeps the rules at the least cost is proved best by the rest of the ranking."""
    if account.surplus or any(_dips(shop, shop.items[name], stock) for name, stock in account.stocks.items()):
        return False
    hours = account.rank.setup_hours
    return hours <= HOUR_TOLERANCE or checked_bound(setup_hours_bound, hours) == hours or not has_free_setups(shop)


def _dips(shop: Shop, item: Item, stock: Stock) -> bool:
    """Whether it is under its safety stock for longer than it takes to make what the opening stock lacks of that."""
    floor = item.safety_stock - stock.tolerance
    if not item.safety_stock or stock.lowest[0] >= floor:
        return False
    if stock.opening >= floor or item.is_bought:
        return True
    machines = [machine for machine in shop.machines if (item.name, machine) in shop.recipes]
    setup = min(shop.setup_after(machine, None, item.name).hours for machine in machines)
    run = (item.safety_stock - stock.opening) / sum(shop.recipes[item.name, machine].rate for machine in machines)
    return lowest_from(stock, setup + run + item.transport_hours + HOUR_TOLERANCE, shop.horizon or 0.0) < floor


def has_free_setups(shop: Shop) -> bool:
    """Whether any setup that could occur takes time and costs nothing, so that cost does not settle setup hours."""
    if any(shop.setup_left.values()):
        return True
    rows = shop.plan.changeovers
    if not (any(map(_is_free, rows)) or any(_is_free(recipe.setup) for recipe in shop.recipes.values())):
        return False
    made: dict[str, list[str]] = defaultdict(list)
    for product, machine in shop.recipes:
        made[machine].append(product)
    named = {row.before for row in rows}
    for machine, products in made.items():
        # Products that no changeover names are alike within a family. Of any two, one differs from the next product.
        alike: dict[str | None, list[str]] = defaultdict(list)
        for name in products:
            item = shop.items[name]
            alike[item.product if item.product in named else item.family].append(name)
        befores = [shop.set_up_for[machine], *(name for names in alike.values() for name in names[:2])]
        if any(_is_free(shop.setup(machine, before, after)) for before in befores for after in products):
            return True
    return False


def _is_free(setup: Setup | Changeover) -> bool:
    """A changeover's empty cell takes the routing's figure, which may be anything."""
    return setup.hours != 0 and not setup.cost
