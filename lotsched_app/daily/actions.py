"""The commands of the planner's day. They add their own tabs, chart marks and notices."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import QObject, QPoint, Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from lotsched.plan import BatchPlan, PlanError
from lotsched.plan.wording import counted
from lotsched.studies.plan_edit import PlanEdit
from lotsched_app.charts.marks import Marks, Now, OldPlace
from lotsched_app.daily.advisor import Advisor
from lotsched_app.daily.changes_page import ChangesPage
from lotsched_app.daily.forms import MachineDownDialog, ReportDialog, RushOrderDialog
from lotsched_app.daily.now import hour_to_roll_to, now_in
from lotsched_app.daily.promise_dialog import PromiseDialog
from lotsched_app.daily.remedies_page import RemediesPage
from lotsched_app.daily.roll_dialog import RollDialog
from lotsched_app.results.panel import ResultsPanel
from lotsched_app.shell.host import Host
from lotsched_app.shell.slots import Slot
from lotsched_app.system.background import run_and_wait
from lotsched_app.widgets.actions import action
from lotsched_app.widgets.messages import Notice, tell

_CLOCK_MS = 60_000
_MOST_REMEDIES_LISTED = 2


class DailyActions(QObject):
    def __init__(self, host: Host, panel: ResultsPanel, print_changes: Callable[[], None]) -> None:
        super().__init__(host.window)
        document = host.document
        self._host, self._document, self._panel = host, document, panel
        make = partial(action, self)
        self.report = make("Report &progress…", self._report, "R")
        self.report.setIconText("Report")
        self.enter_progress = make("&Enter progress in the list", self._enter_progress, "Ctrl+Shift+E", icon="check")
        self.enter_progress.setIconText("Progress")
        self.import_reports = make("Import a filled-in &work list…", self._import_reports, icon="import")
        self.roll = make("&Roll forward…", self._roll, "Ctrl+Shift+N", icon="forward")
        self.machine_down = make("&Machine down until…", self._machine_down, icon="stop")
        self.rush_order = make("Rush &order…", self._rush_order, icon="add")
        self.promise = make("Promise a &date…", self._promise, "Ctrl+Shift+P", icon="promise")
        self.promise.setIconText("Promise")
        self.remedies = make("Try r&emedies for late orders", self._try_remedies)
        self.old_places = make("Show the o&ld places of runs", self._mark_chart)
        self.old_places.setCheckable(True)
        self.old_places.setIconText("Old places")
        self.export_changes = make("What c&hanged…", self._export_changes, icon="export")
        self.export_changes.setIconText("Export")
        self.print_changes = make("Print", print_changes, icon="print")
        self.actions: list[QAction | None] = [
            *(self.enter_progress, self.report, self.import_reports, self.roll, None),
            *(self.machine_down, self.rush_order, self.promise, self.remedies),
        ]
        self.advisor = Advisor(document, self)
        self.changes_page = ChangesPage(document, panel, [self.old_places, self.print_changes, self.export_changes])
        self.remedies_page = RemediesPage(document, panel.selection, self.advisor)
        self._register()
        self._enable()
        self._mark_chart()

    def _register(self) -> None:
        document, panel = self._document, self._panel
        slots = self._host.slots
        slots.add(Slot.TODAY, self.actions)
        slots.add(Slot.TODAY_TOOLS, [self.enter_progress, self.roll, self.promise])
        slots.add(Slot.EXPORT, [self.export_changes])
        slots.add(Slot.VIEW, [self.old_places])
        panel.tabs.add_page(self.changes_page, before=panel.tabs.cycle)
        panel.tabs.add_page(self.remedies_page, before=panel.tabs.cycle)
        panel.side.add_run_action(self.report)
        panel.side.attention.sources += [self._remedy_notices, self._change_notices]
        self.report.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        for widget in (panel.charts.gantt, panel.tabs.runs.table):
            widget.addAction(self.report)
        panel.charts.gantt.menu_opening.connect(self._fill_gantt_menu)
        document.notice_sources += [self._roll_notices, self.advisor.notices]
        self.advisor.changed.connect(panel.refresh_lists)
        clock = QTimer(self, interval=_CLOCK_MS)
        clock.start()
        for changed in (panel.refreshed, panel.selection.changed):
            changed.connect(self._enable)
        for changed in (panel.refreshed, panel.selection.changed, clock.timeout):
            changed.connect(self._mark_chart)

    @property
    def _now(self) -> Now | None:
        bars = self._panel.selection.bars
        return now_in(bars) if bars else None

    @property
    def _hour_now(self) -> float:
        return now.hour if (now := self._now) else 0.0

    def _enable(self) -> None:
        document, selection = self._document, self._panel.selection
        is_batch, is_idle = document.kind is BatchPlan, document.plan is not None and not document.solving
        has_runs = is_idle and document.can_edit_schedule and selection.bars is not None
        for each in filter(None, self.actions):
            each.setVisible(is_batch or (each is self.roll and not document.kind.IS_CYCLIC))
        self.report.setEnabled(has_runs and len(selection.runs) == 1)
        for each in (self.enter_progress, self.import_reports, self.roll):
            each.setEnabled(has_runs)
        for each in (self.machine_down, self.rush_order, self.promise):
            each.setEnabled(is_idle)
        self.remedies.setEnabled(self.advisor.has_late_orders)
        for each in (self.old_places, self.export_changes):
            each.setEnabled(bool(document.changes))

    def _mark_chart(self) -> None:
        """A selected run shows its old place in any case."""
        changes, selected = self._document.changes, set(self._panel.selection.runs)
        runs, shows_all = changes.runs if changes else (), self.old_places.isChecked()
        marks = Marks(
            tuple(change.row for change in runs if change.row is not None and not change.before),
            tuple(change.row for change in runs if change.row is not None and change.before),
            tuple(OldPlace(old, row) for _, old, _, row in runs if old and (shows_all or row in selected)),
            self._now,
        )
        self._panel.charts.gantt.mark(marks)

    def _change_notices(self) -> Iterator[Notice]:
        if changes := self._document.changes:
            yield Notice("info", str(changes), "What changed", partial(self._panel.show_tab, self.changes_page))

    def _remedy_notices(self) -> Iterator[Notice]:
        """Each has been tried on a copy of the plan."""
        advisor, found = self.advisor, self.advisor.remedies
        if not advisor.has_late_orders:
            return
        if found is None:
            yield Notice("info", "An extra shift or a later date may help.", "Try remedies", advisor.try_remedies)
        elif advisor.is_trying:
            yield Notice("info", "Trying remedies on copies of the plan…")
        elif not found:
            yield Notice("info", "None of the remedies that were tried helps.")
        else:
            for remedy in found[:_MOST_REMEDIES_LISTED]:
                yield Notice("info", str(remedy), "Apply", partial(advisor.apply, remedy))
            if rest := len(found[_MOST_REMEDIES_LISTED:]):
                text = f"{rest} more {'remedy helps' if rest == 1 else 'remedies help'}."
                yield Notice("info", text, "All remedies", partial(self._panel.show_tab, self.remedies_page))

    def _roll_notices(self) -> Iterator[Notice]:
        """An update may move any run that is not kept, even one that lies in the past."""
        bars, now = self._panel.selection.bars, self._now
        if not (bars and now and self.roll.isEnabled() and self._document.can_update):
            return
        is_pressing = self._document.out_of_date or now.hour >= bars.result.plan.units.hours_in("day")
        if is_pressing and any(run.setup_start < now.hour and not bars.shop.keeps(run) for run in bars.result.runs):
            text = (
                f"This plan starts at {bars.result.plan.when(0, 'start')}. Report what was made, and roll it forward "
                "before you update, so that nothing is planned in the past."
            )
            yield Notice("info", text, "Roll forward…", self._roll, "roll")

    def _fill_gantt_menu(self, menu: QMenu, point: QPoint) -> None:
        if self._panel.charts.gantt.row_at(point) is not None and self.report.isEnabled():
            menu.insertAction(menu.actions()[0], self.report)

    def _batch_plan(self) -> BatchPlan | None:
        self._host.commit_typing()
        plan = self._document.plan_with_schedule
        return plan if isinstance(plan, BatchPlan) else None

    def _report(self) -> None:
        if (plan := self._batch_plan()) and plan.schedule and (rows := self._panel.selection.runs):
            report = partial(self._panel.edits.report, rows[0])
            ReportDialog(self._host.window, plan, plan.schedule.runs[rows[0]], report).open()

    def _enter_progress(self) -> None:
        self._panel.show_tab(self._panel.tabs.runs)
        self._panel.tabs.runs.go_to_made()

    def _import_reports(self) -> None:
        from lotsched.studies.progress import read_work_list

        plan = self._batch_plan()
        if not (plan and plan.schedule and (path := self._host.choose_file("Import a filled-in work list"))):
            return
        try:
            found = run_and_wait(partial(read_work_list, plan, plan.schedule, path))
        except PlanError as error:
            tell(self._host.window, f"No progress was taken from {path.name}", str(error))
            return
        self._panel.edits.take_reports("Import progress", found.schedule)
        self._document.flash(" ".join([f"Took the reports on {counted(found.count, 'run')}.", *found.notes]))

    def _roll(self) -> None:
        self._host.commit_typing()
        document, bars = self._document, self._panel.selection.bars
        if bars and document.can_edit_schedule:
            dialog = RollDialog(bars.result, hour_to_roll_to(bars), self._host.window)
            dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            dialog.accepted.connect(partial(self._take_rolled, dialog))
            dialog.open()

    def _take_rolled(self, dialog: RollDialog) -> None:
        assert dialog.next_plan
        document, draft = self._document, dialog.next_plan.draft
        if not dialog.as_new_plan.isChecked():
            document.solves_itself &= not document.is_searched
            document.edit("Roll forward", dict.fromkeys(document.draft) | draft, moves_start=True)
            self._panel.selection.select_runs([])
            self._panel.charts.show_opening()
            self._panel.tabs.runs.table.scrollToTop()
        elif not self._host.open_draft(draft):
            return
        document.flash("Rolled forward. Now bring in the stock count and the new orders.")

    def _machine_down(self) -> None:
        if plan := self._batch_plan():
            rows = self._panel.selection.runs
            machine = plan.schedule.runs[rows[0]].machine if rows and plan.schedule else None
            MachineDownDialog(self._host.window, plan, self._hour_now, machine, self._disrupt).open()

    def _rush_order(self) -> None:
        if plan := self._batch_plan():
            RushOrderDialog(self._host.window, plan, self._hour_now, self._disrupt).open()

    def _disrupt(self, edit: PlanEdit) -> None:
        """The edit and the update that follows are one undo step, which also brings hand edits back."""
        document, sections = self._document, dict(edit.sections)
        if saved := document.schedule:
            sections["schedule"] = sections.get("schedule", saved.outdated().to_dict()) | {"edited": False}
        document.solves_itself = False
        document.edit(edit.title, sections)
        document.request_solve(completes_edit=True)
        document.flash(" ".join([f"{edit.title}.", *edit.notes]))

    def _promise(self) -> None:
        if plan := self._batch_plan():
            PromiseDialog(self._host.window, self._document, plan, self._hour_now).open()

    def _try_remedies(self) -> None:
        self.advisor.try_remedies()
        self._panel.show_tab(self.remedies_page)

    def _export_changes(self) -> None:
        from lotsched.sheets.result_tables import changes_listing

        document = self._document
        if document.changes and document.result:
            listing = changes_listing(document.result.plan, document.changes)
            if written := self._host.export(self._host.window, listing, f"{document.title} changes"):
                document.flash(f"Wrote {written}")
