"""The left side of the window: the settings and the tables of the plan."""
