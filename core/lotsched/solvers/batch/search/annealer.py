"""Which runs one thread cools, from what temperature and for how long: all of them, a window, or around a violation."""

import math

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.annealing.commands import run_command
from lotsched.solvers.batch.annealing.selection import refocus
from lotsched.solvers.batch.search.approach import Goal
from lotsched.solvers.batch.search.budget import Budget
from lotsched.solvers.batch.search.cooler import Cooler
from lotsched.solvers.batch.search.parameters import COOLING, MOVES, OBJECTIVE, REHEATS, REPAIR
from lotsched.solvers.batch.state.best import return_to_best
from lotsched.solvers.batch.state.records import ANY_MACHINE


class Annealer(Cooler):
    """Each public method is a way to spend a round's budget."""

    _cure_weight = OBJECTIVE.first_cure_weight  # grows with each cure that fails

    def anneal(self, budget: Budget) -> None:
        """One cooling of the whole schedule, as slow as the budget allows."""
        hot = self.hot
        if self.approach.goal is Goal.LATENESS:
            hot *= self._draw(COOLING.lateness_heat)
        elif self.approach.goal is Goal.ON_TIME:
            # A small plan has time for many coolings, and a hot one gets it out of a sequence that cannot be on time.
            size = self._relative_size
            hot *= math.pow(self._draw(COOLING.on_time_heat), 1 / size) / math.pow(size, COOLING.on_time_runs_exponent)
        if not self.model.has_stock_limits:
            self._cool(budget, budget.moves, hot, member=self.member)
            return
        main = budget.part(1 - COOLING.cure_share)
        self._cool(main, main.moves, hot, OBJECTIVE.rising_weight_before_cures, self.member)
        self.reheat(budget)

    def anneal_and_reheat(self, budget: Budget) -> None:
        """Where there is time, further coolings find a better pattern more often than reheats do."""
        is_long = budget.moves >= REHEATS.long_restart_moves * len(self.best_rows())
        shares, heat = REHEATS.restart_cooling_shares, REHEATS.restart_heat
        if is_long:
            shares = REHEATS.long_restart_cooling_shares
        if is_long and len(self.model.inputs):
            # The lots of all stages must change together to get from one pattern to another.
            heat, self._settings["follow_share"] = REHEATS.long_restart_heat, MOVES.follow_share_in_long_restart
            self._settings["drag_share"] = MOVES.drag_share_forward
        for moves in [share * budget.moves for share in shares]:
            self._cool(budget, moves, self._draw(heat) * self.hot)
        self.reheat(budget)

    def reheat(self, budget: Budget) -> None:
        """Reheats and cools one window of time after another, and keeps what comes out better.

        The flaws of a long schedule lie far apart, so a new try at all of it would cure some and add others.
        """
        rows, usual = self.best_rows(), min(self.hot, COOLING.hot * self.model.scale)
        rows = rows[~rows["is_kept"]]
        machines, times = self.model.routings["machine"][rows["routing"]], (rows["start"] + rows["end"]) / 2
        while not (budget.spent or self._has_arrived):
            if self.violation and (trouble := self._violation_times()):
                self._cure(budget, times, self._random.choice(trouble))
                continue
            machine, count = ANY_MACHINE, self._draw(REHEATS.window_runs)
            if len(rows) and self._random.random() < self._one_machine_share:
                machine, count = machines[self._random.randrange(len(rows))], self._draw(REHEATS.one_machine_runs)
            else:
                count *= len(self.model.machines) ** REHEATS.machines_exponent
            own = times if machine == ANY_MACHINE else times[machines == machine]
            if machine == ANY_MACHINE and count > REHEATS.whole_plan_share * len(own):
                self._focus(-math.inf, math.inf)
                self._reset_violation_weight(self._draw(REHEATS.whole_plan_violation_weight))
                moves, heat = (len(own) + 2) * self._draw(REHEATS.whole_plan_moves), REHEATS.whole_plan_heat
            else:
                self._focus(*self._window(np.sort(own), round(count)), machine)
                moves, heat = min(count, len(own)) * self._draw(REHEATS.window_moves), REHEATS.window_heat
            hot = self._draw((heat[0] * usual, heat[1] * self.hot))
            if self._random.random() < REHEATS.unusual_share:
                hot *= self._draw(REHEATS.unusual_heat)
            self._cool(budget, moves, hot, OBJECTIVE.rising_weight_in_reheat)

    def mend(self, budget: Budget) -> None:
        """For a repair: short coolings of the runs around the changes, in all of the plan or in a window of time."""
        rows = self.best_rows()
        times = np.sort(rows["start"][~rows["is_kept"]])
        self._settings["undisturbed_share"] = REPAIR.undisturbed_share
        while not budget.spent:
            self._focus(-math.inf, math.inf)
            if self.violation and (trouble := self._violation_times()) and self._random.random() < REPAIR.window_share:
                self._cure(budget, times, self._random.choice(trouble))
                continue
            run_command(self.memory, return_to_best)
            run_command(self.memory, refocus)
            count = int(self.memory["focus"][0])
            if count > REPAIR.window_runs[0] and self._random.random() < REPAIR.window_share:
                starts = np.sort(self.memory["runs"]["start"][self.memory["focus"][1 : count + 1]])
                count = min(count, round(self._draw(REPAIR.window_runs)))
                self._focus(*self._window(starts, count))
            self._reset_violation_weight(self._draw(REPAIR.violation_weight))
            self._cool(budget, (count + 2) * self._draw(REPAIR.cooling_moves), self.hot * self._draw(REPAIR.heat))

    def _violation_times(self) -> list[float]:
        """Where the best schedule overfills a store, lets a lot expire or leaves a draw short."""
        stocks = self.memory["best_stocks"]
        times = [stocks["overflow_at"][stocks["store_violation"] > 0], stocks["expired_lot_end"][stocks["expired"] > 0]]
        times.append(self.memory["best_needs"]["time"][stocks["short_draw"][stocks["short_draw"] >= 0]])
        return list(np.concatenate(times))

    def _cure(self, budget: Budget, times: Floats, time: float) -> None:
        """A short reheat of the runs nearest to a violation."""
        count = round(self._draw(REHEATS.cure_runs))
        nearest = times[np.argsort(np.abs(times - time))[:count]]
        self._focus(nearest.min(initial=time), nearest.max(initial=time))
        hot = COOLING.hot * self.model.scale * self._draw(REHEATS.cure_heat)
        before, weight, usual_share = self.violation, self._cure_weight, self._settings["trouble_share"]
        self._settings["trouble_share"] = MOVES.trouble_share_in_cure
        self._cool(budget, count * self._draw(REHEATS.cure_moves), hot, (weight, weight * OBJECTIVE.cure_weight_rise))
        self._settings["trouble_share"] = usual_share
        if self.violation >= before:
            self._cure_weight = min(weight * OBJECTIVE.cure_weight_growth, OBJECTIVE.max_cure_weight)

    @property
    def _one_machine_share(self) -> float:
        """With several stages, a machine's runs can hardly move without those of other machines."""
        return REHEATS.one_machine_share if len(self.model.machines) > 1 and not len(self.model.inputs) else 0.0

    def _window(self, times: Floats, count: int) -> tuple[float, float]:
        """Of so many runs. Windows overhang both ends, so that the first and last runs get their turns too."""
        overhang = count // 3
        first = self._random.randint(-overhang, max(len(times) - count + overhang, 0))
        last = first + count
        return times[first] if 0 < first < len(times) else -math.inf, times[last] if last < len(times) else math.inf
