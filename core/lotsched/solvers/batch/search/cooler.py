"""One thread's compiled search, and a cooling of it in slices short enough to stop between."""

import math
from collections.abc import Callable
from random import Random
from statistics import geometric_mean

from lotsched.schedule.ranking import Rank
from lotsched.solvers.batch.annealing.commands import run_command
from lotsched.solvers.batch.annealing.cutting import cut_to_fit
from lotsched.solvers.batch.annealing.loading import load
from lotsched.solvers.batch.annealing.loop import anneal
from lotsched.solvers.batch.baseline import planned_rows
from lotsched.solvers.batch.compiled.records import Rows
from lotsched.solvers.batch.conversion import given_rows_of
from lotsched.solvers.batch.model.model import Model
from lotsched.solvers.batch.model.records import GRACE
from lotsched.solvers.batch.search.approach import Approach, Goal, settings_for, tickets_for
from lotsched.solvers.batch.search.budget import Budget
from lotsched.solvers.batch.search.parameters import COOLING, OBJECTIVE
from lotsched.solvers.batch.search.team import Member
from lotsched.solvers.batch.search.temperatures import temperature_at
from lotsched.solvers.batch.state.best import return_to_best
from lotsched.solvers.batch.state.memory import new_search
from lotsched.solvers.batch.state.records import ANY_MACHINE, ANY_PRODUCT


