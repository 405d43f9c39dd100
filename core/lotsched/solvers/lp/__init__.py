"""Linear programs: one form for them, and the one place that sets up HiGHS."""
