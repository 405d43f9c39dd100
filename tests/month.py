"""A month on the floor: each day some runs fall short, orders come and go, and the plan is rolled and repaired."""

from collections import Counter
from dataclasses import dataclass
from random import Random

from lotsched import Plan, Result, make_plan, report, solve
from lotsched.plan import HOUR_TOLERANCE, Shop
from lotsched.schedule import audit
from lotsched.schedule.pauses import Pauses
from lotsched.studies.roll_forward import roll_forward

DAYS = 20
BREAKDOWN_DAY = 8
# The chance that a finished run is short or over, that a run under way is behind, and that a day has a rush order
# or a cancelled one.
SHORT, OVER, BEHIND, RUSH, CANCELLED = 0.1, 0.05, 0.3, 0.3, 0.3


def cosmetics(seed=0):
    """Two weeks of a plant that mixes bulk into tanks, fills it, and labels and packs gift sets, with every rule."""
    dice, days = Random(seed), ["mon", "tue", "wed", "thu", "fri"]
    bulks = {"Shampoo": ["250", "500"], "Lotion": ["200", "400"], "Cream": ["50"]}
    filled = [(bulk, f"{bulk} {size}", int(size)) for bulk, sizes in bulks.items() for size in sizes]
    finished = {"late_cost": 0.02, "holding_cost": 0.0006, "store": "Warehouse", "space": 0.002}
    products = [
        *({"name": b, "holding_cost": 0.0005, "store": f"{b} tank", "max_wait_hours": 120} for b in bulks),
        *({"name": name, "family": bulk + "s", "opening_stock": 2500} | finished for bulk, name, _ in filled),
        {"name": "Gift set", "opening_stock": 600, "transport_hours": 1} | finished,
        {"name": "Bottle", "holding_cost": 0.00002, "opening_stock": 30_000, "buy_hours": 48},
        {"name": "Box", "opening_stock": 2500, "buy_hours": 96},
    ]
    products[3] |= {"transport": "continuous"}
    mixing = {"machine": "Mixer", "batch_size": 1000, "batch_hours": 3, "can_pause": False, "setup_hours": 1}
    filling = {"setup_hours": 1.5, "setup_cost": 30, "min_lot": 1200, "lot_multiple": 50}
    routings = [
        *({"product": bulk, "setup_cost": 20} | mixing for bulk in bulks),
        *({"product": name, "machine": "Line 1", "rate": 260} | filling for _, name, _ in filled[:4]),
        *({"product": name, "machine": "Line 2", "rate": 200} | filling for _, name, _ in filled[2:]),
        {"product": "Gift set", "step": 10, "machine": "Line 2", "rate": 150, "setup_hours": 1},
        {"product": "Gift set", "step": 20, "machine": "Bench", "rate": 60, "setup_hours": 0.5},
    ]
    components = [
        *({"product": name, "component": bulk, "quantity": size / 1000} for bulk, name, size in filled),
        *({"product": name, "component": "Bottle", "quantity": 1} for _, name, _ in filled),
        {"product": "Gift set", "component": "Box", "quantity": 1, "lead_hours": 2},
    ]
    sizes = {name: (600, 1800) for _, name, _ in filled} | {"Gift set": (200, 500)}
    orders = [
        {"product": name, "due": 16 * day, "quantity": dice.randrange(*sizes[name], 50)}
        for day in range(1, 11)
        for name in dice.sample(sorted(sizes), 4)
    ]
    return make_plan(
        {
            "format": 2,
            "kind": "batch",
            "name": "Cosmetics",
            "settings": {"horizon_hours": 160, "setup_cost_per_hour": 40},
            "calendar": {
                "start": "2027-03-15T06:00",
                "timezone": "Europe/Berlin",
                "shifts": [{"days": days, "start": "06:00", "end": "22:00"}],
                "holidays": ["2027-03-26"],
                "shift_patterns": [{"name": "Days", "days": days, "start": "06:00", "end": "14:00"}],
                "resource_shifts": [
                    {"resource": "Operators", "days": days, "start": "14:00", "end": "22:00", "capacity": 2}
                ],
            },
            "machines": [
                {"name": "Mixer"},
                {"name": "Line 1", "keeps_setup": True},
                {"name": "Line 2", "keeps_setup": True},
                {"name": "Bench", "shift_pattern": "Days"},
            ],
            "products": products,
            "routings": routings,
            "components": components,
            "orders": orders,
            "changeovers": [{"from": f"{bulk}s", "to": f"{bulk}s", "hours": 0.5} for bulk in bulks],
            "receipts": [{"product": "Bottle", "due": "2027-03-18", "quantity": 10_000, "reference": "PO-1"}],
            "resources": [{"name": "Operators", "capacity": 3}, {"name": "Setter"}, {"name": "Lotion nozzles"}],
            "resource_needs": [
                *({"resource": "Operators", "machine": machine} for machine in ("Line 1", "Line 2", "Bench")),
                *({"resource": "Setter", "machine": machine, "during": "setup"} for machine in ("Line 1", "Line 2")),
                {"resource": "Lotion nozzles", "product": "Lotions", "during": "mounted"},
            ],
            "stores": [
                *({"name": f"{b} tank", "capacity": 3000} for b in bulks),
                {"name": "Warehouse", "capacity": 70},
            ],
        }
    )


