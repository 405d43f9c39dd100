"""Sheets into a plan's tables: find the headers, unfold the layout, read each column, check, and only then change."""
