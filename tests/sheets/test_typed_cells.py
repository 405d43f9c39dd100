from datetime import date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lotsched.plan import BatchPlan, WheelPlan, units_of
from lotsched.sheets.dates import date_readings, parse_date
from lotsched.sheets.numbers import Ambiguous, Unreadable, parse_duration, parse_number, readings, spell_number
from lotsched.sheets.typed_cells import read_typed
from tests.sheets.support import plant


@pytest.mark.parametrize(
    "text",
    ["1250.5", "1250,5", "1,250.5", "1.250,5", "1 250,5", "1\u202f250,5", "1'250.50", "€ 1.250,50", "$1,250.50",
     "1250.5 EUR", "+1250.5", "1.2505e3", "1,2505E+03", "１２５０.５", "1250.5 pcs"],
)  # fmt: skip
def test_a_number_is_read_in_any_usual_spelling(text):
    assert parse_number(text) == 1250.5


@pytest.mark.parametrize("text", ["-5", "−5", "(5)", "5-", "-€5"])
def test_a_minus_is_never_lost(text):
    assert parse_number(text) == -5


@pytest.mark.parametrize(
    "text", ["", "nan", "inf", "1e999", "1_000", "1,2,3", "12 34", "5%", "1.5k", "5-7", "²", "5²", "½"]
)
def test_what_is_no_number_is_refused(text):
    with pytest.raises(Unreadable):
        parse_number(text)


def test_a_number_with_two_readings_needs_the_decimal_mark():
    with pytest.raises(Ambiguous, match=r"1\.25 or 1250"):
        parse_number("1.250")
    assert (parse_number("1.250", "."), parse_number("1.250", ",")) == (1.25, 1250)
    assert parse_number("0.250") == 0.25


@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(".,"))
def test_a_number_that_we_write_has_one_reading(number, mark):
    assert parse_number(spell_number(number, mark)) == number


@pytest.mark.parametrize("text", ["1:30", "01:30:00", "1:30 h", "90 min", "1,5 h", "1h 30m", "1h30", "5400 s"])
def test_a_duration_is_read_in_hours(text):
    assert parse_duration(text) == 1.5


@pytest.mark.parametrize(
    "text",
    ["2027-03-04", "2027/3/4", "20270304", "4 Mar 2027", "04-MAR-27", "04Mar2027", "March 4th, 2027", "4. März 2027",
     "Thursday, March 4, 2027", "Do, 4. Mrz 2027", "4 de marzo de 2027", "2027年3月4日"],
)  # fmt: skip
def test_a_date_is_read_in_any_usual_spelling(text):
    assert parse_date(text) == date(2027, 3, 4)


@pytest.mark.parametrize("time", ["T14:30", " 14:30:00", " 2:30 PM", ", 2:30pm", " 14:30:00.000", " 14:30 Uhr"])
def test_a_time_may_follow_a_date(time):
    assert parse_date(f"2027-03-04{time}") == datetime(2027, 3, 4, 14, 30)


def test_noon_and_both_midnights():
    hours = [parse_date(f"2027-03-04 {time}") for time in ("12:00 AM", "12:00 PM", "24:00")]
    assert hours == [datetime(2027, 3, 4), datetime(2027, 3, 4, 12), datetime(2027, 3, 5)]


def test_a_week_is_its_last_day_for_an_end_and_its_first_for_a_start():
    assert parse_date("2027-W10") == date(2027, 3, 14)
    assert parse_date("KW 10/2027", edge="start") == date(2027, 3, 8)


@pytest.mark.parametrize(
    "text", ["next week", "2027-02-30", "4 Mar", "Mar-27", "2027-03-04 25:00", "after 4 Mar 2027", "40"]
)
def test_what_is_no_date_is_refused(text):
    with pytest.raises(Unreadable):
        parse_date(text)


@given(st.text("0123456789.,-/: eEtTpmhw²٣", max_size=20))
def test_any_text_gets_an_answer_and_none_is_both_a_fraction_and_a_date(text):
    numbers, dates = readings(text), date_readings(text)
    assert not dates or all(number.is_integer() for number in numbers.values())


def test_typed_text_becomes_the_files_value():
    units = units_of(plant(display={"setup_in": "minutes", "demand_per": "week"}))
    product, due = WheelPlan.TABLES[0].fields, BatchPlan.TABLES[3].fields["due"].column
    setups = [read_typed(text, product["setup_hours"].column, units) for text in ("30", "1:30", "2 h", " ", "soon")]
    assert setups == [0.5, 1.5, 2, None, "soon"]
    assert read_typed("800", product["demand_rate"].column, units) == 10
    assert read_typed("when its run ends", product["transport"].column, units) == "lot"
    assert read_typed("00123", product["name"].column, units) == "00123"
    assert read_typed("03/04/2027", due, units, date_order="mdy") == "2027-03-04"
    assert read_typed("03/04/2027", due, units) == "03/04/2027"
    assert read_typed("2027-03-04T13:30Z", due, units) == "2027-03-04T14:30"
    assert read_typed("40", due, units) == 40


@pytest.mark.parametrize(
    ("text", "value"),
    [("24000/week", 600), ("24,000 pcs per week", 600), ("80 a day", 10), ("2/min", 120), ("5/kg", "5/kg")],
)
def test_a_demand_may_name_its_own_period_of_working_time(text, value):
    shifts = [{"days": ["mon", "tue", "wed", "thu", "fri"], "start": "06:00", "end": "14:00"}]
    units = units_of({"calendar": {"start": "2027-03-01T06:00", "shifts": shifts}, "display": {"demand_per": "day"}})
    fields = WheelPlan.TABLES[0].fields
    assert read_typed(text, fields["demand_rate"].column, units, ".") == value
    assert read_typed(text, fields["min_lot"].column, units, ".") == text
