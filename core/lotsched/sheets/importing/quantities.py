"""What a row's quantity comes to: less what is delivered, in the product's unit, and for one unit of the parent."""

from collections.abc import Sequence
from dataclasses import replace

from lotsched.plan.columns import Unit
from lotsched.plan.wording import counted, figure, listed, quoted
from lotsched.sheets.importing.phrases import words_of
from lotsched.sheets.importing.quantity_units import SIZES, is_small, ratio, unit_among
from lotsched.sheets.importing.raw_rows import RawRows, is_number
from lotsched.sheets.importing.report import OpenChoice, Report
from lotsched.sheets.importing.strips import Strip
from lotsched.sheets.importing.target import Target
from lotsched.sheets.importing.values import EMPTY, Faulty
from lotsched.sheets.numbers import tidy

# Drops the noise that a subtraction leaves in the last digits.
_DECIMALS_KEPT = 9
_COUNTED_IN_GOODS = (Unit.QUANTITY, Unit.RATE, Unit.DEMAND)


def with_stated_base(strips: list[Strip], target: Target, titles: Sequence[str], report: Report) -> list[Strip]:
    """Turns the "per 100 kg" of a header or a title into a base quantity for every row."""
    name = "quantity" if target.table.name == "components" else "run_time"
    own = next((strip for strip in strips if strip.field.name == name), None)
    if own is None or "base_quantity" not in target.fields:
        return strips
    rest, base = _split_base(own.unit)
    if any(strip.field.name == "base_quantity" for strip in strips):
        return strips
    for title in titles if not base and "per" not in own.unit else ():
        if base := _split_base(words_of(title))[1]:
            report.warn(
                f"The title {quoted(title)} was taken to say that the figures are for {base[0]} units.", own.header
            )
            break
    if not base:
        return strips
    stated = Strip(target.fields["base_quantity"], [float(base[0])] * len(own.cells), own.spot, own.header, base[1:])
    return [*(replace(own, unit=rest) if strip is own else strip for strip in strips), stated]


