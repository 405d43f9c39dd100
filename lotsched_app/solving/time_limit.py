"""How long a search may take: the one thing about solving that the planner is asked."""

from lotsched.plan import Draft
from lotsched.plan.wording import counted
from lotsched.solvers.job import DEFAULT_TIME_LIMIT
from lotsched.solvers.solve import SOLVERS
from lotsched_app.system.folders import preferences

_SECONDS = (2, 5, 10, 20, 30, 45, 60, 120, 300, 600, 1800)
_KEY = "time_limit"


def choices() -> dict[str, str]:
    return {
        str(seconds): counted(seconds, "second") if seconds < 60 else counted(seconds // 60, "minute")
        for seconds in _SECONDS
    }


def time_limit() -> float:
    chosen = str(preferences().value(_KEY))
    return float(chosen) if chosen in choices() else DEFAULT_TIME_LIMIT


def set_time_limit(choice: str) -> None:
    preferences().setValue(_KEY, choice)


def applies(draft: Draft) -> bool:
    """Whether solving the plan is a search. Other plans are worked out directly."""
    settings = draft.get("settings") or {}
    from_stock = settings.get("rollout") == "from_stock" and settings.get("horizon_hours") is not None
    return (
        SOLVERS[draft["kind"]].is_search
        or from_stock
        or "best" in (settings.get("sequence"), settings.get("runs_per_cycle"))
    )
