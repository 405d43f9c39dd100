"""The search's tuning. Temperatures are shares of a typical decision's cost, and lengths are moves for each run."""

from dataclasses import dataclass


@dataclass(frozen=True)
class CoolingParameters:
    """Lots and sequences set between `hot` and `cool`. A short last stage, down to `cold`, settles the details."""

    hot: float = 0.35
    cool: float = 0.06
    cool_with_stock_limits: float = 0.08  # full stores set the lots sooner
    cold: float = 0.002
    last_stage_share: float = 0.15
    cure_share: float = 0.12  # of a cooling is kept for reheats, where stores or shelf lives may be left broken
    cost_share: float = 0.15  # of a run's whole cost, where that is a hotter start
    max_hot_factor: float = 30.0
    late_hot: float = 2.0  # of the cost of a typical run being late by its own length
    late_cost_share: float = 10.0  # of the late cost for each run, where that is cooler
    on_time_hot: float = 0.3  # of a typical run's hours
    on_time_heat: tuple[float, float] = (0.9, 3.0)  # varies that start in a plan of no more than `on_time_runs`
    on_time_runs: int = 200  # with more, it starts cooler: at one temperature, a larger plan always has something late
    on_time_runs_exponent: float = 0.25
    lateness_hot: tuple[float, float] = (0.2, 1.6)  # with one late order, and at most
    late_orders_exponent: float = 0.8  # a move that delays one late order delays others too
    lateness_heat: tuple[float, float] = (0.8, 1.8)  # varies that start from one cooling to the next
    lateness_cooling: float = 0.2  # from the start of a cooling to its last stage
    split_bonus: tuple[float, float] = (2.2, 4.2)
    urgency_step: tuple[float, float] = (0.08, 0.35)  # grows with the square root of a plan's size
    urgency_decay: tuple[float, float] = (0.005, 0.025)
    slice_seconds: float = 0.03  # between two looks at the clock and at Stop
    first_slice_moves: int = 16
    counted_slice_work: float = 2e7  # moves times rows in a slice, where the job counts moves
    counted_slice_rows: int = 2000


@dataclass(frozen=True)
class TeamParameters:
    """For the threads of a long cooling for cost."""

    most_meetings: int = 16
    moves_between_meetings: int = 150  # for each run, at least
    recent_share: float = 0.4  # of the time since the last meeting is what a thread is judged by


@dataclass(frozen=True)
class ReheatParameters:
    """Each pair is a range, from which every order of magnitude is drawn as often."""

    window_runs: tuple[float, float] = (10, 50)
    one_machine_share: float = 0.6  # of the windows hold the runs of one machine only
    one_machine_runs: tuple[float, float] = (15, 100)
    machines_exponent: float = 0.3  # a plant with more machines has more runs in the same hours
    whole_plan_share: float = 0.7  # a window with more of the runs is the whole plan
    window_moves: tuple[float, float] = (600, 4000)
    window_heat: tuple[float, float] = (0.4, 1.3)
    whole_plan_moves: tuple[float, float] = (200, 900)
    whole_plan_heat: tuple[float, float] = (0.23, 0.9)
    whole_plan_violation_weight: tuple[float, float] = (0.03, 30)
    cure_runs: tuple[float, float] = (6, 25)
    cure_moves: tuple[float, float] = (30, 250)
    cure_heat: tuple[float, float] = (0.5, 4)
    unusual_share: float = 0.12  # of the reheats are far hotter or cooler, since some decisions weigh far more or less
    unusual_heat: tuple[float, float] = (0.2, 20)
    restart_cooling_shares: tuple[float, ...] = (0.2,)  # of a restart's moves go to coolings, and the rest to reheats
    long_restart_cooling_shares: tuple[float, ...] = (0.3, 0.3, 0.3)
    long_restart_heat: tuple[float, float] = (0.9, 1.8)  # in a plant of several stages
    long_restart_moves: int = 7000
    restart_heat: tuple[float, float] = (0.35, 1.0)


