"""The manual, installed so that the Help menu works offline."""
