"""Quick proofs that no schedule keeps the rules, each of which names its cause."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from lotsched.plan import BatchPlan, Finding, Place
from lotsched.plan.wording import figure, listed
from lotsched.solvers.batch.bounds.facts import Facts
from lotsched.solvers.batch.bounds.workload import Pressure, Workload

_MOST_FINDINGS = 20
# Each run may be out by the audit's tolerance, so a lack of under a second proves nothing.
_LEAST_LACK = 2e-4


def find_obstacles(plan: BatchPlan) -> list[Finding]:
    """Any finding proves the plan impossible. None proves nothing."""
    facts = Facts(plan)
    workload = Workload(facts)
    causes = [*_products_out_of_reach(facts, workload)]
    named = {name for names, _ in causes for name in names}
    overloaded: list[set[str]] = []
    for pressure in workload.pressures():
        group = set(pressure.machines)
        told = any(smaller < group for smaller in overloaded) or (
            not pressure.available and named >= {*pressure.shares}
        )
        if pressure.needed > pressure.available + _LEAST_LACK and not told:
            overloaded.append(group)
            causes.append((list(pressure.shares), _lack_of_hours(facts, pressure)))
    # A stage that cannot keep up seems to need its components impossibly early. That is a symptom, not a cause.
    blamed = {name for names, _ in causes for name in names}
    first = [
        finding
        for names, finding in causes
        if not all(any(use.product in blamed - {*names} for use in facts.users[name]) for name in names)
    ]
    return (first or [finding for _, finding in causes])[:_MOST_FINDINGS]


def _products_out_of_reach(facts: Facts, workload: Workload) -> Iterator[tuple[list[str], Finding]]:
    for name, quantities in workload.to_make.items():
        item, recipes = facts.items[name], facts.recipes[name]
        if not quantities.any():
            continue
        first = int((quantities > 0).argmax())
        hour = float(workload.hours[first])
        if not recipes or hour <= facts.frozen_until:
            when = facts.plan.when(hour + item.transport_hours)
            lacking = quantities[workload.hours <= facts.frozen_until].max() if recipes else quantities[first]
            reason = "before any new lot can be made and arrive" if recipes else "and no machine makes it"
            message = (
                f"{name}{_used_in(facts, [name])} is {figure(round(lacking, 2))} short by {when}, {reason}. "
                "Raise its opening stock, or move the orders that need it."
            )
            yield [name], Finding("error", message, Place("products", item.row, "opening_stock"), hour)
            continue
        spans = {machine: _run_and_room(facts, name, machine, hour) for machine in recipes}
        if not facts.kept and all(run > room + _LEAST_LACK and room < hour for run, room in spans.values()):
            machine, (run, room) = min(spans.items(), key=lambda span: span[1][0] - span[1][1])
            message = (
                f"The least run of {name} takes {figure(run)} h with its setup, and {machine} is never free for more "
                f"than {figure(room)} h on end by {facts.plan.when(hour)}. Allow a smaller lot, or move the downtime."
            )
            yield [name], Finding("error", message, Place("downtime"), hour)


def _run_and_room(facts: Facts, name: str, machine: str, hour: float) -> tuple[float, float]:
    """The hours of a product's shortest first run, and the longest free stretch that begins before an hour."""
    edges = [(0.0, 0.0), *facts.closed(machine), (facts.horizon, facts.horizon)]
    last = hour if facts.moves_in_lots(name) else facts.horizon
    room = max((min(after[0], last) - before[1] for before, after in pairwise(edges) if before[1] < hour), default=0)
    run = facts.least_lot(name, machine) / facts.recipes[name][machine].rate
    return run + facts.first_setup_hours(name, machine), room


def _lack_of_hours(facts: Facts, pressure: Pressure) -> Finding:
    one = len(pressure.machines) == 1
    stock = "open with more stock" if any(facts.users[name] for name in pressure.shares) else "allow a late cost"
    message = (
        f"{listed(pressure.machines)} {'lacks' if one else 'together lack'} at least "
        f"{figure(round(pressure.needed - pressure.available, 3))} h by {facts.plan.when(pressure.hour)}: "
        f"{demand_on(facts, pressure)}. Move orders later, add hours or a machine, or {stock}."
    )
    return Finding("error", message, machine_place(facts, pressure.machines[0]), pressure.hour)


def demand_on(facts: Facts, pressure: Pressure) -> str:
    """Words for who takes the hours."""
    takers = [f"{name} ({figure(round(hours, 3))} h)" for name, hours in pressure.shares.items()]
    return (
        f"making {listed(takers, most=4)}{_used_in(facts, pressure.shares)} takes "
        f"{figure(round(pressure.needed, 3))} h with the fewest setups, and {figure(pressure.available)} h are free"
    )


def machine_place(facts: Facts, machine: str) -> Place:
    return Place("machines", facts.shop.machines.index(machine), "name")


def _used_in(facts: Facts, names: Iterable[str]) -> str:
    users = list(dict.fromkeys(use.product for name in names for use in facts.users[name]))
    return f", needed for {listed(users, most=3)}," if users else ""
