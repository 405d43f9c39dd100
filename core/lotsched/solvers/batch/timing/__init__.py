"""Turns the sequences of lots into times, forward and backward. A move retimes only the runs that it disturbs."""
