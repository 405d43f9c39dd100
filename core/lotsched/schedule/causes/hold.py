"""One reason why something cannot happen sooner."""

from typing import Literal, NamedTuple

CauseKind = Literal[
    "receipt",  # a material, or the product itself, comes too late
    "purchase",  # it cannot be bought any sooner
    "no_supply",  # nothing more of a bought material comes at all
    "machine",  # other runs have the machine
    "downtime",
    "pause",  # the run may not pause, and fits no earlier stretch
    "resource",
    "store",
    "shelf_life",
    "lead_time",  # the work begins as the plan does, and takes too long
    "kept",  # the run is pinned, or the time before it is frozen
    "cost",  # making it, or making it on time, costs more than its late cost
    "overdue",  # stock covers it, but it was due before the plan starts
    "none",  # nothing was found that holds it
]


class Hold(NamedTuple):
    """The `thing` holds something until `hour`, and would let it happen from `earliest`. `text` is a clause.

    The two hours differ by what lies between, such as a setup or the runs of later steps.
    """

    earliest: float
    kind: CauseKind
    thing: str
    hour: float
    text: str
