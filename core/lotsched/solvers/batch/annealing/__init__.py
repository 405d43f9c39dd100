"""The compiled search: loading a schedule, and simulated annealing on it."""
