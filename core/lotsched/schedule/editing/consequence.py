"""What an edit would do, before it is made."""

from lotsched.plan import Schedule
from lotsched.schedule.account import account_for
from lotsched.schedule.result import Result


def consequence(result: Result, edited: Schedule) -> tuple[str | None, float]:
    """The first rule that would be broken at a place that is sound now, without its remedy; and the change in cost."""
    account = account_for(result.plan, edited)
    known = {finding.place for finding in result.findings if finding.severity == "error"}
    faults = (finding for finding in account.findings if finding.severity == "error" and finding.place not in known)
    fault = next(faults, None)
    return fault.message.rpartition(". ")[0] or fault.message if fault else None, account.cost - (result.cost or 0.0)
