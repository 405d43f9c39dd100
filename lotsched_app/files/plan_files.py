"""New, Open, Save and Close, with the questions that keep them from losing work."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, QStandardPaths, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from lotsched.plan import Draft, PlanError, read_draft, write_draft
from lotsched.plan.atomic import why_not_written
from lotsched.plan.file import SUFFIX
from lotsched.plan.file_stamp import Stamp, has_changed, stamp_of
from lotsched.plan.presence import in_use_by
from lotsched.plan.wording import counted, quoted
from lotsched_app.files import recent
from lotsched_app.files.recovery import Recovery, orphans
from lotsched_app.files.sharing import Sharing
from lotsched_app.model.blank import blank_draft
from lotsched_app.model.document import Document
from lotsched_app.system.background import run_and_wait
from lotsched_app.system.naming import file_stem
from lotsched_app.widgets.messages import choose, tell

_FILTER = f"LotSched plans (*{SUFFIX})"
_PROBLEMS_SHOWN, _PROBLEMS_LISTED = 4, 1000
_RENAME, _REPLACE = 0, 1


class PlanFiles(QObject):
    """Each command says whether it went through."""

    closed = Signal()
    forgotten = Signal()  # a recent file is gone
    example_opened = Signal()
    changed_on_disk = Signal(bool)

    def __init__(
        self, window: QWidget, document: Document, commit_typing: Callable[[], None], settle: Callable[[], None]
    ) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self._commit_typing, self._settle = commit_typing, settle
        self._stamp: Stamp | None = None
        self.recovery = Recovery(document, lambda: self._stamp, self)
        self.sharing = Sharing(document, self)

    def new(self, kind: str) -> bool:
        return self.start_from(blank_draft(kind))

    def start_from(self, contents: Draft, *, modified: bool = False) -> bool:
        """A plan that has no file yet."""
        if not self.may_discard():
            return False
        self._load(contents, None, None, modified=modified)
        return True

    def open(self, path: Path | None = None) -> bool:
        if path is None:
            name, _ = QFileDialog.getOpenFileName(
                self._window, "Open a plan", str(self._folder()), f"{_FILTER};;All files (*)"
            )
            return bool(name) and self.open(Path(name))
        if not self.may_discard():
            return False
        path = path.absolute()
        stamp = run_and_wait(lambda: stamp_of(path))
        if (contents := self._read(path)) is None:
            if stamp is None:
                recent.forget(path)
                self.forgotten.emit()
            return False
        as_copy = False
        if others := self.sharing.others_with(path):
            text = (
                f"It is {in_use_by(others)}.\n"
                "Changes that are made in both places cannot be merged. A copy is saved under another name. "
                "If you open the plan itself, LotSched asks before one of you saves over the other's changes."
            )
            choice = self._ask(
                f"{quoted(path.name)} is already open", text, "Open a &copy", "&Open it anyway", "Cancel"
            )
            if choice == 2:
                return False
            as_copy = choice == 0
        recent.remember(path)
        if as_copy:
            self._load(contents, None, None)
        else:
            self._load(contents, path, stamp)
        return True

    def open_example(self, path: Path) -> bool:
        """As a copy, so that Save asks for a name."""
        contents = self._read(path)
        if contents is None or not self.start_from(contents):
            return False
        self.example_opened.emit()
        return True

    def reload(self) -> bool:
        path = self._document.path
        text = "Your unsaved changes in this window will be lost."
        if not path or (
            self._document.modified and self._ask("Open the file as it is now?", text, "Open it", "Cancel")
        ):
            return False
        stamp, contents = run_and_wait(lambda: stamp_of(path)), self._read(path)
        if contents is not None:
            self._load(contents, path, stamp)
        return contents is not None

    def close(self) -> bool:
        if not self.start_from(blank_draft("wheel")):
            return False
        self.closed.emit()
        return True

    def save(self) -> bool:
        path = self._document.path
        return self.save_as() if path is None else self._write(path)

    def save_as(self) -> bool:
        self._commit_typing()
        suggested = self._document.path or self._folder() / f"{file_stem(self._document.title)}{SUFFIX}"
        name, _ = QFileDialog.getSaveFileName(self._window, "Save the plan", str(suggested), _FILTER)
        if not name:
            return False
        path = Path(name)
        if path.suffix.lower() != SUFFIX:
            path = path.with_name(path.name + SUFFIX)
            text = "A plan of that name is already there."
            if path.exists() and self._ask(f"Replace {quoted(path.name)}?", text, "Replace it", "Cancel"):
                return False
        if not self.sharing.is_own(path) and (others := self.sharing.others_with(path)):
            text = f"It is {in_use_by(others)}. Replacing it loses what they have saved."
            choice = self._ask_to_replace(f"{quoted(path.name)} is open elsewhere", text)
            if choice != _REPLACE:
                return choice == _RENAME and self.save_as()
        return self._write(path)

    def leave(self) -> None:
        """When the window closes."""
        self.sharing.follow(None)
        self.recovery.discard()

    def may_discard(self) -> bool:
        self._commit_typing()
        if not self._document.modified:
            return True
        headline = f"Save the changes to {quoted(self._document.title)}?"
        choice = self._ask(headline, "If you do not save them, they are lost.", "&Save", "&Don't save", "Cancel")
        return choice == 1 or (choice == 0 and self.save())

    def offer_recovery(self) -> bool:
        """Whether a plan was recovered. Copies that are left for later are offered at the next start."""
        for orphan in orphans():
            headline = f"Recover the unsaved changes to {quoted(orphan.title)}?"
            text = f"LotSched did not close properly. It kept a copy on {orphan.kept_at:%d %b %Y at %H:%M}."
            choice = self._ask(headline, text, "&Recover", "&Discard the copy", "&Later")
            if choice == 1:
                orphan.discard()
            elif choice == 0 and (contents := self._read(orphan.copy)) is not None:
                self._load(contents, orphan.path, orphan.stamp, modified=True)
                self.recovery.adopt(orphan)
                return True
            orphan.lock.unlock()
        return False

    def check_disk(self) -> None:
        path = self._document.path
        self.changed_on_disk.emit(path is not None and has_changed(path, self._stamp, quickly=True))

    def _ask_to_replace(self, headline: str, text: str) -> int:
        return self._ask(headline, text, "Save under another name…", "Replace it", "Cancel")

    def _ask(self, headline: str, text: str, *choices: str) -> int:
        return choose(self._window, headline, text, choices)

    def _folder(self) -> Path:
        documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        folders = [*(path.parent for path in recent.recent_files()[:1]), Path(documents)]
        return next((folder for folder in folders if folder.is_dir()), Path.home())

    def _read(self, path: Path) -> Draft | None:
        try:
            return run_and_wait(lambda: read_draft(path))
        except PlanError as error:
            lines = list(map(str, error.findings[:_PROBLEMS_LISTED]))
            rest = len(error.findings) - _PROBLEMS_SHOWN
            shown = [*lines[:_PROBLEMS_SHOWN], *[f"The details list {counted(rest, 'more problem')}."] * (rest > 0)]
            details = "\n".join(lines) if rest > 0 else ""
            tell(self._window, f"{quoted(path.name)} cannot be opened", "\n".join(shown), details)
            return None

    def _load(self, contents: Draft, path: Path | None, stamp: Stamp | None, *, modified: bool = False) -> None:
        self.sharing.follow(path)
        self.recovery.discard()
        self._stamp = stamp
        self._document.load(contents, path, modified=modified)
        self.check_disk()

    def _write(self, path: Path) -> bool:
        if self.sharing.is_own(path) and run_and_wait(lambda: has_changed(path, self._stamp)):
            text = (
                "Someone else, or another program, has saved it since you opened it. Replacing it loses their changes."
            )
            choice = self._ask_to_replace(f"{quoted(path.name)} has changed on disk", text)
            if choice != _REPLACE:
                return choice == _RENAME and self.save_as()
        self._commit_typing()
        self._settle()
        document, version = self._document, replace(self._document.version)
        try:
            run_and_wait(lambda: write_draft(version.contents(), path))
        except OSError as error:
            tell(self._window, "The plan was not saved", why_not_written(path, error))
            return False
        self._stamp = run_and_wait(lambda: stamp_of(path))
        self.sharing.follow(path)
        recent.remember(path)
        document.mark_saved(path)
        self.recovery.discard()
        if document.schedule is not version.schedule:  # a solve delivered while the file was written
            document.undo_stack.resetClean()
        self.changed_on_disk.emit(False)
        document.flash(f"Saved {path}")
        return True
