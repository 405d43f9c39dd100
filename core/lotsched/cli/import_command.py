"""`lotsched import`."""

import argparse
import os
import sys
from typing import TYPE_CHECKING, Literal

from lotsched.cli.output import BAD_INPUT, check_target, printable, write_output
from lotsched.plan import read_draft, refusal
from lotsched.plan.file import draft_bytes
from lotsched.plan.saved_schedule import read_saved_schedule

if TYPE_CHECKING:
    from lotsched.sheets.importing.outcome import Outcome

NAME = "import"
HELP = "Replace one table of a plan from a spreadsheet, or all of them from a workbook."
_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|"}
_MARKS: dict[str, Literal[".", ","]] = {"point": ".", "comma": ","}
_FLAGS = {
    "sheet": "--sheet NAME",
    "columns": "--column HEADER=FIELD, or --header-row N",
    "date_order": "--date-order dmy, or mdy",
    "decimal_mark": "--decimal-mark point, or comma",
}
_LEADS = {"error": "", "warning": "Warning: ", "info": "Note: "}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("plan", metavar="PLAN", help="a .lotsched file")
    add("table", metavar="TABLE", help="such as orders or products; all for a workbook with a sheet for each table")
    add("file", metavar="FILE", help="a CSV, TSV, xlsx, xls or ods file")
    add(
        "--out", required=True, metavar="FILE", help="where to write the plan; it may be PLAN, or - for standard output"
    )
    add("--sheet", metavar="NAME", help="the workbook's sheet (default: the one that fits)")
    add("--append", action="store_true", help="add to the table's rows instead of replacing them")
    add("--encoding", metavar="NAME", help="of a text file, such as utf-8 or cp1250")
    add("--separator", choices=_SEPARATORS, help="between a text file's cells")
    add("--header-row", type=_row, metavar="N", help="the row that holds the headers; 0 for none")
    add("--date-order", choices=("dmy", "mdy", "ymd"), help="settles dates such as 03/04/2027")
    add("--decimal-mark", choices=_MARKS, help="settles numbers such as 1.250")
    add(
        "--column",
        type=_column,
        action="append",
        default=[],
        metavar="HEADER=FIELD",
        help='what a column holds, by header or letter: "Wanted=due", "D=setup_hours (min)", "Qty=ignore"; repeatable',
    )
    add("--cells", metavar="FIELD", help='what the cells of a matrix hold: "cost", "hours (min)"')


def run(options: argparse.Namespace) -> int:
    from lotsched.sheets.files.book import read_file
    from lotsched.sheets.importing.choices import Choices
    from lotsched.sheets.importing.plan_import import WHOLE_PLAN, import_plan
    from lotsched.sheets.importing.table_import import import_table, open_for

    check_target(options.out)
    if os.path.realpath(options.out) == os.path.realpath(options.file):
        raise refusal(f"--out {options.out} would write over the spreadsheet. Give the name of a plan file.")
    draft = read_draft(options.plan)
    choices = Choices(
        sheet=options.sheet,
        encoding=options.encoding,
        separator=_SEPARATORS.get(options.separator),
        header_row=options.header_row,
        date_order=options.date_order,
        decimal_mark=_MARKS.get(options.decimal_mark),
        columns=dict(options.column),
        cells=options.cells,
        append=options.append,
    )
    book = open_for(draft, read_file(options.file), choices)
    if options.table != WHOLE_PLAN:
        outcome = import_table(draft, options.table, book, choices)
    elif choices == Choices(date_order=choices.date_order, decimal_mark=choices.decimal_mark):
        outcome = import_plan(draft, book, choices)
    else:
        raise refusal("A whole plan takes only --date-order and --decimal-mark. Import that table by itself.")
    if not outcome.report.refused:
        new = outcome.applied_to(draft)
        if "schedule" in new and any(new.get(name) != draft.get(name) for name in outcome.changes):
            new["schedule"] = read_saved_schedule(new["schedule"]).outdated().to_dict()
        write_output(options.out, draft_bytes(new))
    print(printable(_account_of(outcome)), file=sys.stderr)
    return BAD_INPUT if outcome.report.refused else 0


def _account_of(outcome: "Outcome") -> str:
    lines = [
        _LEADS[remark.severity] + remark.text + (f" ({_FLAGS[remark.remedy]})" if remark.remedy in _FLAGS else "")
        for remark in outcome.report.remarks
    ]
    return "\n".join([*lines, outcome.summary])


def _row(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f'"{text}" is not a row. Give its number, or 0 for none.')
    return int(text)


def _column(text: str) -> tuple[str, str]:
    header, sign, field = text.rpartition("=")
    if not sign or not header.strip():
        raise argparse.ArgumentTypeError(f'"{text}" is not HEADER=FIELD. Give one such as "Wanted=due".')
    return header.strip(), field.strip()
