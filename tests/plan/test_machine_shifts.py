"""The calendar's rules against a reckoning minute by minute, over weekends and both clock changes."""

from bisect import bisect_left
from datetime import UTC, date, datetime, timedelta
from functools import cache
from itertools import pairwise
from random import Random
from zoneinfo import ZoneInfo

import pytest

from lotsched import make_plan
from lotsched.plan import Shop
from lotsched.plan.calendar import DAYS
from tests.plans import WEEKDAYS, bakery

ZONE = ZoneInfo("Europe/Berlin")
STARTS = (datetime(2027, 3, 24, 9), datetime(2027, 10, 27, 4, 30), datetime(2027, 3, 21, 12))
MACHINES = ("Mixer", "Filler", "Packer")
# No shift begins or ends in the hour that the clock change skips or repeats.
TIMES = ("00:00", "06:00", "08:30", "14:00", "17:15", "22:00")
DAYS_RECKONED, DAYS_PLANNED = 24, 9
SEEDS = range(24)


def random_draft(chance):
    start = chance.choice(STARTS)

    def times():
        return {"start": chance.choice(TIMES), "end": chance.choice(TIMES)}

    def weekly():
        return {"days": chance.choice([list(DAYS[:5]), chance.sample(DAYS, 3)]), **times()}

    def day():
        return (start.date() + timedelta(chance.randrange(-1, DAYS_PLANNED))).isoformat()

    return {
        "format": 2,
        "kind": "batch",
        "calendar": {
            "start": start.isoformat(),
            "timezone": ZONE.key,
            "shifts": [weekly()],
            "holidays": [day() for _ in range(chance.randint(0, 2))],
            "shift_patterns": [{"name": name, **weekly()} for name in ("Early", "Early", "Late")],
            "extra_shifts": [
                {"date": day(), **times(), "machines": chance.sample(MACHINES, chance.randint(0, 2))}
                for _ in range(chance.randint(0, 3))
            ],
            "resource_shifts": [{"resource": "Crew", **weekly(), "capacity": most} for most in (1, 2)],
        },
        "machines": [{"name": name, "shift_pattern": chance.choice([None, "Early", "Late"])} for name in MACHINES],
        "products": [
            {"name": "Yoghurt", "max_wait_hours": chance.randint(1, 70)},
            {"name": "Base", "max_wait_hours": chance.randint(1, 70)},
            {"name": "Cups", "buy_hours": chance.randint(1, 120)},
            {"name": "Spoons", "buy_hours": chance.randint(1, 120)},
        ],
        "routings": [{"product": name, "machine": "Mixer", "rate": 1} for name in ("Yoghurt", "Base")],
        "components": [{"product": "Yoghurt", "component": name, "quantity": 1} for name in ("Base", "Cups")],
        "orders": [{"product": name, "due": 1, "quantity": 1} for name in ("Yoghurt", "Spoons")],
        "resources": [{"name": "Crew", "capacity": 3}],
        "resource_steps": [{"resource": "Crew", "start": 20, "capacity": chance.choice([0, 1.5, 4])}],
    }


def covers(shift, clock_face, holidays=()):
    """Whether a shift, weekly or on one date, is on when the wall clock shows this."""
    day, now = clock_face
    if shift["start"] < shift["end"]:
        began = day if shift["start"] <= now < shift["end"] else None
    else:
        began = day if now >= shift["start"] else day - timedelta(1) if now < shift["end"] else None
    if began is None:
        return False
    if "date" in shift:
        return began == date.fromisoformat(shift["date"])
    return DAYS[began.weekday()] in shift["days"] and began.isoformat() not in holidays


@cache
def clock_faces(start):
    first = datetime.fromisoformat(start).replace(tzinfo=ZONE).astimezone(UTC)
    moments = ((first + timedelta(minutes=minute)).astimezone(ZONE) for minute in range(DAYS_RECKONED * 1440))
    return [(moment.date(), f"{moment.hour:02}:{moment.minute:02}") for moment in moments]


