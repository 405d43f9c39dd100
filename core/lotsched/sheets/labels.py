"""The columns that stand beside a product's name in a result, where the plan has them."""

from lotsched.plan import Shop


class ProductLabels:
    """Step, description and unit. A plan that has none of one gets no column for it."""

    def __init__(self, shop: Shop, *, with_steps: bool = False) -> None:
        self._items = shop.items
        present = {
            "Step": with_steps and bool(shop.steps),
            "Description": any(item.description for item in shop.items.values()),
            "Unit": any(item.unit for item in shop.items.values()),
        }
        self.headers = tuple(header for header, is_present in present.items() if is_present)

    def of(self, product: str, step: int | None = None) -> tuple[str | int | None, ...]:
        item = self._items.get(product)
        cells = {"Step": step, "Description": item.description if item else None, "Unit": item.unit if item else None}
        return tuple(cells[header] for header in self.headers)
