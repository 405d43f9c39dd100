"""The rules that a plan may do without. Their tables and columns can stay out of sight until they are wanted."""

from enum import Enum


class OptionalRule(Enum):
    STEPS = "Steps", "A product passes through several machines in turn."
    BATCHES = "Fixed batches", "A mixer or an oven takes the same time however full it is."
    SHIFTS = "Shifts and pauses", "Machines work different shifts, or a run may not be interrupted."
    RESOURCES = "Operators and tools", "Machines share operators, a setup crew or moulds."
    STORES = "Tanks and warehouses", "There is only so much room for stock."
    SHELF_LIFE = "Shelf life", "What is made must be used within a given time."
    BUYING = "Bought materials", "Materials come from suppliers, or deliveries are on their way."
    CARRIED_OVER = "Work carried over", "Setups, campaigns and ageing stock from before the plan. Rolling fills it in."
    LABELS = "Descriptions and customers", "Descriptions, units, customers and groups of machines."

    def __init__(self, label: str, help: str) -> None:
        self.label, self.help = label, help
