"""Wheels in which a product may run several times."""
