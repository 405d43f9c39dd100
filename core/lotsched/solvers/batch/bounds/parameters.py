"""The tuning values of the bounds. They trade strength against time and memory; every bound is valid with any."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SetupParams:
    # Cells in one machine's setup table, and in all of them. Other machines get one floor for each product.
    max_cells: int = 250_000
    max_total_cells: int = 2_000_000
    # With more distinct predecessors than this, a machine's setups are relaxed to the least from any of them.
    max_groups: int = 40
    # Rows of the largest table that is tested for the triangle inequality, which takes cubic time.
    max_rows_for_triangle_test: int = 80


@dataclass(frozen=True)
class WorkloadParams:
    # Moments at which the load is compared, times products or machines.
    max_cells: int = 1_000_000
    # Evenly spaced moments beside the due dates, since components are needed between those.
    even_moments: int = 120
    # Sets of alternative machines that are tested, beside single machines and whole connected sets.
    max_machine_sets: int = 100
    # A machine that is this full up to a missed date is named as the likely bottleneck.
    bottleneck_load: float = 0.85


@dataclass(frozen=True)
class PeriodParams:
    # The model takes as many periods as fit in this many columns. If not even one does, it is not built.
    max_columns: int = 60_000
    max_periods: int = 96
    # A cut is added if the solution breaks it by this share of an order.
    min_violation: float = 1e-3
    # The simplex method runs this long between two looks at Stop.
    slice_seconds: float = 0.12
    # Rounds of cuts. After the least number, they end when the last `stall_rounds` gained under `stall_gain` in all.
    min_rounds: int = 9
    max_rounds: int = 200
    stall_rounds: int = 4
    stall_gain: float = 2e-4


@dataclass(frozen=True)
class LotParams:
    # Plans with more routings get no lot-sizing bound.
    max_routings: int = 20_000
    # Time slots, and slots times products or predecessor groups.
    max_slots: int = 2000
    max_cells: int = 600_000
    # Quantity steps: of one product, of all products, and of a product that has no lot multiple.
    max_steps: int = 1200
    max_total_steps: int = 300_000
    steps_with_no_multiple: int = 200
    # Cells in one subproblem's table of runs, which grows with its machines and the square of its steps.
    max_run_cells: int = 4_000_000
    # Evenly spaced windows beside the deadlines, and the most with which a subproblem tracks its last run.
    even_windows: int = 40
    max_windows: int = 120
    # A heuristic solve tries runs up to this many times as large and as early as the recent ones, plus a margin.
    reach_factor: float = 1.2
    extra_steps: int = 2
    extra_windows: int = 3
    # How much of the largest and the earliest run is remembered from one iteration to the next.
    reach_decay: float = 0.97


@dataclass(frozen=True)
class Filter:
    """A low-pass filter over time. `reach` is a share of the horizon, and a higher `power` cuts off more sharply."""

    reach: float
    power: float


@dataclass(frozen=True)
class SubgradientParams:
    max_iterations: int = 2000
    # The weight of the last direction in the next.
    momentum: float = 0.8
    # Steps shrink as 1 / (1 + iteration / this).
    iterations_to_half_step: int = 50
    # The averaged multipliers move by 1 / (1 + iteration / this) of their distance to the current ones.
    averaging_iterations: int = 12
    # The bound is evaluated again after this share of the iterations so far, and at least after so many.
    evaluation_growth: float = 0.25
    min_evaluation_interval: int = 15
    # After `min_iterations`, an evaluation that gains less than this share ends the method.
    min_iterations: int = 100
    stall_gain: float = 2e-4
    # The step of a capacity multiplier: shares of the cost of holding an hour's output, of the mean setup cost spread
    # over the horizon, and of the multiplier itself.
    capacity_step_by_holding: float = 0.6
    capacity_step_by_setup: float = 0.01
    capacity_step_by_multiplier: float = 0.4
    # The step of a changeover multiplier is its cap plus its largest saving, times the slots, over this.
    changeover_step_slots: int = 640
    # The step of an inventory multiplier, in holding costs for a shortage of all that is made.
    inventory_step: float = 5.0
    # How each kind of subgradient is smoothed over time.
    capacity_filter: Filter = Filter(1 / 24, 0.6)
    changeover_filter: Filter = Filter(1 / 30, 0.5)
    inventory_filter: Filter = Filter(1 / 100, 0.5)


@dataclass(frozen=True)
class NetworkParams:
    # Plans beyond any of these sizes get no time-indexed model. Cells are slots times products.
    max_slots: int = 1000
    max_cells: int = 600_000
    max_runs: int = 400_000
    max_entries: int = 3_000_000
    # A run that draws or supplies a component counts as one run more for each so many lot multiples.
    multiples_per_extra_run: int = 4
    # With no costs the model can only prove a plan impossible, which is worth trying on tiny plans alone.
    max_runs_with_no_costs: int = 2000
    # A network with more runs is slow to give a bound, so some evaluations of the lot-sizing bound come first.
    many_runs: int = 40_000
    lot_evaluations_first: int = 11
    # The largest model to branch on, in columns and in columns times slots. HiGHS cannot be stopped within one of
    # its linear programs, and those of larger models take many seconds.
    max_branching_columns: int = 10_000
    max_branching_size: int = 1_200_000


@dataclass(frozen=True)
class SmoothingParams:
    # The first temperature, as a share of the median reduced cost, and its factor from stage to stage.
    first_temperature: float = 0.006
    cooling: float = 0.55
    # After the least number of stages, one that gains less than the share `stall_gain` is the last.
    min_stages: int = 5
    max_stages: int = 10
    stall_gain: float = 2e-4
    # A stage ends after `max_steps`, when `settle_steps` gain under `settle_gain` temperatures, or at `flat_gradient`.
    max_steps: int = 1500
    settle_steps: int = 60
    settle_gain: float = 2.0
    flat_gradient: float = 1e-4
    # Steps between evaluations of the exact bound.
    evaluation_interval: int = 20
    # L-BFGS: the steps that it remembers, the length of its first step, and the least curvature of a row.
    memory: int = 10
    first_step: float = 0.2
    min_curvature: float = 0.1
    # The line search: its tries, its factor from try to try, and the share of the predicted gain that it asks for.
    max_backtracks: int = 12
    backtrack_factor: float = 0.3
    sufficient_gain: float = 1e-4
    # The upper limit of the slack column that makes an inequality an equation.
    max_slack: float = 30.0


@dataclass(frozen=True)
class ProverParams:
    # A relaxation is dropped when its last `patience` evaluations have closed less than `stall_share` of the gap to
    # the best cost. While its bound is under `weak_share` of that cost, it gets only `weak_patience`.
    stall_share: float = 0.01
    patience: int = 12
    weak_share: float = 0.5
    weak_patience: int = 4
    # How long the prover runs Python before it lets the search threads have the interpreter lock.
    lock_seconds: float = 0.001
    # How long `stop` waits for the thread.
    stop_seconds: float = 0.15


@dataclass(frozen=True)
class BoundParams:
    setups: SetupParams = SetupParams()
    workload: WorkloadParams = WorkloadParams()
    periods: PeriodParams = PeriodParams()
    lots: LotParams = LotParams()
    subgradient: SubgradientParams = SubgradientParams()
    network: NetworkParams = NetworkParams()
    smoothing: SmoothingParams = SmoothingParams()
    prover: ProverParams = ProverParams()


DEFAULTS = BoundParams()
