from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lotsched.plan import PlanError, Run, Schedule, make_plan, units_of
from lotsched.plan.calendar import DAYS, read_calendar
from lotsched.plan.columns import Unit
from lotsched.plan.working_time import WorkingTime, when
from lotsched.schedule import audit

WEEKDAYS = list(DAYS[:5])


def calendar(*shifts, start="2027-03-01T06:00", holidays=(), zone="Europe/Berlin"):
    rows = [{"days": list(days), "start": first, "end": last} for days, first, last in shifts]
    return {"start": start, "timezone": zone, "shifts": rows, "holidays": list(holidays)}


def clock(*shifts, **rest):
    return WorkingTime(read_calendar(calendar(*shifts, **rest)))


def plan_with(due, **rest):
    return make_plan(
        {
            "format": 1,
            "kind": "batch",
            "settings": {"horizon_hours": 400},
            "calendar": calendar((WEEKDAYS, "06:00", "22:00"), **rest),
            "machines": [{"name": "M"}],
            "products": [{"name": "A"}],
            "routings": [{"product": "A", "machine": "M", "rate": 1}],
            "orders": [{"product": "A", "due": due, "quantity": 6}],
        }
    )


@pytest.mark.parametrize(
    ("saturday", "hours", "end"),
    [("2027-03-27", 7, "2027-03-28T06:00:00+02:00"), ("2027-10-30", 9, "2027-10-31T06:00:00+01:00")],
)
def test_a_night_shift_across_a_clock_change_is_an_hour_shorter_or_longer(saturday, hours, end):
    nights = clock((DAYS, "22:00", "06:00"), start=f"{saturday}T22:00")
    assert nights.hour_of(date.fromisoformat(saturday)) == hours
    assert nights.moment_of(hours, "end").isoformat() == end
    assert nights.moment_of(hours, "start").hour == 22
    assert nights.hours_per_week == 56


def test_the_repeated_hour_is_told_apart_by_its_offset():
    nights = clock((DAYS, "22:00", "06:00"), start="2027-10-30T22:00")
    moments = [nights.moment_of(hour) for hour in (4.5, 5.5)]
    assert [moment.isoformat()[11:] for moment in moments] == ["02:30:00+02:00", "02:30:00+01:00"]
    assert [nights.hour_of(moment) for moment in moments] == [4.5, 5.5]


def test_rounding_to_the_minute_never_gives_a_time_that_does_not_exist():
    nights = clock((DAYS, "22:00", "06:00"), start="2027-03-27T22:00")
    assert when(4 - 10 / 3600, nights) == "Sun 28 Mar 2027 03:00"


def test_a_run_pauses_over_a_weekend_and_a_holiday():
    plan = plan_with("2027-03-09", holidays=["2027-03-08"])
    result = audit(plan, Schedule((Run("M", "A", 77, 77, 83, 6),)))
    run = result.to_dict()["runs"][0]
    assert result.keeps_rules
    assert (run["start_at"], run["end_at"]) == ("2027-03-05T19:00:00+01:00", "2027-03-09T09:00:00+01:00")


@pytest.mark.parametrize(
    ("due", "hour"),
    [
        ("2027-03-02", 32),
        ("2027-03-02T23:30", 32),
        ("2027-03-03T04:00", 32),
        ("2027-03-06", 80),
        ("2027-03-07T12:00", 80),
        ("2027-03-08", 80),
        ("2027-02-01", -19 * 16),
    ],
)
def test_a_due_date_outside_the_shifts_is_due_when_the_work_before_it_ends(due, hour):
    plan = plan_with(due, holidays=["2027-03-08"])
    assert plan.orders[0].due == hour
    assert plan.to_dict()["orders"][0]["due"] == due


def test_work_after_a_due_date_on_a_weekend_is_late():
    plan = plan_with("2027-03-06")
    assert [audit(plan, Schedule((Run("M", "A", at, at, at + 6, 6),))).keeps_rules for at in (74, 75)] == [True, False]


def test_a_date_alone_is_the_beginning_of_its_work_for_a_start():
    days = clock((WEEKDAYS, "06:00", "22:00"))
    assert [days.hour_of(date(2027, 3, day), "start") for day in (2, 6, 8)] == [16, 80, 80]


