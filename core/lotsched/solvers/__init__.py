"""A solver for each kind of plan, behind one `solve`."""
