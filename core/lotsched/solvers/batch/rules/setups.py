"""Setups: each depends on what the machine made last."""

from lotsched.solvers.batch.compiled.kernels import inlined
from lotsched.solvers.batch.model.records import Setup
from lotsched.solvers.batch.state.records import Run, Search

_NO_SETUP = 0


@inlined
def setup_between(s: Search, first: int, second: int) -> Setup:
    """Between two routings of one machine."""
    if first == second and s.machines[s.routings[first].machine].keeps_setup:
        return s.setups[_NO_SETUP]
    return s.setups[s.routings[first].setup_row + s.routings[second].setup_column]


@inlined
def setup_after(s: Search, before: int, routing: int) -> Setup:
    """For a routing that follows a run, or its machine's head."""
    if before < s.plan.first_run:
        return s.setups[s.machines[before].setup_row + s.routings[routing].setup_column]
    return setup_between(s, s.runs[before].routing, routing)


@inlined
def update_setup(s: Search, run: Run) -> None:
    setup = setup_after(s, run.before, run.routing)
    s.totals.setup_hours += setup.hours - run.setup_hours
    run.setup_hours, run.setup_cost = setup.hours, setup.cost
