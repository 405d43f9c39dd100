"""All that one search thread reads and writes."""

from lotsched.solvers.batch.compiled.records import Bits, IndexList, Record, Table, Tables
from lotsched.solvers.batch.model.records import (
    Break,
    CapacityStep,
    Constants,
    DatedLot,
    Index,
    Input,
    Machine,
    Need,
    Pause,
    PlannedRun,
    Product,
    Receipt,
    Resource,
    ResourceUse,
    Routing,
    Setup,
    Span,
    Store,
)

NO_RUN = -1
ANY_MACHINE = ANY_PRODUCT = -1
# The routing of a receipt. It stands among its product's lots as a kept run, on no machine.
RECEIPT = -1
HINTS_A_MACHINE = 32


class Run(Record):
    """A run is in two circular lists: its machine's sequence, and its product's lots in the order of their use.

    Each list has a head, which is a row of the same kind: machine m's is row m, and a product's is `Product.head`.
    """

    # What the moves decide.
    routing: int
    product: int
    machine: int
    before: int  # on the machine
    after: int  # on the machine; for an unused row, the next unused one
    earlier: int  # among the product's lots
    later: int
    quantity: float
    delay: float  # how long after `due` it may end; below 0 it ends before it must
    planned: int  # the row of the baseline that it stands for, or UNPLANNED
    latest_end: float  # that row's end, which holds it in place; or infinite
    is_alive: bool
    is_kept: bool  # pinned or frozen

    # What follows from that.
    hours: float
    setup_hours: float
    setup_cost: float
    supplied_before: float  # the opening stock and the earlier lots
    due: float  # the latest end that keeps its needs on time and its buffers whole
    deadline: float  # `due` with the delay, as far as the rules allow one
    setup_start: float
    start: float
    end: float
    cost: float
    holding_saved: float  # on its components, by drawing them
    forward_violation: float  # hours
    backward_violation: float
    is_held_back: bool  # a resource makes it end earlier than it could
    lot_violation: float  # hours by which its campaign is under the minimum lot

    # Forward timing only.
    ready: float  # the earliest start that its components allow
    supplier: int  # the lot that sets `ready`
    earliest_setup_start: float
    earliest_start: float
    earliest_end: float
    earlier_lots_end: float  # the latest `earliest_end` of the product's earlier lots
    waits_for: int  # the run that sets `earliest_start`, or NO_RUN
    is_held_up: bool  # by a resource

    # Bookkeeping.
    saved_in: int  # the last move that put it in the journal
    visits: int  # times timed in that move
    is_touched: bool
    is_moved: bool
    is_queued: bool
    may_gain: bool  # it is queued for a reason that may lower the objective
    ready_is_stale: bool
    differs_from_best: bool


class Stock(Record):
    """A product's totals, and what its shortages add to `Totals`."""

    needs: int
    made: float
    drawn: float
    surplus: float  # when it was last balanced
    cost: float
    dips: float
    lateness: float
    closing_shortfall: float
    violation: float
    is_short: bool  # any of the five above is not 0, or a lot is late and another stands in for it
    short_draw: int  # the first need that is a draw without stock, or -1
    draw_shortage: float
    expired: float  # of the first lot that expires
    expired_lot_end: float
    store_violation: float  # of the store whose first product this is
    overflow: float  # that store's first
    overflow_at: float

    saved_in: int
    is_edited: bool
    is_unbalanced: bool
    is_redrawn: bool  # the move has changed how much of it is drawn
    awaits_due_dates: bool
    awaits_pricing: bool
    differs_from_best: bool


class Totals(Record):
    """The first six rank a schedule, in this order. `cost` and `dips` count together."""

    violation: float  # hours
    lateness: float
    closing_shortfall: float
    cost: float
    dips: float  # the price of using safety stock and due buffers
    setup_hours: float
    run_penalties: float
    extra_lateness: float  # each product's lateness times its `Urgency`
    rows: int  # of `Search.runs`, in use or on the list of unused ones
    first_unused: int


class Settings(Record):
    """What Python asks of the kernels."""

    times_forward: bool
    times_backward: bool
    keeps_times: bool  # no run is moved, and backward timing only works out what is wrong with it
    completes: bool  # loading adds lots for all that the given runs leave short
    cover_share: float  # of an economic lot's hours of demand, in each such lot
    covered_product: int  # or ANY_PRODUCT: the only one that gets such lots, beside the components
    may_drop_orders: bool  # that may not be late
    ends_when_on_time: bool
    urgency_step: float  # is added to each late product's urgency, every so often
    urgency_decay: float

    # The objective that guides the search.
    cost_weight: float
    setup_hour_weight: float
    lateness_weight: float
    violation_weight: float
    min_violation_weight: float
    max_violation_weight: float
    lateness_is_violation: bool  # the two then share one adaptive weight
    infeasible_share: float  # of the time: the adaptive weight aims for it
    patience: float  # reviews for each run, before a search that stays infeasible goes back to its best
    accepted_infeasibility: float  # that of the best schedule known, in any thread

    moves: int
    temperature: float
    cooling: float  # multiplies the temperature after each move
    split_bonus: float
    focus_from: float  # moves start from the runs between these hours
    focus_until: float
    focus_machine: int  # and on this machine, or ANY_MACHINE
    undisturbed_share: float  # in a repair: of the runs far from any change are in focus too
    changeover_hour_cost: float  # for comparing places on a machine
    critical_share: float  # of the moves start from the critical path of a late order
    trouble_share: float  # of the others start near a violation of a store, a shelf life or a draw
    drag_share: float  # of the moves take suppliers and users along in time
    follow_share: float  # of the moves change suppliers' lots alike
    mean_displacements: float  # of runs from a resource, in a move
    mean_releases: float
    trade_share: float  # of the moves take their extra hours from a neighbour


