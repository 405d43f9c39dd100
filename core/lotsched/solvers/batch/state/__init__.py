"""A schedule as the kernels hold it, and how changes to it are queued, undone and kept."""
