"""Starts the application, reports unexpected errors, and tests an installation."""
