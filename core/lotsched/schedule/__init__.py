"""What comes out: stock curves, cost and findings from a schedule's runs, and the result that holds them."""

from lotsched.schedule.account import Account, account_for
from lotsched.schedule.buying import Purchase
from lotsched.schedule.causes import LateCause
from lotsched.schedule.ranking import Rank
from lotsched.schedule.result import Proposal, Result, audit, judge, judge_saved, late_causes

__all__ = [
    "Account",
    "LateCause",
    "Proposal",
    "Purchase",
    "Rank",
    "Result",
    "account_for",
    "audit",
    "judge",
    "judge_saved",
    "late_causes",
]
