"""An import tried out on a worker thread, for the dialog to show."""

from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from lotsched.plan import KINDS, Draft, PlanError
from lotsched.sheets.files.book import Book, read_file
from lotsched.sheets.files.grid import Cell
from lotsched.sheets.importing.choices import Choices
from lotsched.sheets.importing.outcome import Outcome
from lotsched.sheets.importing.plan_import import WHOLE_PLAN, holds_a_plan, import_plan
from lotsched.sheets.importing.report import Report
from lotsched.sheets.importing.table_choice import likeliest_table, table_merits
from lotsched.sheets.importing.table_import import import_table, open_for
from lotsched.sheets.importing.target import table_named
from lotsched_app.blank import blank_draft
from lotsched_app.exchange.memory import Memories, recall


@dataclass(frozen=True)
class Trial:
    """`headers` are as the file reads with no choices made, which is how the next file is recognised."""

    draft: Draft
    table: str
    choices: Choices
    outcome: Outcome
    sheets: list[str]
    headers: list[Cell]
    is_remembered: bool = False


class Source:
    """A file or pasted text. It is read once, however often the choices change."""

    def __init__(self, origin: Path | str) -> None:
        self.name = origin.name if isinstance(origin, Path) else "the pasted cells"
        self._origin = origin
        self.is_file = isinstance(origin, Path)
        self._content: bytes | str | None = None
        self._books: dict[tuple[str | None, str | None], Book] = {}

    def first_trial(self, draft: Draft | None, hint: str | None, kept: Memories) -> Trial:
        """With no draft, the kind of plan is found out too."""
        base, table, recalled = draft or blank_draft("batch"), hint, None
        # The trial that follows reports whatever is wrong with the file.
        with suppress(PlanError):
            book = self._book(base, Choices())
            base = draft or max(map(blank_draft, reversed(KINDS)), key=lambda blank: _fit(blank, book))
            if hint == WHOLE_PLAN or (hint is None and holds_a_plan(base, book)):
                table = WHOLE_PLAN
            elif recalled := recall(kept, base["kind"], book):
                table = recalled[0]
            else:
                table = likeliest_table(base, book, Path(self.name).stem, hint)
        choices = recalled[1] if recalled else Choices()
        trial = self.trial(base, table or KINDS[base["kind"]].TABLES[0].name, choices)
        return replace(trial, is_remembered=replace(choices, sheet=None) != Choices())

    def trial(self, draft: Draft, table: str, choices: Choices) -> Trial:
        try:
            book = self._book(draft, choices)
        except PlanError as error:
            report = Report()
            report.refuse(str(error))
            return Trial(draft, table, choices, Outcome(report), [], [])
        outcome = (
            import_plan(draft, book, choices) if table == WHOLE_PLAN else import_table(draft, table, book, choices)
        )
        headers: list[Cell] = []
        if outcome.sheet and outcome.layout:
            with suppress(PlanError, ValueError):
                plain = self._book(draft, Choices()).sheet(outcome.sheet.name)
                headers = plain.rows[plain.numbers.index(outcome.layout.header)]
        return Trial(draft, table, choices, outcome, book.names, headers)

    def fresh_trial(self, draft: Draft, table: str, choices: Choices) -> Trial:
        """After the planner has corrected the file."""
        self._content, self._books = None, {}
        return self.trial(draft, table, choices)

    def _book(self, draft: Draft, choices: Choices) -> Book:
        if self._content is None:
            self._content = read_file(self._origin) if isinstance(self._origin, Path) else self._origin
        key = choices.encoding, choices.separator
        if key not in self._books:
            # Each holds the whole file, so only the plain reading and the latest are kept.
            self._books = {other: book for other, book in self._books.items() if not any(other)}
            self._books[key] = open_for(draft, self._content, choices)
        return self._books[key]


def _fit(blank: Draft, book: Book) -> tuple[int, tuple[int, ...]]:
    named = sum(table_named(blank, name) is not None for name in book.shown)
    return named, max(table_merits(blank, book).values(), default=())