class Work(Record):
    """Counters of the move in hand."""

    random: Bits
    move: int
    moves_done: int
    objective: float  # after the last of them
    failed: bool
    time: float  # about where in the plan the move acts
    queued: int
    may_gain: int  # queued runs that may lower the objective
    possible_gain: float  # the most that the objective may yet fall once no queued run may gain
    likely_loss: float  # that the move's delays will cause, by the slack
    likely_gain: float
    moves_to_slack: int  # kept moves, before the slack is worked out again
    max_visits: int
    priority: float  # of the run being timed: runs whose keys are no higher have resources first
    displacements_left: int  # a move that has used them up fits its other runs into the gaps
    releases_left: int
    queued_runs_hold: bool  # their resources, since their given times fit together
    use_events: int
    keeps_batches: bool  # components that are made in batches do not follow this move
    displaces: bool  # the run being timed overloads a resource unless the listed runs give way
    is_overloaded: bool  # at the place that dispatching has found
    blocker: int  # the last run that made it wait for a resource
    lot_changes: int
    reviews_infeasible: int
    moves_to_refocus: int
    mean_changeover: float  # of the schedule in hand, with its hours at their cost


class Urgency(Record):
    """By how much more than others a product's lateness weighs, since it has been late for long."""

    extra: float


class Slack(Record):
    """Prices are for an hour."""

    latest_end: float  # of a run, beyond which some order gets later
    price: float  # of that order's lateness
    waiting_price: float  # of all the late orders that wait for the run
    followers: int  # that have yet to be worked out


class Flag(Record):
    is_set: bool


class QueuedRun(Record):
    key: float
    run: int


class LotChange(Record):
    run: int
    change: float
    is_new: bool


class Arrival(Record):
    """A change in a product's supply: a jump, or a change in its rate."""

    time: float
    jump: float
    slope: float


class SupplyPiece(Record):
    """A product's units up to number `total` arrive evenly from `first` to `last`."""

    total: float
    first: float
    last: float


class UseEvent(Record):
    """A change in the use of a resource: by runs that go first, by those that would give way, and by the run itself."""

    time: float
    fixed: float
    displaceable: float
    own: int
    run: int


class QueuedOnMachine(Record):
    """How many of a machine's runs a move has queued."""

    move: int
    runs: int


class Checkpoint(Record):
    """A store's level at a time, and one product's supply since the checkpoint before."""

    time: float
    level: float
    made: float
    arrived: float


class GivenRun(Record):
    routing: int
    quantity: float
    setup_start: float
    start: float
    end: float
    is_kept: bool


class Ticket(Record):
    """Operators are picked by drawing a ticket, and have as many as their odds call for."""

    general: int
    critical: int
    supplier: int


class Search(Tables):
    # The plan.
    plan: Constants
    products: Table[Product]
    routings: Table[Routing]
    machines: Table[Machine]
    inputs: Table[Input]
    setups: Table[Setup]
    spans: Table[Span]
    pauses: Table[Pause]
    breaks: Table[Break]
    resources: Table[Resource]
    capacity_steps: Table[CapacityStep]
    resource_machines: Table[Index]
    uses: Table[ResourceUse]
    receipts: Table[Receipt]
    dated_lots: Table[DatedLot]
    stores: Table[Store]
    store_members: Table[Index]
    baseline: Table[PlannedRun]

    # The schedule in hand.
    totals: Totals
    runs: Table[Run]
    stocks: Table[Stock]
    needs: Table[Need]

    # The journal: rows as they were before the move. Runs stand in the order of `saved_runs`, the rest in place.
    old_totals: Totals
    old_runs: Table[Run]
    old_stocks: Table[Stock]
    old_needs: Table[Need]
    saved_runs: IndexList
    saved_stocks: IndexList

    # The best schedule, and the rows in which the one in hand differs from it.
    best_totals: Totals
    best_runs: Table[Run]
    best_stocks: Table[Stock]
    best_needs: Table[Need]
    changed_runs: IndexList
    changed_stocks: IndexList

    # What the move in hand has left to work out.
    touched: IndexList
    moved: IndexList
    lot_changes: Table[LotChange]
    edited_products: IndexList
    unbalanced_products: IndexList
    products_to_date: IndexList
    products_to_price: IndexList
    queue: Table[QueuedRun]
    arrivals: Table[Arrival]
    supply: Table[SupplyPiece]
    queued_on: Table[QueuedOnMachine]
    run_hints: Table[Index]  # for each machine and period, the run that was last found there
    neighbours: IndexList
    displaced: IndexList
    use_events: Table[UseEvent]
    stores_to_check: IndexList
    listed_stores: Table[Index]
    checkpoints: Table[Checkpoint]

    settings: Settings
    work: Work
    urgencies: Table[Urgency]
    tickets: Table[Ticket]
    focus: IndexList
    late_products: IndexList
    troubled_products: IndexList
    slacks: Table[Slack]
    ready_runs: IndexList
    given: Table[GivenRun]
    given_planned: Table[Index]  # each given run's row of the baseline
    lost: IndexList  # the rows of the baseline whose runs have changed
    disturbed: Table[Flag]  # by product: whether any of its runs has changed
    intact: Table[Flag]  # by row of the baseline
