"""The machines and the remaining runs of a batch plan that is rolled forward."""

from collections.abc import Iterator, Sequence

from lotsched.plan import HOUR_TOLERANCE, Plan, Run, Schedule, Shop
from lotsched.schedule.editing.editor import Editor
from lotsched.schedule.pauses import Pauses
from lotsched.schedule.run_times import RunTimes
from lotsched.studies.roll_progress import Floor, RunProgress, Stage
from lotsched.studies.roll_rows import Row, tidy

_STATE = ("set_up_for", "set_up_for_step", "setup_left_hours", "campaign_made", "tools_mounted")


def machine_row(shop: Shop, row: Row, runs: Sequence[RunProgress], times: RunTimes, hour: float) -> Row:
    """The machine as its runs leave it."""
    machine = row["name"]
    worked = [p for p in runs if p.stage is Stage.DONE and p.total > 0] + [p for p in runs if p.is_on_machine]
    if not worked:
        return row
    name = shop.set_up_for[machine]
    campaign = shop.campaign_before(machine, name) if name else 0.0
    for progress in worked:
        campaign = progress.made + (campaign if progress.run.product == name else 0.0)
        name = progress.run.product
    last, keeps_setup = worked[-1], machine in shop.keeps_setup
    item, setup_left = shop.items[last.run.product], 0.0
    if last.stage is Stage.SETTING_UP:
        done = float(Pauses(shop.pauses_of(machine)).hours_between(last.run.setup_start, hour))
        setup_left = tidy(max(0.0, times.setup_hours[last.row] - done))
    state: Row = {"set_up_for": item.product}
    if item.step is not None:
        state["set_up_for_step"] = item.step
    if last.is_on_machine and (setup_left or not keeps_setup):
        state["setup_left_hours"] = setup_left
    if keeps_setup and campaign > 0 and shop.recipes[item.name, machine].min_lot:
        state["campaign_made"] = tidy(campaign)
    if any(need.during == "mounted" for need in shop.needs_of(item.name, machine)):
        state["tools_mounted"] = True
    return {column: cell for column, cell in row.items() if column not in _STATE} | state


def remaining_runs(rolled: Plan, floor: Floor, hour: float) -> dict[RunProgress, Run]:
    """The runs in the hours of the rolled plan. Those that are behind come first, and push what is in their way."""
    editor = Editor(rolled, Schedule(()))
    return dict(pair for own in floor.on_machine.values() for pair in _remaining_on_machine(editor, own, hour))


def _remaining_on_machine(editor: Editor, own: list[RunProgress], hour: float) -> Iterator[tuple[RunProgress, Run]]:
    before: Run | None = None
    for progress in sorted((p for p in own if p.stage is not Stage.DONE), key=lambda p: not p.is_on_machine):
        old = editor.shop.as_plan_run(progress.run)._replace(made=None)
        if progress.stage is Stage.RUNNING:
            run = _carried_over(editor, old, progress)
        else:
            run = _in_turn(editor, before, old, hour, is_set_up=progress.stage is Stage.SETTING_UP)
        before = run._replace(setup_start=tidy(run.setup_start), start=tidy(run.start), end=tidy(run.end))
        yield progress, before


def _carried_over(editor: Editor, run: Run, progress: RunProgress) -> Run:
    left, made = tidy(progress.left), tidy(progress.total)
    hours = editor.recipe(progress.run.product, run.machine).hours_left(left, made)
    end = editor.time_on(run.machine).pauses.after(0.0, hours)
    return run._replace(setup_start=0.0, start=0.0, end=end, quantity=left, made_before=made)


def _in_turn(editor: Editor, before: Run | None, old: Run, hour: float, *, is_set_up: bool) -> Run:
    """A run that has not started stays where it was planned, if it can."""
    run = old._replace(
        setup_start=0.0 if is_set_up else old.setup_start - hour, start=old.start - hour, end=old.end - hour
    )
    free, time = before.end if before else 0.0, editor.time_on(run.machine)
    if run.start < -HOUR_TOLERANCE:
        hours = editor.recipe(editor.item_of(run), run.machine).hours(run.quantity)
        return editor.pushed(before, run._replace(setup_start=0.0, start=0.0, end=time.pauses.after(0.0, hours)), free)
    if time.hours_between(run.setup_start, run.start) < editor.setup_hours(before, run) - HOUR_TOLERANCE:
        run = editor.with_setup(before, run)
    must_stay = run.pinned and run.setup_start >= -HOUR_TOLERANCE
    return run if must_stay or run.setup_start >= free - HOUR_TOLERANCE else editor.pushed(before, run, free)
