"""The lot-sizing bound: a Lagrangian relaxation with one lot-sizing subproblem for each product."""
