"""Solving in the background, on request and after edits."""
