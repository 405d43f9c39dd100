"""How our own programs set numpy up. The library leaves that to whoever imports it."""

import os


def keep_algebra_on_one_thread() -> None:
    """Call it before numpy is imported. Our matrices are small, and numpy's threads would only spin on them."""
    for variable in ("OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(variable, "1")
