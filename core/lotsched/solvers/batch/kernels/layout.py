"""The records that the search works on. Times are hours, and rows refer to each other by position."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Records = NDArray[Any]
TINY = 1e-9
NO_FAULT = 1e-7
# Being overdue is measured as shortage over time. So that a moment's lateness counts too, each short order adds this
# share of the horizon to its wait, and what is never delivered adds the second.
SHORT_ORDER_WAIT = 0.01
UNMET_WAIT = 0.25


def _record(whole: str, real: str, flags: str = "", bits: str = "") -> np.dtype[Any]:
    kinds = ((bits, np.uint64), (whole, np.int32), (real, np.float64), (flags, np.bool_))
    return np.dtype([(name, kind) for names, kind in kinds for name in names.split()], align=True)


# A run is in two rings: its machine's (before, after) and its product's (earlier, later). Each ring has a head, which
# is a record of the same kind: machine m's at m, and product p's at `product.head`.
#   begin, start, end   of its setup and its work      gap       idle time that it keeps after itself
#   prior               opening stock + earlier runs   need      the latest end that leaves no firm need short
#   cushion             safety stock that it respects  credit    holding cost that it takes off its components
#   fault               hours by which it breaks rules lack      hours that its campaign is under the least lot
#   stamp               the last move that saved it    birth     the move that made it
# A product's head holds the total made in `quantity`, the total drawn in `prior`, and shortage in `cost`.
RUN = _record(
    "routing product machine before after earlier later stamp birth slot",
    "quantity gap need prior cushion begin start end setup_hours setup_cost cost credit fault lack",
    "alive pinned dirty",
)
# An order (run < 0) or a run's draw. `total` and `firm` sum all needs so far, and those that may not be late.
NEED = _record("run birth", "per lead time quantity total firm", "is_firm")
# `required` is the least output before any draws, `reserve` what safety stock adds to it, `cover` a first lot's hours.
# The plan may say that it `is_firm`, and the search still that it `may_be_late`.
# It `gains_early` if a run can be better placed than as late as possible. Its prices are set in `prices.py`.
PRODUCT = _record(
    "head first_routing routings first_use uses first_need needs best_needs room",
    "holding shortage_cost overdue_cost dip_cost opening safety closing required reserve transport_hours cover speed",
    "continuous may_be_late is_firm is_component is_priced gains_early queued to_price",
)
ROUTING = _record("product machine row column", "rate unit_cost step least most min_lot run_charge")
MACHINE = _record("row first_stop stops", "excess", "keeps_setup loose")
USE = _record("component", "per lead")
GIVEN = _record("routing", "quantity begin start end", "pinned")
# The first line counts what is in the journal, the lists and the table of runs. `weight` prices an hour of fault,
# `hope` is the most that a move can still save upstream, and moves are drawn from the runs between the hours of focus.
TALLY = _record(
    "stamp saved dirty pending queued to_price spare first_run top best_top since_kept since_sound",
    "horizon opens count_hours counts cost fault weight least_weight hope best_cost best_fault "
    "focus_from focus_until run_bonus",
    "failed priced",
    "random",
)


class Search(NamedTuple):
    """One thread's model and schedule.

    `setups` has hours and cost at `row + column` of two routings (and none at 0), and `stops` the start and end of
    each downtime. `journal` holds the runs as they were before the move, and `lists` the work that is waiting.
    `best` and `best_needs` are the best schedule so far, and `given` is the one to begin with.
    """

    tally: Records
    runs: Records
    journal: Records
    needs: Records
    products: Records
    routings: Records
    machines: Records
    uses: Records
    setups: Records
    stops: Records
    lists: Records
    events: Records
    best: Records
    best_needs: Records
    given: Records

    def addresses(self) -> NDArray[np.int64]:
        """What a kernel knows the search by. Keep it, and the search, for as long as the kernel runs."""
        return np.array([(table.ctypes.data, len(table)) for table in self], np.int64)


PAIR = _record("", "first second")
EVENT = _record("", "time jump slope")
WAITING = _record("run review price", "")
_KINDS = (TALLY, RUN, RUN, NEED, PRODUCT, ROUTING, MACHINE, USE, PAIR, PAIR, WAITING, EVENT, RUN, NEED, GIVEN)
TABLES = dict(zip(Search._fields, _KINDS, strict=True))