@dataclass(frozen=True)
class ObjectiveParameters:
    """A weight of 1 prices a typical run's hours like a typical decision."""

    first_violation_weight: float = 50.0
    min_violation_weight: float = 1e-2
    max_violation_weight: float = 1e6
    rising_weight: tuple[float, float] = (2.0, 2000.0)  # for stores and shelf life, over one cooling
    rising_weight_before_cures: tuple[float, float] = (1.0, 200.0)  # at more, it would give up orders for overflows
    rising_weight_in_reheat: tuple[float, float] = (15.0, 2000.0)  # which gains only if it ends with no violation
    rising_weight_exponent: float = 2.5
    first_cure_weight: float = 5.0  # at less, the violation would pay as it did in the cooling
    cure_weight_rise: float = 50.0  # over one cure
    cure_weight_growth: float = 1.15  # after each cure that fails
    max_cure_weight: float = 150.0
    infeasible_share: float = 0.5
    patience: float = 10.0
    overrun_weight: float = 1.0  # for passing the horizon, while the aim is to make everything on time
    setup_hour_weight_for_lateness: float = 0.1
    setup_hour_weight_for_cost: float = 1e-5
    cost_weight_for_setup_hours: float = 30.0
    cost_weight_for_lateness_in_repair: float = 0.5  # so that changes have their price there too
    changeover_hour_weight: float = 1.0  # when forward timing compares places on a machine


@dataclass(frozen=True)
class MoveParameters:
    """Shares of the moves; see `state.records.Settings`."""

    tickets: int = 512
    critical_share: float = 0.3
    critical_share_for_lateness: float = 0.7
    critical_share_for_cost: float = 0.2
    trouble_share: float = 0.3  # in a plan with stores or shelf life
    trouble_share_in_cure: float = 0.7
    sequence_odds_with_tanks: float = 0.35
    drag_share_forward: float = 0.4
    drag_share_backward: float = 0.15
    resource_changes: tuple[float, float] = (0.4, 0.6)  # the mean displacements and releases in a move
    resource_changes_forward: tuple[float, float] = (2.0, 4.0)  # where each gap that is left open makes orders late
    follow_share: float = 0.4
    follow_share_forward: float = 0.8  # for cost, where a lot that does not follow saves no stock
    follow_share_in_long_restart: float = 0.75
    trade_share: float = 0.3


@dataclass(frozen=True)
class StrategyParameters:
    """Shares are of the budget that is left."""

    quick_moves: int = 400
    slow_moves: int = 10_000
    slow_moves_with_tanks: int = 40_000
    patience_moves: int = 150_000  # without a gain, before the search ends early
    punctuality_moves: int = 20_000  # at most, to find the least late cost for a repair to match
    moves_a_round: int = 400_000  # in all, so that checking a round's result is a small part of it
    min_reheat_moves: int = 600
    unmet_moves: int = 600  # for adding one product's unmet orders
    restart_moves: tuple[int, int] = (2500, 150)  # at least the first, or else the second times the number of runs
    quick_share: float = 0.06
    slow_share: float = 0.9
    slow_share_if_late: float = 0.75
    cut_schedule_share: float = 0.6  # where the main cooling has left a violation
    on_time_share: float = 0.85  # for the first coolings toward an on-time plan
    on_time_coolings: int = 12
    max_runs_to_start_afresh: int = 400
    on_time_growth: float = 1.4  # each of them is so much longer than the last
    max_on_time_moves: int = 1200
    lateness_share: float = 0.5  # for the main cooling of a plan that stays late
    whole_cooling_share: float = 0.5  # of its later rounds cool all of it again, and the rest reheat windows
    on_time_odds: float = 0.7  # of a later such round, against one that accepts lateness
    running_cost_share: float = 0.5  # of the rounds, where running cost and setup hours are all there is to save
    cost_share_if_late: float = 0.25  # of the whole budget is kept for cost, where no plan is on time
    setup_share_if_late: float = 0.05  # the same, where only setup hours are left to save
    share_without_buffers: float = 0.35
    runs_for_even_restart_odds: int = 60
    min_restart_odds: float = 0.25  # once the search has gone on for several times a restart's length
    restarts_elapsed: int = 3
    max_restart_odds: float = 8.0
    other_timing_odds: float = 0.15
    weight_decay: float = 0.7  # of a kind of round's odds, each time that it gains nothing
    exhausting_moves: int = 2000  # of reheats without a gain count as one such time; a restart always counts as one
    min_weight: float = 0.15
    real_gain: float = 1e-4  # as a share of the cost
    gain_beside_restarts: float = 2e-3
    audit_moves: int = 15_000  # in all: what a round costs beside its moves
    polish_margin: float = 0.02  # a schedule that is dearer than the best by more is not polished
    finishing_share: float = 0.02  # of the time limit is kept for the last audit
    max_finishing_seconds: float = 0.5
    max_wait_after_stop: float = 0.12  # seconds
    seconds_between_previews: float = 0.4
    preview_time_factor: float = 15.0  # showing the planner a round in progress takes one part in so many


