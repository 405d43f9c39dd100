"""Example plans and the icon."""
