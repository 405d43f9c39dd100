"""All that touches numba's internals or its cache. It imports nothing from the rest of the batch solver."""
