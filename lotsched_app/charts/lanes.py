"""Which lanes the Gantt chart has, and in which groups."""

from collections import defaultdict
from collections.abc import Collection
from itertools import takewhile
from typing import NamedTuple

from lotsched.plan import Shop

_LEAST_PREFIX = 3


class Group(NamedTuple):
    name: str
    machines: tuple[str, ...]


class Lanes(NamedTuple):
    """`names` are those of machines, or `of_products` for a wheel. `groups` cover them in order, if there are any."""

    names: tuple[str, ...]
    groups: tuple[Group, ...] = ()
    of_products: bool = False


def has_stated_groups(shop: Shop) -> bool:
    return any(getattr(machine, "group", None) for machine in shop.plan.machines)


def groups_of(shop: Shop) -> list[Group]:
    """As the plan states them. Where it states none, machines that can stand in for each other form a group."""
    members = defaultdict(list)
    if has_stated_groups(shop):
        for machine in shop.plan.machines:
            members[getattr(machine, "group", None) or "Others"].append(machine.name)
        return [Group(name, tuple(machines)) for name, machines in members.items()]
    leader_of = _leaders(shop)
    for name in shop.machines:
        members[leader_of[name]].append(name)
    return [Group(_shared_name(machines), tuple(machines)) for machines in members.values()]


def _leaders(shop: Shop) -> dict[str, str]:
    """For each machine, one and the same of all that are linked to it by an item that both can make."""
    leader_of, first_maker = {name: name for name in shop.machines}, dict[str, str]()
    for item, machine in shop.recipes:
        kept, joined = leader_of[first_maker.setdefault(item, machine)], leader_of[machine]
        if kept != joined:
            leader_of = {name: kept if leader == joined else leader for name, leader in leader_of.items()}
    return leader_of


def _shared_name(machines: list[str]) -> str:
    """Lathe for Lathe 1 and Lathe 2."""
    if len(machines) == 1:
        return machines[0]
    alike = takewhile(lambda letters: len(set(letters)) == 1, zip(*machines, strict=False))
    prefix = "".join(letters[0] for letters in alike).rstrip("0123456789 -_.#")
    return prefix if len(prefix) >= _LEAST_PREFIX else f"{machines[0]} and others"


def lanes_of(shop: Shop, hidden: Collection[str], *, grouped: bool) -> Lanes:
    """A wheel has one machine, so its turn shows best with a lane for each product."""
    if shop.plan.IS_CYCLIC:
        return Lanes(tuple(shop.products), of_products=True)
    shown = [name for name in shop.machines if name not in hidden] or shop.machines
    if not grouped:
        return Lanes(tuple(shown))
    kept = set(shown)
    groups = [Group(name, own) for name, every in groups_of(shop) if (own := tuple(filter(kept.__contains__, every)))]
    return Lanes(tuple(name for group in groups for name in group.machines), tuple(groups))
