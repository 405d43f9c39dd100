"""Splits a plant into parts that share no machine and no product, so that each core can search its own."""

from collections import Counter, defaultdict
from dataclasses import replace

from lotsched.plan import BatchPlan, Run, SavedSchedule
from lotsched.plan.shop import shop_of

# If one part has more of the work, all threads search the whole plant instead.
_LARGEST_SHARE = 0.8
# The parts' schedules are audited again as a whole. With more orders and products, Stop would have to wait for that.
_MOST_WORK = 8000
Node = tuple[str, str]


def parts_of(plan: BatchPlan, threads: int) -> list[tuple[BatchPlan, int]]:
    """At most one part a thread, each with its number of threads."""
    # Shared resources and stores are not divided up.
    if threads == 1 or plan.resource_needs or plan.stores:
        return [(plan, threads)]
    kept = shop_of(plan).kept_runs
    orders = Counter(order.product for order in shop_of(plan).due_orders)
    islands = [
        (sum(2 + orders[name] for table, name in island if table == "products"), island)
        for island in _islands(plan, kept)
    ]
    islands.sort(key=lambda pair: -pair[0])
    count = min(threads, sum(any(table == "machines" for table, _ in island) for _, island in islands))
    if count < 2 or sum(work for work, _ in islands) > _MOST_WORK:
        return [(plan, threads)]
    loads, groups = [0] * count, [set[Node]() for _ in range(count)]
    for work, island in islands:
        lightest = loads.index(min(loads))
        loads[lightest] += work
        groups[lightest] |= island
    if max(loads) > _LARGEST_SHARE * sum(loads):
        return [(plan, threads)]
    shares = [1] * count
    for _ in range(threads - count):
        shares[max(range(count), key=lambda part: loads[part] / shares[part])] += 1
    return [(_part(plan, kept, group), share) for group, share in zip(groups, shares, strict=True)]


def _islands(plan: BatchPlan, kept: tuple[Run, ...]) -> list[set[Node]]:
    pairs = [(row.product, row.machine) for rows in (plan.routings, kept) for row in rows]
    pairs += [(machine.set_up_for, machine.name) for machine in plan.machines if machine.set_up_for]
    links = [(("products", product), ("machines", machine)) for product, machine in pairs]
    links += [(("products", use.product), ("products", use.component)) for use in plan.components]
    neighbours = defaultdict(list)
    for one, other in links:
        neighbours[one].append(other)
        neighbours[other].append(one)
    islands, seen = [], set[Node]()
    for product in plan.products:
        island, frontier = set[Node](), [("products", product.name)]
        while frontier:
            if (node := frontier.pop()) not in seen:
                seen.add(node)
                island.add(node)
                frontier += neighbours[node]
        islands.append(island)
    return islands


def _part(plan: BatchPlan, kept: tuple[Run, ...], nodes: set[Node]) -> BatchPlan:
    return replace(
        plan,
        products=tuple(row for row in plan.products if ("products", row.name) in nodes),
        machines=tuple(row for row in plan.machines if ("machines", row.name) in nodes),
        routings=tuple(row for row in plan.routings if ("products", row.product) in nodes),
        orders=tuple(row for row in plan.orders if ("products", row.product) in nodes),
        schedule=SavedSchedule(tuple(run for run in kept if ("machines", run.machine) in nodes)),
        receipts=tuple(row for row in plan.receipts if ("products", row.product) in nodes),
        stock_ages=tuple(row for row in plan.stock_ages if ("products", row.product) in nodes),
        components=tuple(row for row in plan.components if ("products", row.product) in nodes),
    )