def _split_base(words: Sequence[str]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The words without "per 1 000 kg", and that number with its unit."""
    for start, word in enumerate(words[:-1]):
        if word in ("per", "for", "fur", "pour", "para") and words[start + 1].isdecimal():
            end = start + 2
            while words[end : end + 1] and words[end] == "000":
                end += 1
            unit = [word for word in words[end : end + 1] if word in SIZES]
            return (*words[:start], *words[end + len(unit) :]), ("".join(words[start + 1 : end]), *unit)
    return tuple(words), ()


def leave_what_is_open(raw: RawRows, target: Target, report: Report) -> None:
    strips = raw.strips
    if "open_quantity" not in strips and "delivered" not in strips:
        return
    has_open = "open_quantity" in strips and any(cell is not None for cell in strips["open_quantity"].distinct)
    if not has_open and not {"quantity", "delivered"} <= strips.keys():
        if "quantity" not in strips:
            report.refuse("No column gives the quantity that was ordered or is open. Choose it.", None, "columns")
        return
    source = "open_quantity" if has_open else "quantity"
    if has_open:
        # The ordered and delivered quantities are then not used, and cannot be at fault, unless they mark a return.
        raw.faults = [
            f
            for f in raw.faults
            if f.strip.field.name not in ("quantity", "delivered") or not is_number(raw.rows[f.row].get(source))
        ]
    done = []
    for index, row in list(raw.live()):
        ordered, delivered = row.get("quantity"), row.get("delivered", 0)
        is_difference = delivered and is_number(ordered) and is_number(delivered)
        rest = round(ordered - delivered, _DECIMALS_KEPT) if is_difference else ordered
        # Beside the ordered quantity, reports leave an open one of 0 empty.
        left = row.get("open_quantity", rest if "delivered" in strips or ordered is None else 0) if has_open else rest
        if left is None:
            raw.reject(index, source, EMPTY)
        elif is_number(left) and left < 0 and not (is_number(ordered) and ordered > 0):
            raw.reject(index, source, "is negative. Enter a number, 0 or more.")
        elif is_number(left) and is_number(ordered) and left > ordered * (1 + 1e-9):
            problem = f"holds {figure(left)} where only {figure(ordered)} were ordered, so it may be no open quantity."
            raw.reject(index, source, OpenChoice(f"{problem} Choose the column for the quantity.", "columns"))
        elif is_number(left) and left <= 0:
            done.append(index)
        row["quantity"] = left
    raw.closed.update(done)
    if has_open:
        strips["quantity"] = replace(strips["open_quantity"], field=target.fields["quantity"])
    how = "This is the quantity that was taken." if has_open else "This was subtracted from the quantity."
    left_out = (
        f" {counted(len(done), 'line')} with nothing open {'was' if len(done) == 1 else 'were'} left out." * bool(done)
    )
    report.note(how + left_out, strips["open_quantity" if has_open else "delivered"].header.column)


def convert_units(raw: RawRows, target: Target, report: Report, *, merges: bool) -> None:
    """A row's unit is in a column or in the header. It must be the product's, or one that converts into it."""
    is_products = target.table.name == "products"
    kept = dict(target.product_units) if merges or not is_products else {}
    if is_products:
        for _, row in raw.live():
            if "unit" in row and "name" in row:
                kept.setdefault(row["name"], row["unit"])
    for name, strip in list(raw.strips.items()):
        if strip.field.column.unit not in _COUNTED_IN_GOODS or name in ("open_quantity", "delivered"):
            continue
        owner = (
            "name" if is_products else "component" if name == "quantity" and "component" in raw.strips else "product"
        )
        column = "base_unit" if name == "base_quantity" else "unit"
        stated = unit_among(strip.unit)
        if stated or (column in raw.strips and strip.field.column.unit is Unit.QUANTITY):
            _convert(raw, name, owner, stated, column, kept, report)
    if is_products and "opening_stock" in raw.strips:
        for _, row in raw.live():
            row |= {"unit": kept[row["name"]]} if "unit" in row and "name" in row else {}


def _convert(
    raw: RawRows, name: str, owner: str, stated: str | None, column: str, kept: dict[str, str], report: Report
) -> None:
    pairs = {(row.get(owner), stated or row.get(column)) for _, row in raw.live()}
    if len(named := {unit for _, unit in pairs if unit}) == 1 and not kept and not is_small(str(*named)):
        return
    if all(not unit or (product in kept and ratio(unit, kept[product]) == 1) for product, unit in pairs):
        return
    rows = [(at, row, str(stated or row.get(column, ""))) for at, row in raw.live() if is_number(row.get(name))]
    rows = [(at, row, unit) for at, row, unit in rows if unit and not isinstance(row.get(owner), Faulty)]
    given: dict[object, dict[str, None]] = {}
    for _, row, unit in rows:
        given.setdefault(row.get(owner), {})[unit] = None
    converted: dict[tuple[str, str], None] = {}
    for index, row, unit in rows:
        product = row.get(owner)
        if product not in kept:
            units = list(given[product])
            is_recipe = owner == "component" and is_small(unit)
            if is_recipe or any(ratio(other, units[0]) != 1 for other in units):
                problem = f"is in {unit}, but the plan does not say what {quoted(product)} is counted in"
                hint = f"the file has {listed(units)}" if len(units) > 1 else "such as kg or l"
                raw.reject(index, name, f"{problem} ({hint}). Enter its Unit in Products, and import again.")
        elif (factor := ratio(unit, kept[product])) is None:
            problem = (
                f"is in {unit}, but {quoted(product)} is counted in {kept[product]}, and that cannot be converted."
            )
            raw.reject(index, name, f"{problem} Give it in {kept[product]}.")
        elif factor != 1:
            row[name] = tidy(row[name] * factor)
            converted[unit, kept[product]] = None
    if converted:
        how = listed([f"{unit} into {other}" for unit, other in converted])
        report.note(f"Converted into the products' own units: {how}.", raw.strips[name].header.column)


def divide(raw: RawRows, name: str, by: str, report: Report) -> None:
    """For a quantity that is given for 100 of the parent, or a price for 1,000 pieces."""
    if name not in raw.strips or by not in raw.strips:
        return
    bases: dict[object, float] = {}
    for _, row in raw.live():
        # A base quantity may stand only in the first row of its parent.
        parent = row.get("product", row.get("name"))
        base = bases[parent] = row.get(by, bases.get(parent, 1))
        if is_number(row.get(name)) and is_number(base):
            row[name] = tidy(row[name] / base)
    if any(base != 1 for base in bases.values()):
        label = raw.strips[by].field.column.label.lower()
        report.note(
            f"These were divided by the {label}, since a plan gives them for one unit.", raw.strips[name].header.column
        )
