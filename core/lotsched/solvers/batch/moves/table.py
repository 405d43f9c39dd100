"""The operators, and how often each is tried."""

from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

from lotsched.solvers.batch.compiled.kernels import one_of
from lotsched.solvers.batch.moves.operators.add_lot import add_lot
from lotsched.solvers.batch.moves.operators.change_delay import change_delay
from lotsched.solvers.batch.moves.operators.cheap_changeover import cheap_changeover
from lotsched.solvers.batch.moves.operators.give_way import give_way
from lotsched.solvers.batch.moves.operators.merge import merge
from lotsched.solvers.batch.moves.operators.move_boundary import move_boundary
from lotsched.solvers.batch.moves.operators.overtake import overtake
from lotsched.solvers.batch.moves.operators.postpone import postpone
from lotsched.solvers.batch.moves.operators.reinsert import reinsert
from lotsched.solvers.batch.moves.operators.relocate import relocate
from lotsched.solvers.batch.moves.operators.reroute import reroute
from lotsched.solvers.batch.moves.operators.resize import resize
from lotsched.solvers.batch.moves.operators.restore import restore
from lotsched.solvers.batch.moves.operators.split import split
from lotsched.solvers.batch.moves.operators.swap import swap
from lotsched.solvers.batch.moves.operators.transfer import transfer
from lotsched.solvers.batch.state.records import Search


class Choice(Enum):
    """What a plan must leave open for an operator to be of use."""

    SEQUENCE = auto()
    CHANGEOVERS = auto()
    MACHINES = auto()
    RESOURCES = auto()
    LOT_SIZES = auto()
    OUTPUT = auto()
    LATENESS = auto()
    DELAYS = auto()
    BASELINE = auto()


class Operator(NamedTuple):
    """The odds are for any run under backward timing alone, for any run under forward timing, for a run on the
    critical path of a late order, and for the supplier of a run whose own move did not pay.
    """

    apply: Callable[[Search, int], None]
    choice: Choice
    backward: float
    forward: float
    critical: float
    supplier: float


OPERATORS = (
    Operator(relocate, Choice.SEQUENCE, 20, 20, 15, 11),
    Operator(swap, Choice.SEQUENCE, 8, 8, 5, 4),
    Operator(overtake, Choice.SEQUENCE, 0, 5, 70, 0),
    Operator(reinsert, Choice.SEQUENCE, 10, 6, 3, 35),
    Operator(cheap_changeover, Choice.CHANGEOVERS, 14, 150, 150, 0),
    Operator(reroute, Choice.MACHINES, 12, 15, 25, 15),
    Operator(give_way, Choice.RESOURCES, 10, 10, 20, 0),
    Operator(transfer, Choice.LOT_SIZES, 16, 12, 5, 15),
    Operator(merge, Choice.LOT_SIZES, 11, 9, 5, 15),
    Operator(split, Choice.LOT_SIZES, 16, 10, 8, 12),
    Operator(move_boundary, Choice.LOT_SIZES, 17, 8, 2, 8),
    Operator(resize, Choice.OUTPUT, 3, 6, 3, 0),
    Operator(add_lot, Choice.OUTPUT, 1, 2, 0, 0),
    Operator(postpone, Choice.LATENESS, 6, 0, 0, 0),
    Operator(change_delay, Choice.DELAYS, 16, 6, 0, 5),
    Operator(restore, Choice.BASELINE, 30, 40, 0, 0),
)
ADD_LOT = [operator.apply for operator in OPERATORS].index(add_lot)
apply_operator = one_of([operator.apply for operator in OPERATORS])
