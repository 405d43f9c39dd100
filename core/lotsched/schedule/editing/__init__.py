"""Changes to a schedule by hand. They may break rules: saying so is the audit's job."""

from lotsched.schedule.editing.consequence import consequence
from lotsched.schedule.editing.editor import Editor
from lotsched.schedule.editing.placing import Placing
from lotsched.schedule.editing.wheel_order import reordered_wheel

__all__ = ["Editor", "Placing", "consequence", "reordered_wheel"]
