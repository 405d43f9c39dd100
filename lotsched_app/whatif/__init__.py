"""Questioning a plan: scenarios and sweeps."""

from lotsched_app.whatif.actions import WhatIfActions

__all__ = ["WhatIfActions"]
