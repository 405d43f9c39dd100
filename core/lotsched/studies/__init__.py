"""Questions that take more than one plan: scenarios, sweeps, and next week's plan."""
