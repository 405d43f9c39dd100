"""Brings a draft of an earlier format up to date. Its cells may hold anything, and are kept as typed."""

from collections.abc import Mapping
from typing import Any

from lotsched.plan.base import FORMAT, Draft
from lotsched.plan.cells import is_empty


def migrated(draft: Mapping[str, Any]) -> Draft:
    """The same plan in today's format, with its scenarios. The draft itself is not changed."""
    current = dict(draft)
    if draft.get("format") == 1:
        current["format"] = FORMAT
        if isinstance(rows := draft.get("changeovers"), list):
            current["changeovers"] = [_with_zeros(row) for row in rows]
        settings = draft.get("settings")
        is_dated_wheel = draft.get("kind") == "wheel" and draft.get("calendar")
        # In format 1 a wheel's first setup always lay before the start.
        if is_dated_wheel and isinstance(settings, Mapping) and not is_empty(settings.get("horizon_hours")):
            current["settings"] = {"first_setup": "before_start", **settings}
    if isinstance(scenarios := draft.get("scenarios"), list):
        current["scenarios"] = [_migrated_scenario(scenario) for scenario in scenarios]
    return current


def _with_zeros(changeover: object) -> object:
    """An empty cell meant 0 in format 1, and now takes the routing's own. A blank row meant nothing yet."""
    if not isinstance(changeover, Mapping) or all(map(is_empty, changeover.values())):
        return changeover
    return {**changeover, **{name: 0 for name in ("hours", "cost") if is_empty(changeover.get(name))}}


def _migrated_scenario(scenario: object) -> object:
    if isinstance(scenario, Mapping) and isinstance(plan := scenario.get("plan"), Mapping):
        return {**scenario, "plan": migrated(plan)}
    return scenario
