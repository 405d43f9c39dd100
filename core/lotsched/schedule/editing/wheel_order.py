"""Another order for the runs of a repeating wheel."""

from lotsched.plan import Plan, Run, Schedule, Shop


def reordered_wheel(plan: Plan, schedule: Schedule, row: int, hour: float) -> Schedule | None:
    """Moves a run to the place in the sequence where `hour` lies. None if the order stays as it is.

    The lots are kept and the spare time is spread evenly. If the new setups do not fit, the cycle and its lots grow.
    """
    runs, shop = schedule.runs, Shop(plan)
    order = sorted(range(len(runs)), key=lambda other: runs[other].start)
    wanted = sorted(order, key=lambda other: hour if other == row else (runs[other].start + runs[other].end) / 2)
    if wanted == order or not schedule.cycle_hours:
        return None
    sequence = [runs[other] for other in wanted]
    setups = [
        shop.setup(run.machine, before.product, run.product).hours
        for before, run in zip([sequence[-1], *sequence], sequence, strict=False)
    ]
    running = sum(run.end - run.start for run in runs)
    free = schedule.cycle_hours - running
    growth = max(1.0, sum(setups) / free) if free > 1e-9 else 1.0
    spare = max(0.0, free * growth - sum(setups)) / len(runs)
    laid: dict[int, Run] = {}
    clock = -setups[0]
    for other, run, setup in zip(wanted, sequence, setups, strict=True):
        end = clock + setup + (run.end - run.start) * growth
        laid[other] = run._replace(setup_start=clock, start=clock + setup, end=end, quantity=run.quantity * growth)
        clock = end + spare
    return Schedule(tuple(laid[other] for other in range(len(runs))), schedule.cycle_hours * growth)
