"""The operators that change a schedule, and the edits that they are made of.

An operator takes the search and a run that may be moved. It only edits: it marks the move as failed where it has
nothing to do, and leaves timing and costing to `timing.propagation`.
"""
