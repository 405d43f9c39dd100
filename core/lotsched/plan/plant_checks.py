"""Checks across cells for steps, batches, buying, stores and the calendar's own tables."""

from collections import defaultdict

from lotsched.plan.batch import BatchPlan
from lotsched.plan.cells import is_empty
from lotsched.plan.kinds import Plan
from lotsched.plan.reading import Reading
from lotsched.plan.wording import did_you_mean, figure, listed, quoted

# Opening stock that fills a store may pass its capacity by this share, through rounding.
_FULL_TOLERANCE = 1e-5


def check_plant_rules(reading: Reading) -> None:
    _check_run_times(reading)
    _check_steps(reading)
    _check_setups_left(reading)
    _check_buying(reading)
    _check_opening_stock(reading)


def _check_run_times(reading: Reading) -> None:
    for index, routing in reading.usable("routings"):
        typed = reading.typed["routings"][index]
        has_size, has_time = (not is_empty(typed.get(name)) for name in ("batch_size", "batch_hours"))
        if has_size and not has_time:
            message = (
                f"A batch of {quoted(typed['batch_size'])} has no batch time. Enter how long a batch takes, or empty "
                "the batch size. For lots in whole batches at a rate, use Lot multiple."
            )
            reading.refuse("routings", index, "batch_hours", message)
        elif has_time and not has_size:
            message = (
                f"A batch time of {quoted(typed['batch_hours'])} has no batch size. "
                "Enter the most that a batch holds, or empty the batch time."
            )
            reading.refuse("routings", index, "batch_size", message)
        elif not has_size and routing.rate is None:
            message = '"Rate" is empty. Enter how fast the machine makes it, or a batch size and a batch time.'
            reading.refuse("routings", index, "rate", message)


def _check_steps(reading: Reading) -> None:
    steps: dict[str, set[int]] = defaultdict(set)
    # A product with a step that cannot be read gets no further message about its steps.
    unsure = set()
    for typed, routing in zip(reading.typed["routings"], reading.rows["routings"], strict=True):
        if routing is not None and routing.step is not None:
            steps[routing.product].add(routing.step)
        elif not is_empty(typed.get("step")):
            unsure.add(str(typed.get("product")))
    for index, routing in reading.usable("routings"):
        if routing.step is None and routing.product in steps:
            message = (
                f"This routing of {quoted(routing.product)} has no step, but others have "
                f"({_shown(steps[routing.product])}). Give a step to all of the product's routings, or to none."
            )
            reading.refuse("routings", index, "step", message)
    products = reading.names("products") - unsure
    for table, of_product, column in (("receipts", "product", "step"), ("machines", "set_up_for", "set_up_for_step")):
        for index, row in reading.usable(table):
            product, step = getattr(row, of_product), getattr(row, column)
            if step is not None and product is None:
                message = f'Step {step} is of no product. Fill in "Set up for", or empty this cell.'
                reading.refuse(table, index, column, message)
            elif step is not None and product in products and step not in (own := steps.get(product, set())):
                remedy = f"Use {_shown(own, 'or')}, or empty this cell." if own else "It has no steps: empty this cell."
                reading.refuse(table, index, column, f"{quoted(product)} has no step {step}. {remedy}")


def _check_setups_left(reading: Reading) -> None:
    for index, machine in reading.usable("machines"):
        if machine.setup_left_hours is not None and machine.set_up_for is None:
            message = 'This setup is for no product. Fill in "Set up for", or empty this cell.'
            reading.refuse("machines", index, "setup_left_hours", message)


def _shown(steps: set[int], joint: str = "and") -> str:
    return listed([str(step) for step in sorted(steps)], joint)


def _check_buying(reading: Reading) -> None:
    made = reading.names("routings", "product")
    for index, product in reading.usable("products"):
        if product.buy_hours is not None and product.name in made:
            message = (
                f"{quoted(product.name)} has a routing, so it is made and cannot have a time to buy "
                f"({quoted(product.buy_hours)}). Empty this cell or remove its routings. A delivery can go in Receipts."
            )
            reading.refuse("products", index, "buy_hours", message)
    # A routing with a mistyped product has its own message, and may be the one that is missing.
    if made <= (products := reading.names("products")) and None not in reading.rows["routings"]:
        first_rows = {use.product: index for index, use in reversed(list(reading.usable("components")))}
        for name, index in reversed(first_rows.items()):
            if name in products and name not in made:
                message = (
                    f"{quoted(name)} has components but no routing. "
                    "Add a row in Routings that says which machine makes it, or remove its components if it is bought."
                )
                reading.refuse("components", index, "product", message)


def _check_opening_stock(reading: Reading) -> None:
    if not reading.rows["stores"] or reading.settings is None or reading.settings.stock_count_hours:
        return  # only the counts are checked, and stock may be gone by the first
    kept = defaultdict(list)
    for index, product in reading.usable("products"):
        kept[product.store].append((product.space * product.opening_stock, index, product))
    for _, store in reading.usable("stores"):
        filled = sum(space for space, _, _ in kept[store.name])
        if filled > store.capacity * (1 + _FULL_TOLERANCE):
            _, index, largest = max(kept[store.name], key=lambda entry: entry[0])
            message = (
                f"With {figure(largest.opening_stock)} of {quoted(largest.name)}, the opening stock takes "
                f"{figure(filled)} in {quoted(store.name)}, which holds {figure(store.capacity)}. "
                "Correct the stock or its Space, or raise the capacity in Stores."
            )
            reading.refuse("products", index, "opening_stock", message)


def check_calendar_names(reading: Reading, kind: type[Plan]) -> None:
    """The machines and resources that the calendar names."""
    if reading.clock is None:
        return
    calendar = reading.clock.calendar
    if kind is not BatchPlan:
        for table in ("shift_patterns", "resource_shifts"):
            if getattr(calendar, table):
                reading.refuse(
                    table, 0, None, f"Only a batch plan can have these. Remove them from this {kind.kind} plan."
                )
        for index, extra in enumerate(calendar.extra_shifts):
            if extra.machines:
                message = f"In a {kind.kind} plan all machines work an extra shift. Empty this cell."
                reading.refuse("extra_shifts", index, "machines", message)
        return
    machines, resources = reading.names("machines"), reading.names("resources")
    for index, extra in enumerate(calendar.extra_shifts):
        for name in (name for name in extra.machines if name not in machines):
            hint = did_you_mean(name, machines) or " Add it to Machines, or correct the name."
            reading.refuse("extra_shifts", index, "machines", f"{quoted(name)} is not among the machines.{hint}")
    most = {resource.name: resource.capacity for _, resource in reading.usable("resources")}
    for _, change in reading.usable("resource_steps"):
        most[change.resource] = max(most.get(change.resource, 0.0), change.capacity)
    for index, (name, _, capacity) in enumerate(calendar.resource_shifts):
        if name not in resources:
            hint = did_you_mean(name, resources) or " Add it to Resources, or correct the name."
            reading.refuse("resource_shifts", index, "resource", f"{quoted(name)} is not among the resources.{hint}")
        elif capacity > most.get(name, capacity):
            message = (
                f"{figure(capacity)} is more than {quoted(name)} ever has ({figure(most[name])}), and a shift can only "
                f"lower that. Raise its capacity in Resources to {figure(capacity)}, and list the shifts with fewer."
            )
            reading.refuse("resource_shifts", index, "capacity", message)
