"""The frame of the window, which brings the other parts together."""
