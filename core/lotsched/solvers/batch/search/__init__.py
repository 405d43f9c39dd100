"""Steers the compiled search: rounds of annealing on several threads, and the best schedule of them all."""
