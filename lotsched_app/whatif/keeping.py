"""Keeping, renaming, deleting and switching to scenarios. Each is one undo step."""

from typing import Any

from lotsched.plan import Draft
from lotsched.schedule import Result
from lotsched.studies.scenarios import Scenario, free_name, scenario_of
from lotsched_app.model.document import Document

_OWN_WORK = frozenset({"pinned", "made", "finished", "made_before"})


def scenarios_of(document: Document) -> list[Scenario]:
    return list(document.draft.get("scenarios") or ())


def keep(document: Document, name: str, draft: Draft, result: Result | None = None) -> None:
    """A scenario of the same name is replaced."""
    new, scenarios = scenario_of(name, draft, result), scenarios_of(document)
    if any(old["name"] == name for old in scenarios):
        scenarios = [new if old["name"] == name else old for old in scenarios]
    else:
        scenarios.append(new)
    document.edit(f"Keep scenario {name}", {"scenarios": scenarios})
    document.flash(f"Kept as scenario {name}.")


def rename(document: Document, index: int, name: str) -> None:
    scenarios = scenarios_of(document)
    old = scenarios.pop(index)
    scenarios.insert(index, old | {"name": free_name(name, scenarios)})
    document.edit(f"Rename scenario {old['name']}", {"scenarios": scenarios})


def delete(document: Document, indices: list[int]) -> None:
    left = [scenario for index, scenario in enumerate(scenarios_of(document)) if index not in indices]
    document.edit("Delete scenario" + "s" * (len(indices) > 1), {"scenarios": left or None})


def switch_to(document: Document, index: int) -> None:
    """The plan that it replaces becomes a scenario too, unless it is one already."""
    scenarios = scenarios_of(document)
    name, plan = scenarios[index]["name"], scenarios[index]["plan"]
    current = scenario_of(free_name(f"Before {name}", scenarios), document.contents(), None)
    message = f"Switched to scenario {name}."
    if all(_work_in(current["plan"]) != _work_in(scenario["plan"]) for scenario in scenarios):
        scenarios.append(current)
        message += f" Your plan was kept as scenario {current['name']}."
    emptied = dict.fromkeys([*document.draft, "schedule"])
    document.edit(f"Switch to scenario {name}", emptied | plan | {"scenarios": scenarios})
    document.flash(message)


def _work_in(draft: Draft) -> dict[str, Any]:
    """What the planner typed, moved, pinned or reported. A schedule that is only the solver's can be had again."""
    schedule = draft.get("schedule") or {}
    by_hand = schedule.get("edited") or any(not _OWN_WORK.isdisjoint(run) for run in schedule.get("runs", ()))
    return {name: section for name, section in draft.items() if section and (by_hand or name != "schedule")}
