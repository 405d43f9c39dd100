"""Maximises the Lagrangian dual of the lot-sizing model by a subgradient method.

Each iteration moves the multipliers along a running mean of the subgradients, in steps that shrink. A shortage in one
slot is cured by moving runs over many, so the direction is first smoothed over time. The iterations solve the
subproblems only heuristically. At intervals they are solved exactly at the averaged multipliers, which gives a bound.
"""

import math
from collections.abc import Iterator

import numpy as np

from lotsched.schedule.curve import Floats
from lotsched.solvers.batch.bounds.lot_sizing.dual import LagrangianDual, Multipliers, Relaxed
from lotsched.solvers.batch.bounds.lot_sizing.model import LotModel, slots_for
from lotsched.solvers.batch.bounds.lot_sizing.subproblem import Subproblem
from lotsched.solvers.batch.bounds.plan_data import PlanData

# Transforms are quick at lengths that are multiples of this.
_FFT_BLOCK = 256


def lot_bounds(data: PlanData) -> Iterator[float]:
    """The best bound so far, after each exact evaluation. There is none for a plan with too many routings."""
    if len(data.shop.recipes) > data.params.lots.max_routings:
        return
    dual, params = LagrangianDual(LotModel(data, slots_for(data))), data.params.subgradient
    subproblems = [Subproblem(dual, name) for name in dual.model.products]
    method, best, next_evaluation = _SubgradientMethod(dual), 0.0, 0
    for iteration in range(params.max_iterations):
        if iteration == next_evaluation:
            bound = dual.set_multipliers(method.averaged)
            bound += sum(subproblem.solve(exactly=True) for subproblem in subproblems)
            stalled = iteration > params.min_iterations and bound <= best * (1 + params.stall_gain)
            yield (best := max(best, bound))
            if stalled or best == math.inf or not subproblems:
                return
            next_evaluation += max(params.min_evaluation_interval, int(iteration * params.evaluation_growth))
        dual.set_multipliers(method.multipliers)
        for subproblem in subproblems:
            subproblem.solve(exactly=False)
        method.step(dual.subgradient(), iteration)


class _SubgradientMethod:
    """The current `multipliers`, and their running mean `averaged`, which gives steadier bounds."""

    def __init__(self, dual: LagrangianDual) -> None:
        model, data = dual.model, dual.model.data
        self._data, self._params = data, (params := data.params.subgradient)
        self.multipliers, self._step_sizes, self._caps = Multipliers(), Multipliers(), Multipliers()
        for name, machine in dual.machines.items():
            data.checkpoint()
            capacity, changeover, costs = (Relaxed.CAPACITY, name), (Relaxed.CHANGEOVER, name), machine.setup_costs
            holding = np.mean([data.items[p].holding_cost * data.recipes[p][name].rate for p in machine.column])
            self.multipliers[capacity] = np.zeros(model.slots)
            self._step_sizes[capacity] = np.array(
                params.capacity_step_by_holding * holding + params.capacity_step_by_setup * costs.mean() / data.horizon
            )
            # A group's multiplier must offset what a changeover from it saves, so its step grows with that saving.
            savings = np.median(costs, axis=1, keepdims=True) - costs
            savings[np.arange(len(savings)), machine.group_of[:-1]] = 0
            self._caps[changeover] = caps = machine.caps[:, None]
            self.multipliers[changeover] = np.repeat(caps / 2, model.slots + 1, axis=1)
            scale = caps + savings.max(axis=0)[:, None]
            self._step_sizes[changeover] = scale * model.slots / params.changeover_step_slots
        for name in model.stock_with_no_runs:
            inventory, total = (
                (Relaxed.INVENTORY, name),
                model.products[name].step * len(model.products[name].deadlines),
            )
            self.multipliers[inventory] = np.zeros(model.slots)
            self._step_sizes[inventory] = np.array(params.inventory_step * data.items[name].holding_cost / total)
        self._directions = {key: np.zeros(values.shape) for key, values in self.multipliers.items()}
        self.averaged = {key: values.copy() for key, values in self.multipliers.items()}
        self._filters = {
            Relaxed.CAPACITY: params.capacity_filter,
            Relaxed.CHANGEOVER: params.changeover_filter,
            Relaxed.INVENTORY: params.inventory_filter,
        }

    def step(self, subgradient: Multipliers, iteration: int) -> None:
        params = self._params
        for key, values in self.multipliers.items():
            self._data.checkpoint()
            kind, direction, size = key[0], self._directions[key], self._step_sizes[key]
            direction += (1 - params.momentum) * (subgradient[key] - direction)
            if not size.any():
                continue
            if kind is Relaxed.CAPACITY:
                # These multipliers differ by orders of magnitude between machines, so the step grows with them.
                size = size + params.capacity_step_by_multiplier * np.maximum(self._smoothed(values, kind), 0)
            # Scaling by the root on both sides keeps the filter symmetric, and so keeps the step an ascent direction.
            root = np.sqrt(size / (1 + iteration / params.iterations_to_half_step))
            values += root * self._smoothed(root * direction * ((values > 0) | (direction > 0)), kind)
            np.clip(values, 0, self._caps.get(key, np.inf), out=values)
            self.averaged[key] += (values - self.averaged[key]) / (1 + iteration / params.averaging_iterations)

    def _smoothed(self, values: Floats, kind: Relaxed) -> Floats:
        count, reach, power = values.shape[-1], self._filters[kind].reach, self._filters[kind].power
        # Padding keeps the two ends of the horizon apart. Changeovers have many rows to transform, and get less.
        if kind is Relaxed.CHANGEOVER:
            padded = _FFT_BLOCK * math.ceil(1.1 * count / _FFT_BLOCK)
        else:
            padded = 1 << (count + count // 2).bit_length()
        spectrum = np.fft.rfft(values, padded)
        frequencies = np.arange(spectrum.shape[-1]) * (2 * np.pi * count / padded)
        return np.fft.irfft(spectrum / (1 + (frequencies * reach) ** 2) ** power, padded)[..., :count]
