"""Checks that products which travel together name the last of their group."""

from collections import defaultdict

from lotsched.plan.phases import TOGETHER, Phase, phase_at, phases_of
from lotsched.plan.reading import Reading
from lotsched.plan.wheel import DemandChange
from lotsched.plan.wording import quoted


def check_shipping(reading: Reading) -> None:
    changes: defaultdict[str, dict[int, DemandChange]] = defaultdict(dict)
    for index, change in reading.usable("demand_changes"):
        changes[change.product][index] = change
    rows = {product.name: index for index, product in reading.usable("products")}
    phases = {p.name: phases_of(p, changes[p.name].values()) for _, p in reading.usable("products")}
    for name, own in phases.items():
        for phase in own:
            stating = [(c.start, i) for i, c in changes[name].items() if c.start <= phase.start and c.ships_with]
            table, row = ("demand_changes", max(stating)[1]) if stating else ("products", rows[name])
            # A product may go back to travelling alone; its old `ships_with` then means nothing.
            stated_now = max(stating)[0] == phase.start if stating else phase.start == 0 and not changes[name]
            if phase.ships_with and not phase.carrier and stated_now:
                message = (
                    f"{quoted(phase.ships_with)} has no effect with {phase.transport} transport. "
                    "Choose a transport that travels together (kit or collective), or empty this cell."
                )
                reading.refuse(table, row, "ships_with", message)
            elif phase.carrier in phases and (problem := _problem(reading, name, phase, phases, rows)):
                reading.refuse(table, row, "ships_with", problem)


def _problem(
    reading: Reading, name: str, phase: Phase, phases: dict[str, tuple[Phase, ...]], rows: dict[str, int]
) -> str | None:
    carrier = phase.ships_with or name
    if carrier == name:
        return f"{quoted(name)} cannot ship with itself. Leave this empty on the last product of a group."
    until = next((later.start for later in phases[name] if later.start > phase.start), float("inf"))
    meanwhile = [phase_at(phases[carrier], phase.start), *(p for p in phases[carrier] if phase.start < p.start < until)]
    for other in meanwhile:
        if other.transport in TOGETHER and other.ships_with:
            return (
                f"{quoted(carrier)} is not the last of its group: it ships with {quoted(other.ships_with)}. "
                "Name the last product of the group."
            )
    if rows[carrier] < rows[name] and reading.settings.sequence == "listed":
        return (
            f"{quoted(carrier)} runs before {quoted(name)}, so it is not the last of the group. "
            "Name the last product of the group, or move the rows."
        )
    return None