class Reckoning:
    """`worked[k]` is the clock minute, since the start, in which working minute k lies."""

    def __init__(self, seed):
        self.draft = draft = random_draft(Random(seed))
        calendar = draft["calendar"]
        self.faces, self.at_work = clock_faces(calendar["start"]), {}
        for machine in draft["machines"]:
            own = [row for row in calendar["shift_patterns"] if row["name"] == machine["shift_pattern"]]
            extra = [row for row in calendar["extra_shifts"] if machine["name"] in (row["machines"] or MACHINES)]
            self.at_work[machine["name"]] = {
                minute
                for shift in (own or calendar["shifts"]) + extra
                for minute, face in enumerate(self.faces)
                if covers(shift, face, calendar["holidays"])
            }
        self.worked = sorted(set().union(*self.at_work.values()))
        self.minutes = bisect_left(self.worked, DAYS_PLANNED * 1440)
        self.shop = Shop(make_plan(draft | {"settings": {"horizon_hours": self.minutes / 60}}))

    def clock_minute(self, working_minute, edge):
        return self.worked[working_minute] if edge == "start" else self.worked[working_minute - 1] + 1

    def samples(self):
        """Working minutes, among them all at which the clock stands still."""
        stops = [k for k in range(1, self.minutes) if self.worked[k] > self.worked[k - 1] + 1]
        return [*stops, *range(1, self.minutes, 97)]


reckoning = cache(Reckoning)


def in_minutes(hour):
    assert hour * 60 == pytest.approx(round(hour * 60), abs=1e-6)
    return round(hour * 60)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_clock_runs_while_any_machine_works_and_the_others_pause(seed):
    real = reckoning(seed)
    stops = [k for k, (a, b) in enumerate(pairwise(real.worked[: real.minutes]), 1) if b > a + 1]
    assert list(map(in_minutes, real.shop.plant_breaks)) == stops
    for machine in MACHINES:
        paused = [k for start, end in real.shop.pauses_of(machine) for k in range(in_minutes(start), in_minutes(end))]
        assert paused == [k for k in range(real.minutes) if real.worked[k] not in real.at_work[machine]]


@pytest.mark.parametrize("seed", SEEDS)
def test_capacity_is_the_least_of_the_step_and_the_shifts(seed):
    real = reckoning(seed)
    steps = [(in_minutes(start), capacity) for start, capacity in real.shop.resources["Crew"].steps]
    found = [most for (start, most), (end, _) in pairwise([*steps, (real.minutes, 0)]) for _ in range(start, end)]
    later, shifts = real.draft["resource_steps"][0]["capacity"], real.draft["calendar"]["resource_shifts"]
    assert found == [
        min([3 if k < 20 * 60 else later, *(row["capacity"] for row in shifts if covers(row, real.faces[minute]))])
        for k, minute in enumerate(real.worked[: real.minutes])
    ]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("item", "use"), [("Yoghurt", "end"), ("Base", "start")])
def test_a_lot_can_be_used_just_while_its_clock_hours_last(seed, item, use):
    """An order is due as work ends, and a run draws as work starts."""
    real = reckoning(seed)
    for end in real.samples():
        limit = real.clock_minute(end, "end") + 60 * real.shop.items[item].max_wait_hours
        last = in_minutes(real.shop.expires_at(item, end / 60))
        if last < real.minutes:
            assert real.clock_minute(last, use) <= limit < real.clock_minute(last + 1, use)
        else:
            assert limit >= real.clock_minute(real.minutes, "end")


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("item", "use"), [("Spoons", "end"), ("Cups", "start")])
def test_buying_takes_clock_hours(seed, item, use):
    real = reckoning(seed)
    lead, first = 60 * real.shop.items[item].buy_hours, in_minutes(real.shop.items[item].buy_from)
    too_soon = [k for k in range(use == "end", first + 2) if real.clock_minute(k, use) < lead]
    assert too_soon == list(range(use == "end", first))
    for needed in (minute for minute in real.samples() if minute >= first):
        latest = real.clock_minute(needed, use) - lead
        assert in_minutes(real.shop.order_by(item, needed / 60)) == bisect_left(real.worked, latest)


def test_overdue_dates_keep_their_order_and_tell_their_own_time():
    dues = ["2019-06-04", "2026-11-03T09:30", "2027-02-19", "2027-02-20", "2027-02-21T10:00", "2027-02-22T07:00"]
    dues += ["2027-02-25", "2027-02-26", "2027-02-27", "2027-02-28", "2027-03-01T05:00"]
    orders = [{"product": "Bread", "due": due, "quantity": 1} for due in [*dues, "2027-03-01T06:00"]]
    plan = make_plan(bakery(calendar=WEEKDAYS, orders=orders))
    hours = [order.due for order in plan.orders]
    assert all(earlier < later for earlier, later in pairwise(hours))
    assert (hours[6], hours[-1]) == (-8, 0)
    assert hours[-2] < -1e-4
    assert [plan.when(hours[row]) for row in (0, 1, 7, 9)] == [
        "Tue 4 Jun 2019 14:00",
        "Tue 3 Nov 2026 09:30",
        "Fri 26 Feb 2027 14:00",
        "Fri 26 Feb 2027 14:00",
    ]
    assert [order.due for order in Shop(plan).due_orders] == hours
