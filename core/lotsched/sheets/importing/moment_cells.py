"""Cells that hold a date or a working hour. Day or month first is decided once for each column."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from datetime import date, datetime, time, timedelta

from lotsched.plan.calendar import FIRST_YEAR, LAST_YEAR
from lotsched.plan.limits import MAX_HOURS
from lotsched.plan.wording import quoted
from lotsched.sheets.dates import DATE_ORDERS, DateOrder, date_readings, either_date, is_dotted, iso_text
from lotsched.sheets.files.grid import Cell, cell_text
from lotsched.sheets.files.number_formats import serial_date
from lotsched.sheets.importing.report import OpenChoice, Report
from lotsched.sheets.importing.strips import Strip
from lotsched.sheets.importing.target import Target
from lotsched.sheets.numbers import Unreadable, readings
from lotsched.sheets.typed_cells import moment_text

Readings = Mapping[str, Mapping[DateOrder, date]]
_LIKELY_YEARS = 3


class MomentCells:
    def __init__(self, strips: list[Strip], target: Target, chosen: DateOrder | None, report: Report) -> None:
        self._chosen, self._report, self._clock = chosen, report, target.units.clock
        self._year = self._clock.calendar.start.year if self._clock else date.today().year
        horizon = (target.draft.get("settings") or {}).get("horizon_hours")
        self._horizon = horizon if isinstance(horizon, int | float) else 0
        self._readings = {
            strip: {
                cell: date_readings(cell, strip.field.column.edge) for cell in strip.distinct if isinstance(cell, str)
            }
            for strip in strips
            if strip.field.column.holds == "moment"
        }
        self._doubtful = {
            strip: {text: found for text, found in texts.items() if _depends_on_order(found)}
            for strip, texts in self._readings.items()
        }

    def reader(self, strip: Strip, read_number: Callable[[Cell], float]) -> Callable[[Cell], object]:
        texts, orders = self._readings[strip], self._orders_of(strip)
        self._note_midnights(strip)

        def read(cell: Cell) -> object:
            if isinstance(cell, date):
                return self._text(cell)
            if isinstance(cell, str) and texts[cell]:
                return self._text(self._settled(texts[cell], orders))
            if isinstance(cell, timedelta) or (isinstance(cell, str) and not readings(cell)):
                example = "a date such as 2027-03-04 or 4 Mar 2027 14:30, with its year, or " if self._clock else ""
                raise Unreadable(f"is not a date. Enter {example}a number of working hours.")
            if isinstance(cell, float) and cell > MAX_HOURS and (compact := date_readings(cell_text(cell))):
                return self._text(compact["ymd"])
            number = read_number(cell)
            return number if strip.unit else self._unformatted(number, strip)

        return read

    def _orders_of(self, strip: Strip) -> list[DateOrder]:
        own = self._doubtful[strip]
        if (stated := self._chosen or _order_in_header(strip.unit)) or not own:
            return [stated or "ymd"]
        orders = _orders_that_fit(own, self._year)
        if len(orders) > 1:
            everywhere = {text: found for texts in self._doubtful.values() for text, found in texts.items()}
            orders = [order for order in _orders_that_fit(everywhere, self._year) if order in orders] or orders
        if "dmy" in orders and all(map(is_dotted, own)):
            orders = ["dmy"]
        text = next((text for text, found in own.items() if orders[0] in found), None)
        if len(orders) == 1 and text:
            example = f"{quoted(text)} is {either_date([own[text][orders[0]]])}"
            self._report.note(f"Dates were read {DATE_ORDERS[orders[0]]}: {example}.", strip.spot(0).column)
        return orders

    def _settled(self, found: Mapping[DateOrder, date], orders: list[DateOrder]) -> date:
        if len(orders) == 1 and orders[0] in found:
            return found[orders[0]]
        days = list(dict.fromkeys(found[order] for order in orders if order in found))
        if not days:
            how = "as was chosen" if self._chosen else "like the others in its column"
            raise Unreadable(
                f"is not a date when read {DATE_ORDERS[orders[0]]}, {how}. "
                "Write all the dates with the day and the month in one order."
            )
        if len(days) > 1:
            message = f"could be {either_date(days)}. Choose whether the day or the month comes first."
            raise OpenChoice(message, "date_order")
        return days[0]

    def _text(self, moment: date) -> str:
        if self._clock is None:
            message = "is a date, but the plan has no calendar. Set one up, or give working hours."
            raise OpenChoice(message, "calendar")
        if not FIRST_YEAR <= moment.year <= LAST_YEAR:
            raise Unreadable(f"is not between the years {FIRST_YEAR} and {LAST_YEAR}. Check the year.")
        return moment_text(moment, self._clock)

    def _unformatted(self, number: float, strip: Strip) -> object:
        """A date that has lost its format is a count of days since 1900, far beyond the horizon as an hour."""
        moment = serial_date(number, number != int(number)) if self._clock and number > self._horizon else None
        if not isinstance(moment, date) or abs(moment.year - self._year) > _LIKELY_YEARS:
            return number
        self._report.note(
            "Numbers far beyond the horizon were read as Excel's numbers for dates.", strip.spot(0).column
        )
        return iso_text(moment)

    def _note_midnights(self, strip: Strip) -> None:
        moments = [cell for cell in strip.distinct if isinstance(cell, date)]
        moments += [next(iter(found.values())) for found in self._readings[strip].values() if found]
        at_midnight = all(isinstance(moment, datetime) and moment.time() == time() for moment in moments)
        if moments and at_midnight and strip.field.column.edge == "end":
            message = "All the times are 00:00, which is before that day's work. For the end of it, give dates alone."
            self._report.note(message, strip.spot(0).column)


def _depends_on_order(found: Mapping[DateOrder, date]) -> bool:
    return bool(found) and (len(found) < len(DATE_ORDERS) or not found["dmy"] == found["mdy"] == found["ymd"])


def _orders_that_fit(dates: Readings, year: int) -> list[DateOrder]:
    """The orders under which most texts are dates near `year`. A two-digit year comes first only if it must."""
    years = [(order, day.year) for found in dates.values() for order, day in found.items()]
    fits = Counter([order for order, _ in years])
    near = Counter([order for order, other in years if abs(other - year) <= _LIKELY_YEARS])
    # Without that, the mistake 31/02/27 would pass as a day in 2031.
    merit = {order: (near[order], fits[order] * (order != "ymd")) for order in DATE_ORDERS}
    best = [order for order in DATE_ORDERS if merit[order] == max(merit.values())]
    return [order for order in best if order != "ymd"] or best


def _order_in_header(unit: tuple[str, ...]) -> DateOrder | None:
    """From a header such as "Due (dd/mm/yyyy)"."""
    letters = "".join(word[0] for word in unit if re.fullmatch(r"dd?|tt|mm?|yy(yy)?|jj(jj)?", word))[:3]
    return next((order for order in DATE_ORDERS if order == letters.replace("t", "d").replace("j", "y")), None)