@dataclass(frozen=True)
class Morning:
    """`plan` is the rolled plan with the day's news, and `result` its repair."""

    plan: Plan
    result: Result


class Month:
    """It keeps books of its own: `balance` is, by item, all that came in less all that was used or written off."""

    def __init__(self, first: Result, seed: int) -> None:
        self.result, self._dice, plan = first, Random(seed), first.plan
        self.day_hours = plan.clock.hours_per_day if plan.clock else 24.0
        self._usual = [order for order in Shop(plan).due_orders if order.due > 0]
        self.events = Counter()
        self.balance = stated_balance(plan)

    def mornings(self, days=DAYS, **options):
        """`options` are those of each repair."""
        for day in range(1, days + 1):
            new = roll_forward(audit(self._worked_day()), self.day_hours, rename=False)
            self.balance.subtract(new.written_off)
            self.events["written off"] += len(new.written_off)
            plan = make_plan(self._with_news(new.draft, day))
            self.result = solve(plan, repair=True, **options)
            yield Morning(plan, self.result)

    def _worked_day(self):
        """The plan with the floor's reports. Only what differs from the schedule is reported."""
        result, hour = self.result, self.day_hours
        plan, shop = result.to_plan(), Shop(result.plan)
        runs = [run for run in map(shop.as_item_run, result.runs) if run.start < hour - HOUR_TOLERANCE]
        for run in runs:
            hours = Pauses(shop.pauses_of(run.machine)).hours_between(run.start, [min(run.end, hour), run.end])
            planned = run.quantity * float(hours[0] / hours[1])
            is_done, made = hours[1] - hours[0] <= HOUR_TOLERANCE, planned
            users = {use.product for use in shop.components if use.component == run.product}
            if not any(other.product in users and other.start >= run.start for other in runs):
                made *= self._yield(is_done, may_exceed=not any(use.product == run.product for use in shop.components))
            if made != planned:
                total = round(made + (run.made_before or 0.0))
                plan, made = report(plan, run.number, total, finished=bool(is_done)), total - (run.made_before or 0.0)
            self.events["under way"] += not is_done
            self.balance[run.product] += made
            self.balance.subtract({u.component: u.quantity * made for u in shop.components if u.product == run.product})
        for purchase in audit(plan).purchases:
            self.balance[purchase.product] += purchase.quantity * (purchase.order_by <= hour + HOUR_TOLERANCE)
        return plan

    def _yield(self, is_done, *, may_exceed):
        """Only a run with no components makes more, since the books would not cover what another draws for it."""
        chance = self._dice.random()
        if chance < (SHORT if is_done else BEHIND):
            self.events["short" if is_done else "behind"] += 1
            return self._dice.uniform(0.7, 0.95)
        if is_done and may_exceed and chance > 1 - OVER:
            self.events["over"] += 1
            return 1.04
        return 1.0

    def _with_news(self, draft, day):
        dice, hours, horizon = self._dice, self.day_hours, draft["settings"]["horizon_hours"]
        orders = draft.setdefault("orders", [])
        later = [row for row, order in enumerate(make_plan(draft).orders) if order.due > 3 * hours]
        if later and dice.random() < CANCELLED:
            gone = orders.pop(dice.choice(later))
            self.balance[gone["product"]] += gone["quantity"]
            self.events["cancelled"] += 1
        dues = [horizon] * int(len(self._usual) * hours / horizon + dice.random())
        if dice.random() < RUSH:
            dues[:1] = [min(horizon, hours * dice.randint(2, 4))]
            self.events["rush"] += 1
        for due, like in zip(dues, dice.choices(self._usual, k=len(dues)), strict=True):
            orders.append({"product": like.product, "due": due, "quantity": like.quantity})
            self.balance[like.product] -= like.quantity
        if day == BREAKDOWN_DAY:
            machines = self.result.account.machines
            busiest = max(machines, key=lambda name: machines[name].load)
            draft.setdefault("downtime", []).append({"machine": busiest, "start": 1, "end": 1 + hours / 2})
        return draft


def stated_balance(plan):
    """By item, what a plan has or expects, less what it owes."""
    shop, balance = Shop(plan), Counter({product.name: product.opening_stock for product in plan.products})
    for receipt in plan.receipts:
        balance[shop.item_name(receipt.product, receipt.step)] += receipt.quantity
    for order in plan.orders:
        balance[order.product] -= order.quantity
    return balance
