"""Solving in the background, on request and after edits."""

# The flag with which the window starts itself again, only to compile the batch search.
PREPARE_KERNELS = "--prepare-kernels"