@dataclass(frozen=True)
class LateCostParameters:
    """For the coolings that leave holding cost out."""

    large_share: float = 0.4  # of the cost must be for lateness, for them to begin
    small_share: float = 0.02  # they end with less
    single_stage_share: float = 0.3  # of the budget, for the one cooling of a plant of one stage
    single_stage_moves: int = 2000
    budget_share: float = 0.75  # for all of them, in a plant of several stages
    first_moves: int = 4000
    later_moves: int = 700
    heats: tuple[float, ...] = (0.33, 0.1, 0.2)  # in turn, of the usual temperature, in a plant of several stages
    patience: int = 3  # coolings without a gain
    backward_heat: float = 0.55  # of the usual temperature, after them: lateness that backward timing adds stays


@dataclass(frozen=True)
class RepairParameters:
    """Prices, gains and temperatures are in one unit. Shares are of the budget that is left, and pairs are ranges."""

    mean_cost_share: float = 0.4  # of a run's mean cost is the unit, where that is more than a typical decision
    near_price: float = 3.0  # of changing a run in the next days
    far_price: float = 0.5
    far_price_when_extending: float = 0.04
    cooling_all_moves: int = 3000  # for each run, in a cooling of all of them
    coolings_of_all: int = 3
    heat: tuple[float, float] = (0.05, 0.75)
    cooling_moves: tuple[float, float] = (30, 600)  # for each run in focus
    undisturbed_share: float = 0.05
    window_share: float = 0.5
    window_runs: tuple[float, float] = (15, 60)
    violation_weight: tuple[float, float] = (1, 100)
    first_round_moves: int = 20_000  # in all
    on_time_share: float = 0.6  # for coolings toward an on-time plan, where mending has left an order late
    first_round_share: float = 0.25  # at most
    round_growth: float = 1.5
    max_round_moves: int = 150_000
    patience_rounds: int = 2  # without a real gain, before the repair ends
    real_gain: float = 0.05
    real_gain_share: float = 5e-4  # of the whole cost, where that is more
    first_share: float = 0.4  # for mending, before asking whether a fresh plan would be more punctual
    catch_up_share: float = 0.85
    fresh_share: float = 0.8  # of that
    cooling_all_share: float = 0.8
    late_cost_margin: float = 0.02  # a fresh plan is no more punctual if it saves less of the late cost
    old_late_cost_margin: float = 2.0
    late_weights: tuple[float, ...] = (4, 30, 1000)  # are tried in turn, until the repair is as punctual


COOLING = CoolingParameters()
TEAM = TeamParameters()
REHEATS = ReheatParameters()
OBJECTIVE = ObjectiveParameters()
MOVES = MoveParameters()
STRATEGY = StrategyParameters()
LATE_COST = LateCostParameters()
REPAIR = RepairParameters()
