"""What a new plan holds before anything is typed."""

from lotsched.plan import Draft
from lotsched.plan.base import FORMAT

_A_WEEK = 168


def blank_draft(kind: str) -> Draft:
    """The tables that take exactly one row have it already."""
    sections: dict[str, Draft] = {
        "wheel": {"settings": {}, "machines": [{"name": "Machine"}]},
        "parallel": {"settings": {"horizon_hours": _A_WEEK}, "products": [{"name": "Product"}]},
        "batch": {"settings": {"horizon_hours": _A_WEEK}},
    }
    return {"format": FORMAT, "kind": kind, "name": "", **sections[kind]}
