"""One pass of the procedure of Brüggemann and Jahnke, "DLSP for two-stage multi-item batch production".

The final stage is annealed twice: for a schedule that is on time, then for a cheap one. Its batches give the needs of
the first stage, which is annealed in the same way. If that finds nothing on time, dearer final schedules that were
saved on the way take its place, and then the final stage starts again: as it was, with cheaper setups, and with
cheaper setups and slower cooling. Each stage ends with a shift to the right.
"""

import math
from collections.abc import Iterator

from lotsched.plan import Run, Schedule
from lotsched.solvers.batch.stagewise.annealing import Annealer, Objectives
from lotsched.solvers.batch.stagewise.parameters import PARAMETERS, phase_1_cooling, phase_2_cooling
from lotsched.solvers.batch.stagewise.stage import Stage
from lotsched.solvers.batch.stagewise.stages import Stages


def one_pass(stages: Stages, annealer: Annealer, tries: int) -> Schedule | None:
    """The first schedule that is on time in both stages, or else the one with the least shortage.

    None means that the work does not fit into the horizon. Each annealing for cost is the best of so many `tries`;
    the paper makes one.
    """
    start = annealer.phase_1(stages.final)
    final_shortage = Objectives(stages.final).shortage(start)
    if final_shortage == math.inf:
        return None
    candidates = [(start, False)] if final_shortage else _final_schedules(stages.final, start, annealer, tries)
    least, best = math.inf, None
    for schedule, is_replacement in candidates:
        final_runs = stages.runs(stages.final, schedule)
        first = stages.first(final_runs)
        if is_replacement and first.early_load() >= 1 - PARAMETERS.spare_capacity:
            continue
        first_shortage, first_runs = _plan_first_stage(stages, first, annealer, tries)
        if final_shortage + first_shortage < least:
            least, best = final_shortage + first_shortage, Schedule((*final_runs, *first_runs))
        if not least:
            break
    return best


def _final_schedules(
    stage: Stage, start: list[int], annealer: Annealer, tries: int
) -> Iterator[tuple[list[int], bool]]:
    """The best of the first attempt and of each restart, each followed by its replacement schedules."""
    coarse, slow, reduced = phase_2_cooling(stage), phase_1_cooling(stage), PARAMETERS.reduced_setup_share
    for cooling, setup_share in ((coarse, 1.0), (coarse, 1.0), (coarse, reduced), (slow, reduced)):
        for rank, schedule in enumerate(annealer.phase_2(stage, start, cooling, tries, setup_share)):
            yield schedule, rank > 0
            if annealer.spent >= 1:
                return


def _plan_first_stage(stages: Stages, stage: Stage, annealer: Annealer, tries: int) -> tuple[float, list[Run]]:
    """Its shortage and its runs. No time goes into a stage that is sure to be late."""
    schedule = annealer.phase_1(stage) if stage.early_load() <= 1 else stage.first_schedule()
    shortage = Objectives(stage).shortage(schedule)
    if not shortage:
        schedule = annealer.phase_2(stage, schedule, phase_2_cooling(stage), tries)[0]
    return shortage, stages.runs(stage, schedule)