class Cooler:
    """It starts from the given runs. With a `cover_share`, it adds lots for all that those leave short.

    `hot` is the temperature at which a cooling starts, and `after_slice` is called on the searching thread, where it
    may read the best schedule. With a `member`, it can cool together with other threads.
    """

    def __init__(
        self,
        model: Model,
        approach: Approach,
        given: Rows,
        seed: int = 0,
        cover_share: float | None = None,
        covered_product: int = ANY_PRODUCT,
    ) -> None:
        self.model, self.approach, self.moves, self.hot = model, approach, 0, COOLING.hot * model.scale
        self.after_slice: Callable[[Cooler], None] = lambda _: None
        self.member: Member | None = None
        self._random, self._slice = Random(seed), COOLING.first_slice_moves
        self.memory = memory = new_search(model, given, planned_rows(model, given), tickets_for(model, approach))
        self._settings = memory["settings"][0]
        for name, value in settings_for(model, approach).items():
            self._settings[name] = value
        self._settings["completes"], self._settings["cover_share"] = cover_share is not None, cover_share or 0.0
        self._settings["covered_product"] = covered_product
        memory["work"]["random"] = self._random.getrandbits(64)
        self._focus(-math.inf, math.inf)
        run_command(memory, load)
        self.is_loaded = not memory["work"]["failed"][0]

    @property
    def violation(self) -> float:
        """Of the best schedule, in hours."""
        hours = float(self.memory["best_totals"]["violation"][0])
        return hours if hours > GRACE else 0.0

    @property
    def rank(self) -> Rank:
        """Of the best schedule, with its dips in the cost. That cost leaves stock out under forward timing alone."""
        best = self.memory["best_totals"][["lateness", "closing_shortfall", "cost", "dips", "setup_hours"]]
        lateness, closing_shortfall, cost, dips, setup_hours = best[0].item()
        return Rank(int(self.violation > 0), lateness, closing_shortfall, cost + dips, setup_hours)

    @property
    def penalised_cost(self) -> float:
        """Of the best schedule, with a stiff price on what is wrong with it."""
        rank = self.rank
        hours = self.violation + rank.lateness + rank.closing_shortfall * self.model.scales.run_hours
        return rank.cost + OBJECTIVE.first_violation_weight * self.model.hour_cost * hours

    def best_rows(self) -> Rows:
        return given_rows_of(self.memory["best_runs"][: self.memory["best_totals"]["rows"][0]])

    def accept_infeasibility(self, amount: float) -> None:
        """So much lateness is known to be hard to avoid, and does not raise the penalties."""
        self._settings["accepted_infeasibility"] = amount

    def cut_to_fit(self) -> None:
        run_command(self.memory, cut_to_fit)

    @property
    def _relative_size(self) -> float:
        runs = self.memory["totals"]["rows"][0] - self.model.constants["first_run"][0]
        return max(1.0, float(runs) / COOLING.on_time_runs)

    @property
    def _has_arrived(self) -> bool:
        return self.approach.aims_at_lateness and sum(self.rank[:3]) <= GRACE

    def _draw(self, limits: tuple[float, float]) -> float:
        least, most = limits
        return least * math.exp(self._random.random() * math.log(most / least))

    def _focus(self, first: float, last: float, machine: int = ANY_MACHINE) -> None:
        self._settings["focus_machine"] = machine
        self._settings["focus_from"], self._settings["focus_until"] = first, last

    def _reset_violation_weight(self, weight: float) -> None:
        if not self.approach.aims_at_lateness:
            self._settings["violation_weight"] = self._settings["lateness_weight"] = weight * self.model.hour_cost

    def _raise_violation_weight(self, progress: float, first: float, last: float) -> None:
        """Nearly every move overfills some small tank for a while. So that stays cheap until the lots have settled."""
        weight = first * (last / first) ** (progress**OBJECTIVE.rising_weight_exponent) * self.model.hour_cost
        for name in ("violation_weight", "min_violation_weight", "max_violation_weight"):
            self._settings[name] = weight

    def _cool(
        self,
        budget: Budget,
        moves: float,
        hot: float,
        weights: tuple[float, float] = OBJECTIVE.rising_weight,
        member: Member | None = None,
    ) -> None:
        """From the best schedule. It ends with its moves or with the budget's time, whichever comes first.

        `weights` are the first and the last for violations of stores and shelf life.
        """
        job, moves, settings = budget.job, math.ceil(min(moves, budget.moves)), self._settings
        began, done, progress, seconds_a_move = job.seconds, 0, 0.0, 0.0
        span, split_bonus = max(budget.until - began, GRACE), self._draw(COOLING.split_bonus)
        if member:
            # Otherwise the threads' objectives could not be compared.
            split_bonus = geometric_mean(COOLING.split_bonus)
        if job.max_moves is not None:
            self._slice = int(
                COOLING.counted_slice_work / (COOLING.counted_slice_rows + self.memory["totals"]["rows"][0])
            )
        if self.approach.goal is Goal.ON_TIME:
            settings["urgency_step"] = self._draw(COOLING.urgency_step) * math.sqrt(self._relative_size)
            settings["urgency_decay"] = self._draw(COOLING.urgency_decay)
        run_command(self.memory, return_to_best)
        while progress < 1 and not (budget.halted or self._has_arrived):
            # A slice ends where the last stage begins, since the pace of cooling changes there.
            is_last_stage = progress >= 1 - COOLING.last_stage_share
            pace = max((1 - progress) / (moves - done), seconds_a_move / span)
            left = 1 - progress - (0.0 if is_last_stage else COOLING.last_stage_share)
            count = max(1, min(self._slice, moves - done, math.ceil(left / pace)))
            ends = progress, progress + count * pace
            first, last = (temperature_at(at, hot, self.model, self.approach.goal) for at in ends)
            settings["moves"], settings["temperature"], settings["cooling"] = (
                count,
                first,
                (last / first) ** (1 / count),
            )
            settings["split_bonus"] = 0.0 if is_last_stage else split_bonus * settings["cost_weight"]
            if self.model.has_stock_limits:
                self._raise_violation_weight(progress, *weights)
            before = job.seconds
            run_command(self.memory, anneal)
            done += int(self.memory["work"]["moves_done"][0])
            progress = max(done / moves, (job.seconds - began) / span)
            if job.max_moves is None:
                seconds_a_move = max(job.seconds - before, GRACE) / count
                self._slice = max(1, min(2 * self._slice, int(COOLING.slice_seconds / seconds_a_move)))
            self.after_slice(self)
            if member:
                member.after_slice(self.memory, progress, done)
        if member:
            member.team.end()
        budget.spend(done)
        self.moves += done
