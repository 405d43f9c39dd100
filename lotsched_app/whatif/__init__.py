"""Questioning a plan: scenarios, sweeps, and rolling it forward."""

from lotsched_app.whatif.actions import WhatIfActions

__all__ = ["WhatIfActions"]
