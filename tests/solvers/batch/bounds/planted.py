"""Seeded random plans with a plant's rules, each written around a schedule that only just keeps them."""

from collections import defaultdict
from random import Random

from lotsched import Run, Schedule, audit, make_plan
from lotsched.plan import Shop
from lotsched.schedule.pauses import Pauses

_MACHINES = ["M0", "M1", "M2"]


def planted(seed, slack=0):
    """A plan and its audited schedule. Runs wait, and orders fall due, up to `slack` hours later than they could."""
    dice = Random(seed)

    def sometimes(share=0.35):
        return dice.random() < share

    draft = _plant(dice, sometimes)
    writer = _Writer(Shop(make_plan(draft)), dice, slack)
    for _ in range(dice.randint(1, 4)):
        name, quantity = dice.choice("AB"), 10 * dice.randint(1, 3)
        due = writer.make(name, quantity) + dice.randint(0, slack)
        if sometimes(0.2):
            writer.receipts.append({"product": name, "due": dice.choice([0, due]), "quantity": 10})
            quantity += 10
        if writer.shop.items[name].late_cost and sometimes():
            due = dice.choice([-5, due - 2])
        draft["orders"].append({"product": name, "due": due, "quantity": quantity})
    products = {product["name"]: product for product in draft["products"]}
    if writer.draws and sometimes(0.5):
        products["Bought"]["buy_hours"] = min(hour for hour, _ in writer.draws)
    else:
        writer.receipts += [{"product": "Bought", "due": hour, "quantity": size} for hour, size in writer.draws]
    if sometimes(0.2):
        products["A"]["opening_stock"] = 10
        draft["orders"].append({"product": "A", "due": -3, "quantity": 10})
    last = max([run.end for run in writer.runs] + [order["due"] for order in draft["orders"]])
    draft["settings"]["horizon_hours"] = 2 * int(last / 2 + 2)
    draft["receipts"] = writer.receipts
    schedule = Schedule(tuple(sorted(writer.runs, key=lambda run: run.start)))
    _tighten(draft, schedule, products, sometimes)
    result = audit(plan := make_plan(draft), schedule)
    assert result.keeps_rules, result.findings
    return plan, result


def _plant(dice, sometimes):
    routings, has_batches, multiple = [], sometimes(0.5), dice.choice([None, 10])
    for name in "ABC":
        for step in [10, 20] if sometimes() else [None]:
            for machine in dice.sample(_MACHINES, 1 + sometimes(0.15)):
                row = {"product": name, "step": step, "machine": machine, "rate": dice.choice([5, 10])}
                row |= {"setup_hours": dice.randint(0, 2), "setup_cost": dice.choice([0, 3, 20])}
                row |= {"lot_multiple": multiple, "running_cost": dice.choice([0, 2]), "can_pause": not sometimes(0.2)}
                if has_batches and sometimes(0.5):
                    row |= {"batch_size": dice.choice([10, 25]), "batch_hours": 2, "rate": dice.choice([None, 10])}
                routings.append(row)
    products = [{"name": name, "holding_cost": dice.choice([0.05, 0.2, 1])} for name in [*"ABC", "Bought"]]
    for product in products[:3]:
        product["transport"] = "continuous" if sometimes(0.2) else "lot"
        product["transport_hours"] = int(sometimes(0.2))
        product["late_cost"] = 2 if product["name"] != "C" and sometimes(0.3) else None
    uses = [(user, part) for user in "AB" for part in ["C"] if sometimes(0.5)]
    uses += [(dice.choice("ABC"), "Bought")] * sometimes(0.6)
    pauses = [(on, at) for on in _MACHINES if sometimes(0.3) for at in range(dice.randint(1, 6), 200, 19)]
    has_bought = any(part == "Bought" for _, part in uses)
    return {
        "format": 2,
        "kind": "batch",
        "settings": {"horizon_hours": 400, "setup_cost_per_hour": dice.choice([0, 5])}
        | {"unmet_hours": dice.choice([None, 3]), "stock_count_hours": 2 if sometimes(0.2) else None},
        "machines": [{"name": name, "keeps_setup": sometimes()} for name in _MACHINES],
        "products": products if has_bought else products[:3],
        "routings": routings,
        "components": [{"product": user, "component": part, "quantity": 1} for user, part in uses],
        "changeovers": [{"from": "A", "to": "B", "hours": 1}, {"from": "B", "to": "C", "cost": 1}] * sometimes(),
        "downtime": [{"machine": on, "start": at, "end": at + 4, "pauses": True} for on, at in pauses],
        "orders": [],
    }


class _Writer:
    """Makes each lot after its components, at the end of its machine's runs."""

    def __init__(self, shop, dice, slack):
        self.shop, self._dice, self._slack = shop, dice, slack
        self.runs, self.receipts, self.draws = [], [], []
        self._last = defaultdict(lambda: (None, 0.0))

    def make(self, name, quantity):
        """The hour at which the lot can be used."""
        shop, dice, item = self.shop, self._dice, self.shop.items[name]
        if name not in "AB" and dice.random() < 0.15:
            hour = dice.randint(0, 6)
            self.receipts.append({"product": item.product, "step": item.step, "due": hour, "quantity": quantity})
            return hour
        parts = [use.component for use in shop.components if use.product == name]
        ready = max([self.make(part, quantity) for part in parts if part != "Bought"], default=0)
        machine = dice.choice([on for made, on in shop.recipes if made == name])
        recipe, pauses, (before, free) = (
            shop.recipes[name, machine],
            Pauses(shop.pauses_of(machine)),
            self._last[machine],
        )
        setup, hours = shop.setup(machine, before, name).hours, recipe.hours(quantity)
        start = pauses.resumed(max(ready, pauses.after(free, setup)) + dice.randint(0, self._slack))
        while not recipe.can_pause and pauses.after(start, hours) > start + hours:
            start = pauses.resumed(start + 1)
        end = pauses.after(start, hours)
        self.runs.append(shop.as_plan_run(Run(machine, name, pauses.before(start, setup), start, end, quantity)))
        self._last[machine] = name, end
        self.draws += [(start, quantity)] * ("Bought" in parts)
        return end + item.transport_hours


def _tighten(draft, schedule, products, sometimes):
    """Adds resources, a store and a shelf life, with the least that the schedule needs of each."""
    needs = [during for during in ("run", "setup", "mounted") if sometimes(0.3)]
    draft["resources"] = [{"name": during, "capacity": 9} for during in needs]
    draft["resource_needs"] = [{"resource": during, "during": during} for during in needs]
    if sometimes():
        draft["stores"] = [{"name": "Store", "capacity": 1000}]
        products["A"]["store"] = products["C"]["store"] = "Store"
    account = audit(make_plan(draft), schedule).account
    for row in draft["resources"]:
        row["capacity"] = max(1.0, float(account.resources[row["name"]].used.after.max()))
    for row in draft.get("stores", ()):
        level = account.stores["Store"].level
        row["capacity"] = float(max(10.0, level.before.max(), level.after.max()))
    for name in "AC" if sometimes() else ():
        products[name]["max_wait_hours"] = 1
        while audit(make_plan(draft), schedule).account.expiries:
            products[name]["max_wait_hours"] *= 2
