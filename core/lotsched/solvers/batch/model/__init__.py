"""The plan as arrays. It is built once, and read by all the kernels."""
