"""What a new plan holds before anything is typed."""

from lotsched.plan import KINDS, Draft
from lotsched.plan.base import FORMAT

_A_WEEK = 168


def blank_draft(kind: str) -> Draft:
    """The tables that take exactly one row have it already."""
    rows: dict[str, Draft] = {
        "wheel": {"machines": [{"name": "Machine"}]},
        "parallel": {"products": [{"name": "Product"}]},
    }
    settings = KINDS[kind].starting_settings(_A_WEEK)
    return {"format": FORMAT, "kind": kind, "name": "", "settings": settings, **rows.get(kind, {})}