def test_a_shift_may_end_at_24_00():
    late = clock((WEEKDAYS, "16:00", "24:00"), start="2027-03-01T00:00")
    assert (late.hours_per_week, late.hour_of(date(2027, 3, 1))) == (40, 8)
    assert (when(8, late, "end"), when(8, late, "start")) == ("Tue 2 Mar 2027 00:00", "Tue 2 Mar 2027 16:00")
    assert late.calendar.to_dict()["shifts"][0]["end"] == "24:00"


@pytest.mark.parametrize(
    ("start", "end"), [("00:00", "24:00"), ("06:00", "06:00"), ("24:00", "00:00"), ("24:00", "24:00")]
)
def test_a_shift_that_ends_at_the_time_that_it_starts_takes_a_whole_day(start, end):
    assert clock((DAYS, start, end)).hours_per_week == 168


def test_a_night_shift_belongs_to_the_day_on_which_it_starts():
    nights = clock((WEEKDAYS, "22:00", "06:00"), holidays=["2027-03-02"])
    assert when(8, nights, "end") == "Tue 2 Mar 2027 06:00"
    assert when(8, nights, "start") == "Wed 3 Mar 2027 22:00"


def test_days_may_differ_and_shifts_overlap():
    week = clock((WEEKDAYS, "06:00", "14:00"), (DAYS[:4], "12:00", "20:00"), (["sat"], "08:00", "12:00"))
    assert week.hours_per_week == week.hour_of(date(2027, 3, 7)) == 4 * 14 + 8 + 4


def test_hours_before_the_start_and_years_after_it_have_their_times():
    days = clock((WEEKDAYS, "06:00", "22:00"))
    assert when(-1, days) == "Fri 26 Feb 2027 21:00"
    assert days.moment_of(80 * 520).replace(tzinfo=None) == datetime(2027, 3, 1, 6) + timedelta(weeks=520)


HOURS = st.integers(0, 24).filter(lambda hour: hour != 2).map("{:02}:00".format)


@settings(max_examples=40)
@given(
    st.lists(st.tuples(st.lists(st.sampled_from(DAYS), min_size=1), HOURS, HOURS), min_size=1, max_size=3),
    st.sampled_from([date(2027, 3, 24), date(2027, 10, 27)]),
    st.integers(0, 6),
)
def test_working_hours_agree_with_a_count_of_the_hours_on_the_wall_clock(shifts, first, days_to_holiday):
    holiday, zone = first + timedelta(days_to_holiday), ZoneInfo("Europe/Berlin")
    working = clock(*shifts, start=f"{first}T00:00", holidays=[str(holiday)])

    def is_at_work(wall):
        for days, start, end in shifts:
            for day in (wall.date() - timedelta(back) for back in range(3)):
                begins = datetime(day.year, day.month, day.day) + timedelta(hours=int(start[:2]))
                ends = begins + timedelta(hours=(int(end[:2]) - int(start[:2])) % 24 or 24)
                if day != holiday and DAYS[day.weekday()] in days and begins <= wall < ends:
                    return True
        return False

    worked, origin = 0, datetime(first.year, first.month, first.day, tzinfo=zone).astimezone(UTC)
    for moment in (origin + timedelta(hours=hour) for hour in range(8 * 24)):
        assert working.hour_of(moment) == worked
        if is_at_work(moment.astimezone(zone).replace(tzinfo=None)):
            assert working.moment_of(worked).astimezone(UTC) == moment
            worked += 1


def test_all_that_is_wrong_with_a_calendar_is_told_at_once():
    typed = calendar((["monday"], "25:00", "6"), start="soon", holidays=["2027-02-30"], zone="Europe")
    with pytest.raises(PlanError) as refusal:
        read_calendar(typed)
    places = [finding.place.column for finding in refusal.value.findings]
    assert places == ["start", "timezone", "days", "start", "end", "holidays"]


def test_display_units_count_in_the_calendars_working_hours():
    display = {
        "setup_in": "minutes",
        "demand_per": "week",
        "stock_cost_per": "year",
        "rate_per": "day",
        "currency": "€",
    }
    units = units_of({"calendar": calendar((WEEKDAYS, "06:00", "22:00")), "display": display})
    assert [
        (units.factor(unit), units.label(unit)) for unit in (Unit.SETUP_HOURS, Unit.RATE, Unit.DEMAND, Unit.STOCK_COST)
    ] == [
        (60, "min"),
        (16, "units/day"),
        (80, "units/week"),
        (4160, "€/unit/year"),
    ]
    assert units_of({"display": display}).factor(Unit.DEMAND) == 168
