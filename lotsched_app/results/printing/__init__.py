"""The schedule on paper: the Gantt chart, and a work list for each machine."""
