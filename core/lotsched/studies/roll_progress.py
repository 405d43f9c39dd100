"""How far each run of a batch schedule has got by an hour: as it was reported, or else as it was planned.

A run with no report cannot have gone as planned where the reports leave it no machine or no components.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from lotsched.plan import HOUR_TOLERANCE, Run, Shop
from lotsched.plan.batch import Component
from lotsched.plan.wording import figure, listed
from lotsched.schedule.pauses import Pauses

# Of a lot.
_ROUNDING = 1e-6


class Stage(Enum):
    WAITING = auto()
    SETTING_UP = auto()
    RUNNING = auto()
    DONE = auto()


@dataclass(eq=False)
class RunProgress:
    """`run` names its item, and is in `row` of the schedule. It has `made` so much since the plan started, and has
    so much `left` to make.
    """

    run: Run
    row: int
    stage: Stage
    made: float
    left: float

    @property
    def has_started(self) -> bool:
        return self.stage in (Stage.RUNNING, Stage.DONE)

    @property
    def is_on_machine(self) -> bool:
        return self.stage in (Stage.SETTING_UP, Stage.RUNNING)

    @property
    def total(self) -> float:
        """With what it made before the plan."""
        return self.made + (self.run.made_before or 0.0)

    def hold_back(self) -> None:
        self.stage, self.made, self.left = Stage.WAITING, 0.0, self.run.quantity

    def close(self) -> None:
        self.stage, self.left = Stage.DONE, 0.0

    def limit_to(self, quantity: float) -> None:
        self.made = min(self.made, quantity)
        self.left = quantity - self.made
        if self.left <= _ROUNDING * quantity:
            self.close()


class Floor:
    """`runs` are in the order of their starts. `supplied` is what each item had from stock, receipts and purchases."""

    def __init__(self, shop: Shop, runs: Sequence[Run], hour: float, supplied: Mapping[str, float]) -> None:
        self._shop, self._hour = shop, hour
        self.notes: list[str] = []
        pauses = {machine: Pauses(shop.pauses_of(machine)) for machine in shop.machines}
        self.runs = [
            self._as_reported(run, row) if run.is_reported else self._as_planned(run, row, pauses[run.machine])
            for row, run in sorted(enumerate(map(shop.as_item_run, runs)), key=lambda entry: entry[1].start)
        ]
        self.on_machine: dict[str, list[RunProgress]] = {machine: [] for machine in shop.machines}
        for progress in self.runs:
            self.on_machine[progress.run.machine].append(progress)
        self.uses_of: dict[str, list[Component]] = defaultdict(list)
        for use in shop.components:
            self.uses_of[use.product].append(use)
        for own in self.on_machine.values():
            self._leave_one_on_machine(own)
        self._limit_to_components(supplied)

    def _as_planned(self, run: Run, row: int, pauses: Pauses) -> RunProgress:
        hour = self._hour
        worked, to_work = pauses.hours_between((run.start, hour), (hour, run.end)).tolist()
        if run.end <= hour + HOUR_TOLERANCE or (worked > HOUR_TOLERANCE and to_work <= HOUR_TOLERANCE):
            return RunProgress(run, row, Stage.DONE, run.quantity, 0.0)
        if run.start < hour - HOUR_TOLERANCE or run.is_carried_over:
            made = run.quantity * max(worked, 0.0) / (worked + to_work)
            return RunProgress(run, row, Stage.RUNNING, made, run.quantity - made)
        return self._not_started(run, row)

    def _as_reported(self, run: Run, row: int) -> RunProgress:
        total = run.lot if run.made is None else run.made
        made = total - (run.made_before or 0.0)
        if run.finished or total >= run.lot * (1 - _ROUNDING):
            return RunProgress(run, row, Stage.DONE, made, 0.0)
        if total or run.is_carried_over:
            return RunProgress(run, row, Stage.RUNNING, made, run.lot - total)
        return self._not_started(run, row)

    def _not_started(self, run: Run, row: int) -> RunProgress:
        stage = Stage.SETTING_UP if run.setup_start < self._hour - HOUR_TOLERANCE else Stage.WAITING
        return RunProgress(run, row, stage, 0.0, run.quantity)

    def _leave_one_on_machine(self, own: list[RunProgress]) -> None:
        """A machine is still on the first unfinished run that has a report, unless it has made any of a later one."""
        worked_on = [index for index, p in enumerate(own) if p.run.is_reported and p.total > 0]
        since = own[worked_on[-1] :] if worked_on else own
        current = next((p for p in since if p.run.is_reported and p.is_on_machine), None)
        behind = own[own.index(current) + 1 :] if current else []
        overdue = [p for p in behind if p.has_started and not p.run.is_reported]
        for progress in behind:
            if not progress.run.finished:
                progress.hold_back()
        if current and overdue:
            self.notes.append(
                f"Not begun, since {_named([current])} is not finished on {current.run.machine}: {_named(overdue)}."
            )
        active = [p for p in own if p.is_on_machine]
        for progress in active[:-1]:
            if progress.stage is Stage.RUNNING:
                progress.close()
                self.notes.append(
                    f"Closed at {figure(progress.total)}, since {progress.run.machine} has gone on to "
                    f"{_named(active[-1:])}: {_named([progress])}."
                )
            else:
                progress.hold_back()

    def _limit_to_components(self, supplied: Mapping[str, float]) -> None:
        """A run with no report waits for a component that is behind, and makes less of one that came out short."""
        stock = defaultdict(float, supplied)
        started = [progress for progress in self.runs if progress.has_started]
        # What was reported is there, even if it was made sooner than planned.
        for progress in (progress for progress in started if progress.run.has_begun):
            stock[progress.run.product] += self._usable_output(progress)
        for progress in started:
            if not progress.run.has_begun:
                self._limit(progress, stock)
                stock[progress.run.product] += self._usable_output(progress)
            for use in self.uses_of[progress.run.product] if progress.has_started else ():
                stock[use.component] -= use.quantity * (progress.made + progress.left)

    def _usable_output(self, progress: RunProgress) -> float:
        if self._shop.items[progress.run.product].phases[0].transport != "lot":
            return progress.made
        return progress.total if progress.stage is Stage.DONE else 0.0

    def _limit(self, progress: RunProgress, stock: Mapping[str, float]) -> None:
        run = progress.run
        enough_for = ((stock[use.component] / use.quantity, use.component) for use in self.uses_of[run.product])
        most, component = min(enough_for, default=(math.inf, ""))
        if most >= (progress.made + progress.left) * (1 - _ROUNDING):
            return
        is_behind = any(p.run.product == component and p.left and p.run.start < run.start for p in self.runs)
        if is_behind or most <= _ROUNDING * run.quantity:
            progress.hold_back()
            self.notes.append(f"Not begun, for want of {component}: {_named([progress])}.")
        else:
            progress.limit_to(most)
            self.notes.append(f"Cut to {figure(most)}, for want of {component}: {_named([progress])}.")


def _named(runs: Iterable[RunProgress]) -> str:
    return listed([f"run {progress.run.number} ({progress.run.product})" for progress in runs])
