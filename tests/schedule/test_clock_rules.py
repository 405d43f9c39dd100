"""Rules that depend on the clock, against a calendar that is counted out hour by hour.

The plans start on Monday 22 March 2027 or Monday 25 October 2027, and the clocks change on the Sunday after.
"""

import random
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from lotsched.plan import Run
from lotsched.plan.calendar import DAYS
from tests.schedule.plant import audited, rule

ZONE, HOUR, HORIZON = ZoneInfo("Europe/Berlin"), timedelta(hours=1), 200
SEEDS = range(60)


class Week:
    """A random daily shift on five to seven days. `hours` are the instants at which the working hours begin."""

    def __init__(self, draw):
        self.start = draw.choice(["2027-03-22T00:00", "2027-10-25T00:00"])
        self.days, self.first, self.last = draw.choice([5, 5, 6, 7]), draw.randint(4, 8), draw.randint(14, 22)
        self.origin = datetime.fromisoformat(self.start).replace(tzinfo=ZONE).astimezone(UTC)
        every_hour = (self.origin + count * HOUR for count in range(60 * 24))
        self.hours = [instant for instant in every_hour if within(instant, self.days, self.first, self.last)]
        self.one_week = self.days * (self.last - self.first)

    def calendar(self):
        return {"start": self.start, "timezone": ZONE.key, "shifts": [shift(self.days, self.first, self.last)]}

    def end_of(self, hour):
        return self.hours[hour - 1] + HOUR


def within(instant, days, first, last):
    local = instant.astimezone(ZONE)
    return local.weekday() < days and first <= local.hour < last


def shift(days, first, last):
    return {"days": list(DAYS[:days]), "start": f"{first:02}:00", "end": f"{last:02}:00"}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_machine_works_only_in_its_own_shifts(seed):
    draw = random.Random(seed)
    week = Week(draw)
    own = draw.randint(3, week.days), draw.randint(week.first, 9), draw.randint(12, week.last)
    at_work = [hour for hour in range(HORIZON) if within(week.hours[hour], *own)]
    first = draw.randrange(1, len(at_work) - 3)
    setup, *worked = at_work[first - 1 : first + draw.randint(1, 12)]
    draft = rule(
        "pause",
        settings={"horizon_hours": HORIZON},
        calendar={**week.calendar(), "shift_patterns": [{"name": "Short", **shift(*own)}]},
        machines=[{"name": "Line", "shift_pattern": "Short"}, {"name": "Other"}],
        orders=[{"product": "A", "due": HORIZON, "quantity": 10 * len(worked)}],
        downtime=[],
    )
    run = Run("Line", "A", setup, worked[0], worked[-1] + 1, 10 * len(worked))
    result = audited(draft, run)
    assert result.keeps_rules
    assert [hour for span in result.account.times.work_of(0) for hour in range(*map(round, span))] == worked
    assert result.account.costs.holding == pytest.approx(sum(0.01 * 10 * (HORIZON - hour - 0.5) for hour in worked))
    draft["routings"][0]["can_pause"] = False
    is_unbroken = week.hours[worked[-1]] - week.hours[worked[0]] == (len(worked) - 1) * HOUR
    assert audited(draft, run).keeps_rules == is_unbroken


@pytest.mark.parametrize("seed", SEEDS)
def test_shelf_life_runs_through_nights_weekends_and_a_clock_change(seed):
    draw = random.Random(seed)
    week = Week(draw)
    made, used = week.one_week - draw.randint(0, 12), week.one_week + draw.randint(0, 12)
    waited = round((week.hours[used] - week.end_of(made)) / HOUR)
    draft = rule("tank", settings={"horizon_hours": HORIZON}, calendar=week.calendar(), stores=[], orders=[])
    runs = Run("Vat", "Base", made - 1, made - 1, made, 10), Run("Filler", "Pack", used, used, used + 1, 10)
    for life in (waited - 1, waited, waited + 1):
        draft["products"][1] = {"name": "Base", "max_wait_hours": life}
        assert audited(draft, *runs).keeps_rules == (life >= waited)


@pytest.mark.parametrize("seed", SEEDS)
def test_buying_takes_clock_hours(seed):
    draw = random.Random(seed)
    week = Week(draw)
    needed = week.one_week + draw.randint(0, 12)
    run = Run("Line", "Jar", needed - 1, needed, needed + 10, 100)
    draft = rule("buying", settings={"horizon_hours": HORIZON}, calendar=week.calendar(), orders=[])
    since_start = round((week.hours[needed] - week.origin) / HOUR)
    for hours in (draw.randint(1, 100), since_start - week.first, since_start + 1):
        draft["products"][1]["buy_hours"] = hours
        result = audited(draft, run)
        assert result.keeps_rules == (hours <= since_start)
        if result.keeps_rules:
            (purchase,) = result.to_dict()["purchases"]
            latest = week.hours[needed] - hours * HOUR
            assert purchase["order_by"] == pytest.approx(sum(instant < latest for instant in week.hours))
            assert datetime.fromisoformat(purchase["needed_at"]) == week.hours[needed]
            assert datetime.fromisoformat(purchase["order_by_at"]) <= latest
